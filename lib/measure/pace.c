#include "measure/pace.h"

#include "base/memory.h"

/* Below this phi, a node is in the fluid and beyond the interface. */
static const double clear_phi = -0.995;

static bool *find_nodes_above(const State *state, double phi)
{
    bool *above = NEW(bool, state->mesh->node_count);
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++)
        if (text_starts_with(field->name, "solids/") && field_is_of_solid(field->name, "phi"))
            for (int node = 0; node < state->mesh->node_count; node++)
                above[node] |= field->values[node] > phi;
    return above;
}

Crossing crossing_rates(const State *state)
{
    const Mesh *mesh = state->mesh;
    const Vector *velocity = (const Vector *)state_values(state, VELOCITY);
    SCRATCH bool *inside = find_nodes_above(state, 0);
    Crossing found = {0};
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Vector mean = vector_mean((Vector[])AT_CORNERS(mesh, cell, velocity));
        if (vector_dot(mean, mean) <= square(found.coarse) * 2 * mesh->simplices[cell].area)
            continue;
        const double speed = vector_norm(mean), rate = speed / simplex_size(&mesh->simplices[cell]);
        found.actual = larger(found.actual, rate);
        const bool corners[] = AT_CORNERS(mesh, cell, inside);
        const bool fluid = !corners[0] || !corners[1] || !corners[2];
        found.coarse = larger(found.coarse, fluid ? speed / mesh_first_size(mesh, cell) : rate);
    }
    return found;
}

double fluid_change(const State *state, const Vector *other)
{
    const Vector *velocity = (const Vector *)state_values(state, VELOCITY);
    SCRATCH bool *near = find_nodes_above(state, clear_phi);
    double largest = 0;
    for (int node = 0; node < state->mesh->node_count; node++)
        if (!near[node])
            largest = larger(largest, vector_norm(vector_sub(velocity[node], other[node])));
    return largest;
}
