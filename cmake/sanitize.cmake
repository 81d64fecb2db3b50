# A build for the tests, in which a bad access or undefined behaviour ends the program.
option(PLIANT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
if(NOT PLIANT_SANITIZE)
    return()
endif()

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${sanitizers} -fno-omit-frame-pointer)
add_link_options(${sanitizers})

# Full optimisation would take longer to compile than it saves in the tests.
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Sanitized CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_SANITIZED "-O1 -g1")
