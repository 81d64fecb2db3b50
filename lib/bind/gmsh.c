/* pliant.core.gmsh: first meshes, as states without fields. */
#include "io/gmsh.h"
#include "bind/bind.h"

/* (x0, y0, x1, y1, size) -> state */
static int box(lua_State *lua)
{
    const Box corners = {{luaL_checknumber(lua, 1), luaL_checknumber(lua, 2)},
                         {luaL_checknumber(lua, 3), luaL_checknumber(lua, 4)}};
    const double size = luaL_checknumber(lua, 5);
    bind_raise(lua, gmsh_mesh_box(corners, size, &bind_new_state(lua)->mesh));
    return 1;
}

/* (path, size?) -> state */
static int file(lua_State *lua)
{
    const char *path = luaL_checkstring(lua, 1);
    const double size = luaL_optnumber(lua, 2, 0);
    bind_raise(lua, gmsh_mesh_file(path, size, &bind_new_state(lua)->mesh));
    return 1;
}

int luaopen_pliant_core_gmsh(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"box", box}, {"file", file}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
