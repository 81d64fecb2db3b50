# Run by cpack, which without dpkg-shlibdeps would make a package that declares no libraries.
if(CPACK_GENERATOR STREQUAL "DEB")
    find_program(SHLIBDEPS_EXECUTABLE dpkg-shlibdeps)
    if(NOT SHLIBDEPS_EXECUTABLE)
        message(FATAL_ERROR "dpkg-shlibdeps is needed to find the dependencies; install dpkg-dev")
    endif()
endif()
