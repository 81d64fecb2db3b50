#include "bind/host.h"

#include <libgen.h>
#include <stdio.h>

#include <lualib.h>

#include "base/memory.h"
#include "bind/bind.h"

typedef struct {
    const char *command, *folder;
    int argc;
    char **argv;
} Launch;

/* A lone process needs none of Open MPI's networks, whose set-up takes longer than many steps. */
static void prepare_environment(const char *folder)
{
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
        /* Lone processes would share one, and remove it under each other as they end. */
        setenv("OMPI_MCA_orte_create_session_dirs", "0", false);
        setenv("OMPI_MCA_pml", "ob1", false);
        setenv("OMPI_MCA_btl", "self", false);
    }
    /* Stages and scripts find the tools that belong with this one. */
    const char *path = getenv("PATH");
    SCRATCH char *extended = text_format("%s:%s", folder, path ? path : "/usr/bin:/bin");
    setenv("PATH", extended, true);
}

/* Puts a pattern, relative to the executable, at the front of package.path or package.cpath. */
static void prepend(lua_State *lua, const char *search, const char *folder, const char *pattern)
{
    lua_getglobal(lua, "package");
    lua_getfield(lua, -1, search);
    lua_pushfstring(lua, "%s/%s;%s", folder, pattern, lua_tostring(lua, -1));
    lua_setfield(lua, -3, search);
    lua_pop(lua, 2);
}

static int protected_main(lua_State *lua)
{
    static const luaL_Reg modules[] = {{"pliant.core.state", luaopen_pliant_core_state},
                                       {"pliant.core.timestep", luaopen_pliant_core_timestep},
                                       {"pliant.core.remesh", luaopen_pliant_core_remesh},
                                       {"pliant.core.measure", luaopen_pliant_core_measure},
                                       {"pliant.core.probe", luaopen_pliant_core_probe},
                                       {"pliant.core.pack", luaopen_pliant_core_pack},
                                       {"pliant.core.ranks", luaopen_pliant_core_ranks},
                                       {"pliant.core.disk", luaopen_pliant_core_disk},
                                       {"pliant.core.signals", luaopen_pliant_core_signals},
                                       {"pliant.core.locate", luaopen_pliant_core_locate},
                                       {"pliant.core.system", luaopen_pliant_core_system}};
    const Launch *launch = lua_touserdata(lua, 1);
    luaL_openlibs(lua);
    for (size_t i = 0; i < sizeof modules / sizeof *modules; i++) {
        luaL_requiref(lua, modules[i].name, modules[i].func, false);
        lua_pop(lua, 1);
    }
    prepend(lua, "path", launch->folder, "../share/pliant/lua/?/init.lua");
    prepend(lua, "path", launch->folder, "../share/pliant/lua/?.lua");
    prepend(lua, "cpath", launch->folder, "../lib/pliant/?.so");

    lua_getglobal(lua, "require");
    lua_pushliteral(lua, "pliant.cli");
    lua_call(lua, 1, 1);
    lua_getfield(lua, -1, "main");
    lua_pushstring(lua, launch->command);
    lua_newtable(lua);
    for (int i = 1; i < launch->argc; i++) {
        lua_pushstring(lua, launch->argv[i]);
        lua_rawseti(lua, -2, i);
    }
    lua_call(lua, 2, 1);
    return 1;
}

int host_run(const char *command, int argc, char **argv)
{
#ifdef __AVX2__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
        fputs("pliant: this processor lacks AVX2; build with -DPLIANT_AVX2=OFF\n", stderr);
        return STATUS_ERROR;
    }
#endif
    SCRATCH char *executable = realpath("/proc/self/exe", NULL);
    lua_State *lua = executable ? luaL_newstate() : NULL;
    if (!lua) {
        perror("pliant: cannot start");
        return STATUS_ERROR;
    }
    Launch launch = {command, dirname(executable), argc, argv};
    prepare_environment(launch.folder);
    lua_pushcfunction(lua, protected_main);
    lua_pushlightuserdata(lua, &launch);
    if (lua_pcall(lua, 1, 1, 0) != LUA_OK) {
        fprintf(stderr, "pliant: %s\n", luaL_tolstring(lua, -1, NULL));
        return STATUS_ERROR;
    }
    /* Lua is left open: closing it would unload MPI and Gmsh under their own exit handlers. */
    return (int)lua_tointeger(lua, -1);
}
