/* pliant.core.probe: a state at given points, and the shapes of its solids. */
#include "base/memory.h"
#include "bind/bind.h"
#include "measure/integrals.h"
#include "measure/sounding.h"
#include "mesh/cut.h"
#include "mesh/pieces.h"
#include "mesh/search.h"

/* Sets the field's components at the point, unless that is outside the mesh. */
static bool interpolate(const Locator *locator, const double *field, size_t width, Vector point,
                        double *value)
{
    double shape[CELL_NODES];
    const int cell = locator_find_near(locator, point, shape);
    for (size_t k = 0; cell != NONE && k < width; k++) {
        value[k] = 0;
        for (int a = 0; a < CELL_NODES; a++)
            value[k] += shape[a] * field[locator->mesh->cells[cell][a] * width + k];
    }
    return cell != NONE;
}

/* (state, x, y) -> u, v, p; nothing outside the mesh. */
static int flow_at(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const Vector at = {luaL_checknumber(lua, 2), luaL_checknumber(lua, 3)};
    const double *velocity = bind_check_values(lua, state, VELOCITY);
    const double *pressure = bind_check_values(lua, state, PRESSURE);
    SCOPED(locator_free) Locator locator = locator_new(state->mesh);
    double values[DIMENSION + 1];
    if (!interpolate(&locator, velocity, DIMENSION, at, values) ||
        !interpolate(&locator, pressure, 1, at, values + DIMENSION))
        return 0;
    for (int k = 0; k <= DIMENSION; k++)
        lua_pushnumber(lua, values[k]);
    return DIMENSION + 1;
}

static Status interpolate_all(const Mesh *mesh, const Field *field, const Vector *points, int count,
                              double *values)
{
    SCOPED(locator_free) Locator locator = locator_new(mesh);
    const size_t width = field->components;
    for (int i = 0; i < count; i++)
        if (!interpolate(&locator, field->values, width, points[i], values + i * width))
            return FAIL(STATUS_BAD_INPUT, "sample: (%g, %g) is outside the mesh", points[i].x,
                        points[i].y);
    return STATUS_OK;
}

static Vector check_point(lua_State *lua, int list, int index)
{
    const bool pair = lua_geti(lua, list, index) == LUA_TTABLE &&
                      lua_geti(lua, -1, 1) == LUA_TNUMBER && lua_geti(lua, -2, 2) == LUA_TNUMBER;
    luaL_argcheck(lua, pair, list, "each point must be { x, y }");
    const Vector point = {lua_tonumber(lua, -2), lua_tonumber(lua, -1)};
    lua_pop(lua, 3);
    return point;
}

/* (state, name, points) -> the field's value at each */
static int sample(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const char *name = bind_check_field_name(lua);
    bind_check_values(lua, state, name);
    luaL_argcheck(lua, !field_is_on_cells(name), 2, "the field must be on nodes");
    luaL_checktype(lua, 3, LUA_TTABLE);
    const Field *field = state_field(state, name);
    const int count = (int)luaL_len(lua, 3);
    Vector *points = lua_newuserdatauv(lua, count * sizeof *points, 0);
    double *values = lua_newuserdatauv(lua, count * sizeof *values * field->components, 0);
    for (int i = 0; i < count; i++)
        points[i] = check_point(lua, 3, i + 1);
    bind_raise(lua, interpolate_all(state->mesh, field, points, count, values));
    bind_push_list(lua, values, count, field->components);
    return 1;
}

/* (state, solid's name) -> the segments of phi = 0, each as { { x, y }, { x, y } } */
static int outline(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const Mesh *mesh = state->mesh;
    const double *phi = bind_check_phi(lua, state, luaL_checkstring(lua, 2));
    lua_newtable(lua);
    for (int cell = 0, count = 0; cell < mesh->cell_count; cell++) {
        const Cut cut = cut_cell((double[])AT_CORNERS(mesh, cell, phi));
        if (!cut.crossed) continue;
        const Vector corners[] = AT_CORNERS(mesh, cell, mesh->points);
        const Vector from = cut_interpolate(cut.crossings[0], corners);
        const Vector to = cut_interpolate(cut.crossings[1], corners);
        bind_push_list(lua, (double[]){from.x, from.y, to.x, to.y}, 2, DIMENSION);
        lua_rawseti(lua, -2, ++count);
    }
    return 1;
}

void bind_push_body(lua_State *lua, const Body *body)
{
    lua_newtable(lua);
    bind_set_number(lua, "area", body->area);
    bind_set_number(lua, "x", body->centroid.x);
    bind_set_number(lua, "y", body->centroid.y);
    bind_set_number(lua, "u", body->velocity.x);
    bind_set_number(lua, "v", body->velocity.y);
    bind_set_number(lua, "perimeter", body->perimeter);
}

/* (state, solid's name) -> a list of { area, x, y, u, v, perimeter }, one for each separate piece
 */
static int pieces(lua_State *lua)
{
    const State *state = bind_check_state(lua, 1);
    const Mesh *mesh = state->mesh;
    const double *phi = bind_check_phi(lua, state, luaL_checkstring(lua, 2));
    const Vector *velocity = (const Vector *)bind_check_values(lua, state, VELOCITY);
    double *alone = lua_newuserdatauv(lua, mesh->node_count * sizeof *alone, 0);
    SCOPED(pieces_free) Pieces found = pieces_find(mesh, &mesh->whole, phi, phi);
    lua_newtable(lua);
    for (int piece = 0; piece < found.count; piece++) {
        for (int node = 0; node < mesh->node_count; node++)
            alone[node] = found.of_node[node] == piece ? phi[node] : -fabs(phi[node]);
        const Body body = measure_body(mesh, alone, velocity);
        bind_push_body(lua, &body);
        lua_rawseti(lua, -2, piece + 1);
    }
    return 1;
}

/* Argument 2 of the running binding. */
static Status call_distance(void *context, Vector at, double *value)
{
    lua_State *lua = context;
    const int top = lua_gettop(lua);
    lua_pushvalue(lua, 2);
    lua_pushnumber(lua, at.x);
    lua_pushnumber(lua, at.y);
    const bool done = lua_pcall(lua, 2, 1, 0) == LUA_OK;
    *value = lua_tonumber(lua, -1);
    const Status status =
        done ? STATUS_OK : FAIL(STATUS_BAD_INPUT, "%s", luaL_tolstring(lua, -1, NULL));
    lua_settop(lua, top);
    return status;
}

static Depths check_sounding(lua_State *lua, bool first_only)
{
    const Mesh *mesh = bind_check_state(lua, 1)->mesh;
    luaL_checktype(lua, 2, LUA_TFUNCTION);
    const Sounding sounding = {luaL_checknumber(lua, 3), luaL_checknumber(lua, 4),
                               luaL_checknumber(lua, 5), luaL_optnumber(lua, 6, 0), first_only};
    Depths depths;
    bind_raise(lua, sounding_take(mesh, (DistanceFunction){call_distance, lua}, sounding, &depths));
    return depths;
}

/* (state, distance, level, resolution, most triangles) -> whether the distance may be below the
 * level anywhere in the mesh; and x, y if a place was found */
static int find_below(lua_State *lua)
{
    const Depths depths = check_sounding(lua, true);
    lua_pushboolean(lua, depths.possible);
    if (!depths.found) return 1;
    lua_pushnumber(lua, depths.at.x);
    lua_pushnumber(lua, depths.at.y);
    return 3;
}

/* (state, distance, level, resolution, most triangles, size) -> about the area where the distance
 * is below the level, in cells above that size */
static int area_below(lua_State *lua)
{
    lua_pushnumber(lua, check_sounding(lua, false).area);
    return 1;
}

int luaopen_pliant_core_probe(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"flow_at", flow_at}, {"sample", sample},         {"outline", outline},
        {"pieces", pieces},   {"find_below", find_below}, {"area_below", area_below},
        {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
