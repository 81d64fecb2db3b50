# The C library for a user's own programs: its headers, a CMake package and a pkg-config file.
include(CMakePackageConfigHelpers)

# The rest of io/ would need HDF5's headers, and solve/ and bind/ are not in this library.
install(DIRECTORY lib/base lib/mesh lib/state lib/physics lib/measure DESTINATION include/pliant
    FILES_MATCHING PATTERN "*.h")
install(FILES lib/io/file.h lib/io/state_file.h DESTINATION include/pliant/io)

# The headers use M_SQRT2, which strict C hides.
target_compile_definitions(pliant INTERFACE _DEFAULT_SOURCE)
target_compile_features(pliant INTERFACE c_std_11)
install(TARGETS pliant EXPORT PliantTargets LIBRARY DESTINATION lib
    INCLUDES DESTINATION include/pliant)

# The build tree is a package too, so that a stage can be built before anything is installed.
set(package lib/cmake/Pliant)
configure_file(cmake/PliantConfig.cmake ${package}/PliantConfig.cmake COPYONLY)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/${package}/PliantConfigVersion.cmake
    COMPATIBILITY SameMinorVersion)
export(EXPORT PliantTargets NAMESPACE Pliant::
    FILE ${PROJECT_BINARY_DIR}/${package}/PliantTargets.cmake)

install(EXPORT PliantTargets NAMESPACE Pliant:: DESTINATION ${package})
install(FILES cmake/PliantConfig.cmake ${PROJECT_BINARY_DIR}/${package}/PliantConfigVersion.cmake
    DESTINATION ${package})

configure_file(cmake/pliant.pc.in CMakeFiles/pliant.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/CMakeFiles/pliant.pc DESTINATION lib/pkgconfig)
