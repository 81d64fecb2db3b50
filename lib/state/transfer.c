#include "state/transfer.h"

#include <string.h>

#include "base/memory.h"
#include "mesh/bisect.h"

static void carry_fields(State *state, const Remesh *remesh)
{
    state_remove(state, MARKS);
    state_remove(state, ETA);
    state_remove_under(state, "derived/");
    mesh_release(&state->mesh);
    state->mesh = mesh_share(remesh->mesh);
    for (Field *field = state->fields; field < state->fields + state->field_count; field++) {
        Pair *sources =
            field_is_on_cells(field->name) ? remesh->cell_sources : remesh->node_sources;
        const size_t width = field->components, rows = state_rows(state, field->name);
        SCRATCH double *old = field->values;
        field->values = NEW(double, state_length(state, field));
        for (size_t row = 0; row < rows; row++)
            for (size_t k = 0; k < width; k++)
                field->values[row * width + k] =
                    (old[sources[row][0] * width + k] + old[sources[row][1] * width + k]) / 2;
    }
}

static Status find_marks(const State *state, const double **marks)
{
    *marks = state_values(state, MARKS);
    return *marks ? STATUS_OK : FAIL(STATUS_BAD_INPUT, "the state has no /" MARKS);
}

Status state_refine(State *state, double max_cells)
{
    const double *marks;
    TRY(find_marks(state, &marks));
    SCOPED(remesh_free) Remesh remesh = {0};
    TRY(mesh_refine(state->mesh, marks, &remesh));
    if (remesh.mesh && remesh.mesh->cell_count <= max_cells) carry_fields(state, &remesh);
    return STATUS_OK;
}

Status state_coarsen(State *state)
{
    const double *marks;
    TRY(find_marks(state, &marks));
    SCOPED(remesh_free) Remesh remesh = {0};
    TRY(mesh_coarsen(state->mesh, marks, &remesh));
    if (!remesh.mesh) return STATUS_OK;

    SCOPED(state_free) State old = state_copy(state);
    carry_fields(state, &remesh);
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        if (!field_is_of_solid(field->name, "phi")) continue;
        const double *phi = state_values(state, strstr(field->name, "solids/"));
        const double integral = mesh_integral(old.mesh, state_values(&old, field->name));
        if (phi) restore_integral(state->mesh, phi, field->values, integral);
    }
    return STATUS_OK;
}

void restore_integral(const Mesh *mesh, const double *phi, double *values, double integral)
{
    const double missing = integral - mesh_integral(mesh, values);
    SCRATCH double *weight = NEW(double, mesh->node_count);
    double range = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        weight[node] = larger(1 - square(phi[node]), 0);
        range = larger(range, fabs(values[node]));
    }
    const double room = mesh_integral(mesh, weight);

    /* A multiple above half the range would carry phi out of [-1, 1]: there is too little interface
     * to take what is missing, so it is spread evenly. */
    const bool fits = fabs(missing) < range * room / 2;
    const double even = fits ? 0 : missing / mesh_area(mesh);
    for (int node = 0; node < mesh->node_count; node++)
        values[node] += fits ? missing / room * weight[node] : even;
}
