#include "physics/snapshot.h"

#include "base/memory.h"
#include "mesh/cut.h"
#include "physics/carrier.h"
#include "physics/wall.h"

static Status take_level(const State *state, const char *name, Level *level)
{
    if (!state_field(state, name))
        return FAIL(STATUS_BAD_INPUT,
                    "the state has no /%s; init-fields makes the fields of a case", name);
    *level = level_new(state, name);
    return STATUS_OK;
}

/* The share of each node's shape function that lies in phi > 0. */
static void cut_fractions(const Mesh *mesh, const double *phi, double *fraction)
{
    SCRATCH double *whole = NEW(double, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Cut cut = cut_cell((double[])AT_CORNERS(mesh, cell, phi));
        for (int a = 0; a < CELL_NODES; a++) {
            fraction[mesh->cells[cell][a]] += mesh->simplices[cell].area * cut.moments[a];
            whole[mesh->cells[cell][a]] += mesh->simplices[cell].area * (1.0 / 3);
        }
    }
    for (int node = 0; node < mesh->node_count; node++)
        fraction[node] = clamp(fraction[node] / whole[node], 0, 1);
}

static Status take_solid(const State *state, const Model *model, int index, SolidSnapshot *solid)
{
    SCRATCH char *phi = solid_field_name(model->solids[index].name, "phi");
    SCRATCH char *b = solid_field_name(model->solids[index].name, "B");
    TRY(take_level(state, phi, &solid->phi));
    TRY(take_level(state, b, &solid->b));
    solid->fraction = NEW(double, state->mesh->node_count);
    if (model->improvements.sharp_materials)
        cut_fractions(state->mesh, solid->phi.value, solid->fraction);
    else
        for (int node = 0; node < state->mesh->node_count; node++)
            solid->fraction[node] = solid_fraction(solid->phi.value[node]);
    return STATUS_OK;
}

/* Whether the facet is a wall that no fluid crosses. */
static bool can_hold_film(const Snapshot *snapshot, int facet)
{
    const Mesh *mesh = snapshot->mesh;
    const Vector *velocity = (const Vector *)snapshot->velocity.value;
    const int *nodes = mesh->facets[facet];
    const Vector normal = mesh_normal(mesh, nodes);
    const Vector own = vector_midpoint(velocity[nodes[0]], velocity[nodes[1]]);
    return condition_is_barrier(model_condition(snapshot->model, mesh->facet_labels[facet])) &&
           fabs(vector_dot(own, normal)) <= 0.1 * vector_norm(own) * vector_norm(normal);
}

/* By node, how much more viscous than the fluid a film makes it; NULL if there is no film. A film
 * is about two cells thick, so the wall's nodes pass their values on to their neighbours. */
static double *find_films(const Snapshot *snapshot)
{
    const Mesh *mesh = snapshot->mesh;
    SCRATCH double *on_wall = NULL;
    for (int s = 0; s < snapshot->model->solid_count; s++)
        for (int facet = 0; facet < mesh->facet_count; facet++) {
            const int *nodes = mesh->facets[facet];
            const double *phi = snapshot->solids[s].phi.value;
            const double excess =
                film_resistance(phi[nodes[0]], phi[nodes[1]], vector_norm(mesh_normal(mesh, nodes)),
                                snapshot->model->thickness) -
                1;
            if (excess == 0 || !can_hold_film(snapshot, facet)) continue;
            if (!on_wall) on_wall = NEW(double, mesh->node_count);
            for (int end = 0; end < FACET_NODES; end++)
                on_wall[nodes[end]] = larger(on_wall[nodes[end]], excess);
        }
    if (!on_wall) return NULL;
    double *film = COPY(on_wall, mesh->node_count);
    for (int edge = 0; edge < mesh->edges.count; edge++)
        for (int end = 0; end < 2; end++) {
            const int *nodes = mesh->edges.nodes[edge];
            film[nodes[end]] = larger(film[nodes[end]], on_wall[nodes[1 - end]]);
        }
    return film;
}

Status snapshot_take(const State *state, const Model *model, Snapshot *snapshot)
{
    *snapshot = (Snapshot){
        .mesh = state->mesh,
        .model = model,
        .scheme = scheme_of(state),
        .time = level_time(state),
        .solids = NEW(SolidSnapshot, model->solid_count),
        .fine_velocity = (const Vector *)state_values(state, FINE_VELOCITY),
        .fine_compliance = state_values(state, FINE_COMPLIANCE),
    };
    TRY(take_level(state, VELOCITY, &snapshot->velocity));
    TRY(take_level(state, PRESSURE, &snapshot->pressure));
    for (int s = 0; s < model->solid_count; s++)
        TRY(take_solid(state, model, s, &snapshot->solids[s]));
    if (model->improvements.contact) snapshot->film = find_films(snapshot);
    return STATUS_OK;
}

void snapshot_free(Snapshot *snapshot)
{
    for (int s = 0; snapshot->solids && s < snapshot->model->solid_count; s++) {
        level_free(&snapshot->solids[s].phi);
        level_free(&snapshot->solids[s].b);
        free(snapshot->solids[s].fraction);
        free(snapshot->solids[s].carrier);
        free(snapshot->solids[s].drift);
    }
    level_free(&snapshot->velocity);
    level_free(&snapshot->pressure);
    free(snapshot->solids);
    free(snapshot->film);
    free(snapshot->body_force);
    free(snapshot->viscous_stress);
}

void snapshot_add_carriers(Snapshot *snapshot)
{
    if (!snapshot->model->improvements.solid_transport) return;
    for (int s = 0; s < snapshot->model->solid_count; s++) {
        SolidSnapshot *solid = &snapshot->solids[s];
        const Carried carried = {snapshot->mesh, solid->phi.value, solid->fraction,
                                 (const Vector *)snapshot->velocity.value, snapshot->fine_velocity};
        carrier_find(&carried, RESIZE(solid->carrier, snapshot->mesh->node_count));
    }
}

void snapshot_add_drifts(Snapshot *snapshot)
{
    const Model *model = snapshot->model;
    /* Unless the integral of phi is restored exactly, the mean of the drift would add to it. */
    const bool balanced = model->improvements.conservative_phase;
    for (int s = 0; model->improvements.curvature_correction && s < model->solid_count; s++) {
        SolidSnapshot *solid = &snapshot->solids[s];
        curvature_drift_find(snapshot->mesh, solid->phi.value, model->thickness, model->mobility,
                             balanced, RESIZE(solid->drift, snapshot->mesh->node_count));
    }
}

double snapshot_wall_gradient(const Snapshot *snapshot, int solid, int facet)
{
    const Model *model = snapshot->model;
    if (!model->improvements.wall_condition) return 0;
    const int *nodes = snapshot->mesh->facets[facet];
    const bool barrier =
        condition_is_barrier(model_condition(model, snapshot->mesh->facet_labels[facet]));
    double slopes = 0;
    for (int end = 0; end < FACET_NODES; end++)
        slopes +=
            wall_slope(clamp(snapshot->solids[solid].phi.value[nodes[end]], -1, 1), barrier).value;
    return slopes / FACET_NODES * vector_norm(mesh_normal(snapshot->mesh, nodes)) /
           model->thickness;
}

double snapshot_multiplier(const Snapshot *snapshot, int solid)
{
    const Mesh *mesh = snapshot->mesh;
    double slope = 0, shape = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double corners[] = AT_CORNERS(mesh, cell, snapshot->solids[solid].phi.value);
        for (int q = 0; q < CELL_NODES; q++) {
            /* Overshoots would cancel the interface's own share, and could leave 0 / 0. */
            const double phi = clamp(scalar_at_quadrature(corners, q), -1, 1);
            slope += mesh->simplices[cell].area * well_slope(phi);
            shape += mesh->simplices[cell].area * multiplier_shape(phi);
        }
    }
    for (int facet = 0; facet < mesh->facet_count; facet++)
        slope -=
            square(snapshot->model->thickness) * snapshot_wall_gradient(snapshot, solid, facet);
    return shape < 0 ? slope / shape : 0;
}
