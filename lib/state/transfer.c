#include "state/transfer.h"

#include <string.h>

#include "base/memory.h"
#include "mesh/bisect.h"
#include "state/conserve.h"
#include "state/reach.h"

static inline void carry_values(const double *old, Pair *sources, size_t rows, size_t width,
                                double *restrict values)
{
    for (size_t row = 0; row < rows; row++)
        for (size_t k = 0; k < width; k++)
            values[row * width + k] =
                (old[sources[row][0] * width + k] + old[sources[row][1] * width + k]) / 2;
}

INLINING static void carry_fields(State *state, const Remesh *remesh)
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
        field->values = UNSET(double, state_length(state, field));
        switch (width) { /* a constant lets the inner loop unroll */
        case 1:
            carry_values(old, sources, rows, 1, field->values);
            break;
        case DIMENSION:
            carry_values(old, sources, rows, DIMENSION, field->values);
            break;
        case SYM_COMPONENTS:
            carry_values(old, sources, rows, SYM_COMPONENTS, field->values);
            break;
        default:
            carry_values(old, sources, rows, width, field->values);
        }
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

static void carry_areas(const Mesh *old, const Remesh *remesh, const double *before, double *phi)
{
    SCOPED(zone_free) Zone old_zone = reach_find(old, before, before);
    SCOPED(zone_free) Zone zone = reach_find(remesh->mesh, phi, phi);
    SCOPED(pieces_free) Pieces fine = pieces_find(old, &old_zone, before, before);
    SCOPED(pieces_free) Pieces coarse = {&zone, fine.count, NEW(int, remesh->mesh->node_count)};
    for (int node = 0; node < remesh->mesh->node_count; node++)
        coarse.of_node[node] = fine.of_node[remesh->node_sources[node][0]];
    SCRATCH double *areas = NEW(double, fine.count);
    pieces_measure(old, &fine, before, areas);
    restore_areas(remesh->mesh, &coarse, phi, areas);
}

/* What the velocity's integral loses with each dropped node goes to the inner nodes round it.
 * Otherwise the next step makes up for it with a blow of pressure, which is felt all the way to the
 * outlet. */
static void carry_momentum(const Mesh *old, const Remesh *remesh, const Vector *before,
                           Vector *velocity)
{
    const Mesh *mesh = remesh->mesh;
    SCRATCH double *areas = COPY(mesh->node_areas, mesh->node_count);
    SCRATCH int *kept = NEW(int, old->node_count); /* the new number plus 1 */
    SCRATCH double *room = NEW(double, old->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        kept[remesh->node_sources[node][0]] = node + 1;
    for (int facet = 0; facet < mesh->facet_count; facet++)
        areas[mesh->facets[facet][0]] = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int side = 0; side < 2 * old->edges.count; side++) {
            const int *ends = old->edges.nodes[side / 2];
            const int dropped = ends[side % 2], heir = kept[ends[1 - side % 2]] - 1;
            if (kept[dropped] || heir < 0 || areas[heir] == 0) continue;
            const int *parents = old->parents[dropped];
            const Vector lost = vector_sub(before[dropped],
                                           vector_midpoint(before[parents[0]], before[parents[1]]));
            if (pass == 0)
                room[dropped] += areas[heir];
            else
                velocity[heir] =
                    vector_step(velocity[heir], old->node_areas[dropped] / room[dropped], lost);
        }
}

Status state_coarsen(State *state, Conserved conserved)
{
    const double *marks;
    TRY(find_marks(state, &marks));
    SCOPED(remesh_free) Remesh remesh = {0};
    TRY(mesh_coarsen(state->mesh, marks, &remesh));
    if (!remesh.mesh) return STATUS_OK;

    SCOPED(state_free) State old = state_copy(state);
    carry_fields(state, &remesh);
    if (conserved.momentum && state_field(state, VELOCITY))
        carry_momentum(old.mesh, &remesh, (const Vector *)state_values(&old, VELOCITY),
                       (Vector *)state_values(state, VELOCITY));
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        if (!field_is_of_solid(field->name, "phi")) continue;
        const double *phi = state_values(state, strstr(field->name, "solids/"));
        const double *before = state_values(&old, field->name);
        if (phi && conserved.mass)
            restore_integral(state->mesh, phi, field->values, mesh_integral(old.mesh, before));
        if (conserved.area && !text_starts_with(field->name, "rates/"))
            carry_areas(old.mesh, &remesh, before, field->values);
    }
    return STATUS_OK;
}
