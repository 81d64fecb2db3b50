pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

foreach(subject jacobians measure remesh state_file timestep)
    add_executable(test_${subject} library/test_${subject}.c library/support.c)
    target_link_libraries(test_${subject} PRIVATE pliant PkgConfig::CMOCKA)
    set_target_properties(test_${subject} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    add_test(NAME library/${subject} COMMAND test_${subject})
endforeach()

# Busted runs inside `pliant`, so that the specs can use the Lua API as well as the commands.
file(GLOB specs CONFIGURE_DEPENDS spec/*_spec.lua)
foreach(spec ${specs})
    get_filename_component(name ${spec} NAME_WE)
    string(REPLACE _spec "" name ${name})
    add_test(NAME spec/${name} COMMAND pliant-run --quiet tests/busted.lua ${spec}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(spec/${name} PROPERTIES TIMEOUT 600)
endforeach()

# The example at full size. It is the longest, so it starts first; its states are then removed.
set(study ${CMAKE_CURRENT_BINARY_DIR}/disc-study)
add_test(NAME study/disc COMMAND pliant-run --quiet ${PROJECT_SOURCE_DIR}/workflows/disc_study.lua ${study})
add_test(NAME study/clean COMMAND ${CMAKE_COMMAND} -E rm -rf ${study})
set_tests_properties(study/disc PROPERTIES COST 1000 TIMEOUT 800 FIXTURES_REQUIRED study)
set_tests_properties(study/clean PROPERTIES FIXTURES_CLEANUP study)
