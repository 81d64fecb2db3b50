/* A Model from its Lua table. */
#include "bind/bind.h"

/* A Lua function, by its place on the stack of the running binding. */
typedef struct {
    lua_State *lua;
    int index;
} Callback;

static void *push_memory(lua_State *lua, size_t size)
{
    luaL_checkstack(lua, LUA_MINSTACK, "too many boundaries");
    return lua_newuserdatauv(lua, size, 0);
}

/* The function is one that the case has wrapped, so it returns finite numbers or names its key. */
static Status call_source(void *context, Vector at, double time, Vector *value)
{
    const Callback *callback = context;
    lua_State *lua = callback->lua;
    const int top = lua_gettop(lua);
    lua_pushvalue(lua, callback->index);
    lua_pushnumber(lua, at.x);
    lua_pushnumber(lua, at.y);
    lua_pushnumber(lua, time);
    Status status = STATUS_OK;
    if (lua_pcall(lua, 3, 2, 0) == LUA_OK)
        *value = (Vector){lua_tonumber(lua, -2), lua_tonumber(lua, -1)};
    else
        status = FAIL(STATUS_BAD_INPUT, "%s", luaL_tolstring(lua, -1, NULL));
    lua_settop(lua, top);
    return status;
}

/* Nil, a number, a pair or a function. */
static Source get_source(lua_State *lua, int table, const char *key)
{
    Source source = {0};
    const int type = lua_getfield(lua, table, key), index = lua_gettop(lua);
    if (type == LUA_TFUNCTION) {
        Callback *callback = push_memory(lua, sizeof *callback);
        *callback = (Callback){lua, index};
        return (Source){.call = call_source, .context = callback};
    }
    if (type == LUA_TTABLE) {
        lua_geti(lua, index, 1);
        lua_geti(lua, index, 2);
        source.constant = (Vector){lua_tonumber(lua, -2), lua_tonumber(lua, -1)};
    } else {
        source.constant.x = lua_tonumber(lua, index);
    }
    lua_settop(lua, index - 1);
    return source;
}

static int push_table(lua_State *lua, int table, const char *key)
{
    if (lua_getfield(lua, table, key) != LUA_TTABLE) luaL_error(lua, "%s must be a table", key);
    return lua_gettop(lua);
}

static void get_solids(lua_State *lua, int table, Model *model)
{
    const int list = push_table(lua, table, "solids"), slender = push_table(lua, table, "slender");
    const int scales = push_table(lua, table, "scales");
    model->solid_count = (int)luaL_len(lua, list);
    model->solids = push_memory(lua, model->solid_count * sizeof(Solid));
    for (int s = 0; s < model->solid_count; s++) {
        lua_geti(lua, list, s + 1);
        const int entry = lua_gettop(lua);
        lua_getfield(lua, entry, "name");
        model->solids[s] = (Solid){.name = luaL_checkstring(lua, -1),
                                   .material = {bind_get_number(lua, entry, "density"),
                                                bind_get_number(lua, entry, "viscosity"),
                                                bind_get_number(lua, entry, "shear_modulus")}};
        lua_geti(lua, slender, s + 1);
        model->solids[s].slender = lua_toboolean(lua, -1);
        lua_geti(lua, scales, s + 1);
        model->solids[s].speed = bind_get_number(lua, lua_gettop(lua), "load_speed");
        model->solids[s].length = bind_get_number(lua, lua_gettop(lua), "length");
        lua_pop(lua, 4);
    }
}

static void get_conditions(lua_State *lua, int table, Model *model)
{
    static const char *const kinds[] = {[CONDITION_OUTFLOW] = "outflow",
                                        [CONDITION_PRESSURE] = "pressure",
                                        [CONDITION_TRACTION] = "traction",
                                        [CONDITION_SLIP] = "slip",
                                        [CONDITION_VELOCITY] = "velocity",
                                        [CONDITION_NO_SLIP] = "no-slip",
                                        NULL};
    const int list = push_table(lua, table, "conditions");
    model->condition_count = (int)luaL_len(lua, list);
    model->conditions = push_memory(lua, model->condition_count * sizeof(Condition));
    for (int i = 0; i < model->condition_count; i++) {
        lua_geti(lua, list, i + 1);
        const int entry = lua_gettop(lua);
        Condition *condition = &model->conditions[i];
        condition->label = (int)bind_get_number(lua, entry, "label");
        lua_getfield(lua, entry, "kind");
        condition->kind = luaL_checkoption(lua, -1, NULL, kinds);
        lua_pop(lua, 1);
        condition->value = get_source(lua, entry, "value");
        if (!condition->value.call) lua_pop(lua, 1);
    }
}

static bool get_flag(lua_State *lua, int table, const char *key)
{
    lua_getfield(lua, table, key);
    const bool flag = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return flag;
}

static Improvements get_improvements(lua_State *lua, int table)
{
    const int flags = push_table(lua, table, "improvements");
    return (Improvements){
        .sharp_materials = get_flag(lua, flags, "sharp_materials"),
        .elastic_residual = get_flag(lua, flags, "elastic_residual"),
        .viscous_residual = get_flag(lua, flags, "viscous_residual"),
        .strain_transport = get_flag(lua, flags, "strain_transport"),
        .conservative_phase = get_flag(lua, flags, "conservative_phase"),
        .area_multiplier = get_flag(lua, flags, "area_multiplier"),
        .phase_residual = get_flag(lua, flags, "phase_residual"),
        .wall_condition = get_flag(lua, flags, "wall_condition"),
        .solid_transport = get_flag(lua, flags, "solid_transport"),
        .curvature_correction = get_flag(lua, flags, "curvature_correction"),
        .contact = get_flag(lua, flags, "contact"),
        .local_solves = get_flag(lua, flags, "local_solves"),
        .lag_correction = get_flag(lua, flags, "lag_correction"),
        .least_viscosity = get_flag(lua, flags, "least_viscosity"),
    };
}

Model bind_check_model(lua_State *lua, int index)
{
    luaL_checktype(lua, index, LUA_TTABLE);
    Model model = {
        .improvements = get_improvements(lua, index),
        .thickness = bind_get_number(lua, index, "thickness"),
        .mobility = bind_get_number(lua, index, "mobility"),
        .speed = bind_get_number(lua, index, "speed"),
        .length = bind_get_number(lua, index, "length"),
    };
    const int fluid = push_table(lua, index, "fluid");
    model.fluid.density = bind_get_number(lua, fluid, "density");
    model.fluid.viscosity = bind_get_number(lua, fluid, "viscosity");
    model.convection = get_flag(lua, fluid, "convection");
    model.gravity = get_source(lua, index, "gravity").constant;
    model.body_force = get_source(lua, index, "body_force");
    get_solids(lua, index, &model);
    get_conditions(lua, index, &model);
    return model;
}
