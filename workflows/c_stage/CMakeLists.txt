cmake_minimum_required(VERSION 3.19)
project(GradientJumps LANGUAGES C)

# CMake looks beside each bin/ on PATH, and under CMAKE_PREFIX_PATH.
find_package(Pliant REQUIRED)

add_executable(gradient_jumps gradient_jumps.c)
target_link_libraries(gradient_jumps PRIVATE Pliant::pliant)
