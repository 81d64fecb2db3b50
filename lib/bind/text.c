/* pliant.core.text: encodings, and names that look alike. */
#include <uniwidth.h>

#include "base/memory.h"
#include "bind/bind.h"
#include "io/encoding.h"
#include "io/spelling.h"

static Bytes copy_argument(lua_State *lua)
{
    size_t size;
    const char *data = luaL_checklstring(lua, 1, &size);
    return (Bytes){COPY(data, size + 1), size};
}

/* (bytes) -> UTF-8 with LF, or nil if they are not text */
static int decode(lua_State *lua)
{
    SCOPED(bytes_free) Bytes bytes = copy_argument(lua);
    if (encoding_decode(&bytes))
        lua_pushlstring(lua, bytes.data, bytes.size);
    else
        lua_pushnil(lua);
    return 1;
}

/* (text) -> the same, with its odd spaces made plain */
static int plain_spaces(lua_State *lua)
{
    SCOPED(bytes_free) Bytes text = copy_argument(lua);
    encoding_plain_spaces(&text);
    lua_pushlstring(lua, text.data, text.size);
    return 1;
}

/* (name) -> the spelling that it shares with all that look like it */
static int normal_name(lua_State *lua)
{
    SCRATCH char *name = encoding_normal_name(luaL_checkstring(lua, 1));
    lua_pushstring(lua, name);
    return 1;
}

/* (path) -> the same, as it is spelt on the disk */
static int locate(lua_State *lua)
{
    SCRATCH char *path = file_locate(luaL_checkstring(lua, 1));
    lua_pushstring(lua, path);
    return 1;
}

/* (text) -> the columns that it takes in a terminal */
static int width(lua_State *lua)
{
    lua_pushinteger(lua, u8_strwidth((const uint8_t *)luaL_checkstring(lua, 1), "UTF-8"));
    return 1;
}

int luaopen_pliant_core_text(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"decode", decode},
                                         {"plain_spaces", plain_spaces},
                                         {"normal_name", normal_name},
                                         {"locate", locate},
                                         {"width", width},
                                         {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
