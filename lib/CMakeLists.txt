add_library(pliant SHARED
    base/memory.c base/status.c
    mesh/bisect.c mesh/finish.c mesh/mesh.c mesh/pieces.c mesh/prepare.c mesh/search.c
    state/conserve.c state/state.c state/timestep.c state/transfer.c
    physics/carrier.c physics/cells.c physics/constraints.c physics/flow.c physics/phase.c
    physics/snapshot.c physics/strain.c
    measure/indicator.c measure/integrals.c measure/marking.c measure/region.c measure/stress.c
    io/file.c io/h5.c io/state_read.c io/state_write.c io/view.c)
target_include_directories(pliant PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pliant PUBLIC PkgConfig::HDF5 PkgConfig::MPI m)

add_library(pliant_lua SHARED
    bind/bind.c bind/fields.c bind/host.c bind/measure.c bind/model.c bind/probe.c
    bind/remesh.c bind/state.c bind/system.c bind/timestep.c)
target_link_libraries(pliant_lua PUBLIC pliant PkgConfig::LUA)
target_compile_definitions(pliant_lua PRIVATE
    PLIANT_VERSION="${PROJECT_VERSION}"
    PLIANT_PETSC_VERSION="${PETSC_VERSION}"
    PLIANT_GMSH_VERSION="${GMSH_VERSION}")

# PETSc and Gmsh are slow to load, so each is behind a Lua module that only its users require.
function(add_lua_module name)
    add_library(pliant_${name} MODULE bind/${name}.c ${ARGN})
    target_link_libraries(pliant_${name} PRIVATE pliant_lua)
    set_target_properties(pliant_${name} PROPERTIES
        PREFIX "" OUTPUT_NAME ${name}
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/pliant/pliant/core)
endfunction()

add_lua_module(solve solve/flow.c solve/krylov.c solve/phase.c solve/strain.c solve/system.c)
target_link_libraries(pliant_solve PRIVATE PkgConfig::PETSC)

add_lua_module(gmsh io/gmsh.c io/gmsh_mesh.c)
target_include_directories(pliant_gmsh PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(pliant_gmsh PRIVATE ${GMSH_LIBRARY})
