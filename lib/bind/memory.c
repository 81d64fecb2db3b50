/* pliant.core.memory: what the allocator knows, and what to say when it fails. */
#include <malloc.h>

#include "base/exhaustion.h"
#include "bind/bind.h"

/* () -> the bytes that malloc has from the system, in use or not */
static int heap(lua_State *lua)
{
    const struct mallinfo2 sizes = mallinfo2();
    lua_pushnumber(lua, (double)(sizes.arena + sizes.hblkhd));
    return 1;
}

/* (the text that follows "out of memory", if that ends the process at once) */
static int advise(lua_State *lua)
{
    exhaustion_advise(luaL_checkstring(lua, 1));
    return 0;
}

int luaopen_pliant_core_memory(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"heap", heap}, {"advise", advise}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
