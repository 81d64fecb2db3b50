/* pliant.core.timestep: opening and closing a step, and what must hold at its ends. */
#include "state/timestep.h"
#include "base/memory.h"
#include "bind/bind.h"
#include "physics/constraints.h"

static State *check_step(lua_State *lua, bool open)
{
    State *state = bind_check_state(lua, 1);
    bind_check_values(lua, state, VELOCITY);
    if (step_is_open(state) != open)
        bind_raise(lua, FAIL(STATUS_BAD_INPUT, open ? "no step is open; call begin_step first"
                                                    : "a step is already open"));
    return state;
}

/* (state, dt, end_time, rho_infinity, predict): without rho_infinity, a backward Euler step from
 * u_n. */
static int begin(lua_State *lua)
{
    State *state = check_step(lua, false);
    const double dt = luaL_checknumber(lua, 2), end_time = luaL_checknumber(lua, 3);
    luaL_argcheck(lua, dt > 0 && isfinite(dt), 2, "the step must be positive");
    if (lua_isnoneornil(lua, 4))
        step_begin(state, scheme_backward_euler(dt), end_time, false);
    else
        step_begin(state, scheme_generalised_alpha(dt, luaL_checknumber(lua, 4)), end_time,
                   lua_toboolean(lua, 5));
    return 0;
}

static int finish(lua_State *lua)
{
    step_finish(check_step(lua, true));
    return 0;
}

static int abandon(lua_State *lua)
{
    step_abandon(check_step(lua, true));
    return 0;
}

static int restore_determinant(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        if (!text_starts_with(field->name, "solids/") || !field_is_of_solid(field->name, "B"))
            continue;
        Sym *b = (Sym *)field->values;
        for (int node = 0; node < state->mesh->node_count; node++)
            b[node] = unit_determinant(b[node]);
    }
    return 0;
}

static Status impose(const State *state, const Model *model, Vector *velocity)
{
    SCOPED(constraints_free) Constraints constraints = {0};
    TRY(constraints_find(state->mesh, model, state->time, &constraints));
    constraints_impose(&constraints, velocity);
    return STATUS_OK;
}

static int impose_boundaries(lua_State *lua)
{
    State *state = bind_check_state(lua, 1);
    const Model model = bind_check_model(lua, 2);
    bind_raise(lua, impose(state, &model, (Vector *)bind_check_values(lua, state, VELOCITY)));
    return 0;
}

/* Calls the body force and each boundary's function wherever a solve would, so that a faulty one
 * fails before a run starts. */
static int try_loads(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const Model model = bind_check_model(lua, 2);
    const Mesh *mesh = state->mesh;
    Vector value;
    for (int node = 0; node < mesh->node_count; node++)
        bind_raise(lua,
                   source_evaluate(&model.body_force, mesh->points[node], state->time, &value));
    for (int facet = 0; facet < mesh->facet_count; facet++)
        bind_raise(lua, source_evaluate(&model_condition(&model, mesh->facet_labels[facet])->value,
                                        mesh->points[mesh->facets[facet][0]], state->time, &value));
    return 0;
}

int luaopen_pliant_core_timestep(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"begin", begin},
                                         {"finish", finish},
                                         {"abandon", abandon},
                                         {"restore_determinant", restore_determinant},
                                         {"impose_boundaries", impose_boundaries},
                                         {"try_loads", try_loads},
                                         {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
