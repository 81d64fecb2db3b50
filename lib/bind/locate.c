/* pliant.core.locate: each function returns a value, and the x and y where it is found. */
#include "measure/locate.h"

#include "bind/bind.h"

static int push_peak(lua_State *lua, Peak peak)
{
    lua_pushnumber(lua, peak.value);
    lua_pushnumber(lua, peak.at.x);
    lua_pushnumber(lua, peak.at.y);
    return 3;
}

/* (state) -> the greatest speed, or within a step the greatest change of the velocity */
static int unrest(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    return push_peak(lua,
                     locate_longest(state->mesh, (Vector *)bind_check_values(lua, state, VELOCITY),
                                    (Vector *)state_values(state, "previous/" VELOCITY)));
}

/* (state, solid's name) -> the size of the largest cell on its surface */
static int coarsest_cut(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const double *phi = bind_check_phi(lua, state, luaL_checkstring(lua, 2));
    return push_peak(lua, locate_coarsest_cut(state->mesh, phi));
}

/* (state, solid's name) -> its greatest depth, in thicknesses */
static int deepest(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const double *phi = bind_check_phi(lua, state, luaL_checkstring(lua, 2));
    return push_peak(lua, locate_deepest(state->mesh, phi));
}

int luaopen_pliant_core_locate(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"unrest", unrest}, {"coarsest_cut", coarsest_cut}, {"deepest", deepest}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
