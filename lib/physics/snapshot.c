#include "physics/snapshot.h"

#include "base/memory.h"
#include "mesh/cut.h"
#include "physics/bond.h"
#include "physics/carrier.h"
#include "physics/constraints.h"
#include "physics/drift.h"
#include "physics/film.h"
#include "physics/wall.h"
#include "state/reach.h"

static Status take_level(const State *state, const char *name, Level *level)
{
    TRY(state_require(state, name));
    *level = level_new(state, name);
    return STATUS_OK;
}

/* The share of each node's shape function that lies in phi > 0. */
static void cut_fractions(const Mesh *mesh, const Zone *zone, const double *phi, double *fraction)
{
    FOR_CELLS (cell, zone) {
        const double corners[] = AT_CORNERS(mesh, cell, phi);
        if (!cut_is_crossed(corners)) continue;
        const Cut cut = cut_cell(corners);
        for (int a = 0; a < CELL_NODES; a++)
            fraction[mesh->cells[cell][a]] +=
                mesh->simplices[cell].area * (cut.moments[a] - (corners[a] > 0) * (1.0 / 3));
    }
    FOR_NODES (node, zone)
        fraction[node] = clamp((phi[node] > 0) + fraction[node] / mesh->node_areas[node], 0, 1);
}

static void add_tenant(Snapshot *snapshot, int solid)
{
    const SolidSnapshot *fields = &snapshot->solids[solid];
    FOR_CELLS (cell, &fields->zone) {
        if (scalar_mean((double[])AT_CORNERS(snapshot->mesh, cell, fields->fraction)) == 0)
            continue;
        Tenants *tenants = &snapshot->tenants[cell];
        *tenants = (Tenants){tenants->end > 0 ? tenants->first : solid, solid + 1};
    }
}

static Status take_solid(const State *state, const Model *model, int index, SolidSnapshot *solid)
{
    const Mesh *mesh = state->mesh;
    SCRATCH char *phi = solid_field_name(model->solids[index].name, "phi");
    SCRATCH char *b = solid_field_name(model->solids[index].name, "B");
    TRY(take_level(state, phi, &solid->phi));
    TRY(state_require(state, b));
    const double *before = state_values_under(state, "previous/", phi);
    solid->phi_before = before ? before : solid->phi.value;
    solid->zone = model->improvements.local_solves
                      ? reach_find(mesh, solid->phi.value, solid->phi_before)
                      : zone_whole(mesh);
    level_extend(&solid->b, state, b, &solid->zone);
    solid->fraction = NEW(double, mesh->node_count);
    if (model->improvements.sharp_materials)
        cut_fractions(mesh, &solid->zone, solid->phi.value, solid->fraction);
    else
        FOR_NODES (node, &solid->zone)
            solid->fraction[node] = solid_fraction(solid->phi.value[node]);
    return STATUS_OK;
}

static Status take(const State *state, const Model *model, bool whole, Snapshot *snapshot)
{
    *snapshot = (Snapshot){
        .mesh = state->mesh,
        .model = model,
        .scheme = scheme_of(state),
        .time = level_time(state),
        .solids = NEW(SolidSnapshot, model->solid_count),
        .tenants = NEW(Tenants, state->mesh->cell_count),
        .fine_velocity = (const Vector *)state_values(state, FINE_VELOCITY),
        .fine_compliance = state_values(state, FINE_COMPLIANCE),
    };
    TRY(state_require(state, VELOCITY));
    if (whole) {
        snapshot->velocity = level_new(state, VELOCITY);
        TRY(take_level(state, PRESSURE, &snapshot->pressure));
    }
    for (int s = 0; s < model->solid_count; s++) {
        TRY(take_solid(state, model, s, &snapshot->solids[s]));
        add_tenant(snapshot, s);
        if (!whole) level_extend(&snapshot->velocity, state, VELOCITY, &snapshot->solids[s].zone);
    }
    bond_surfaces(snapshot);
    /* From the step's start, since the iteration would crawl where a film is about to yield. */
    const char *settled = step_is_open(state) ? "previous/" VELOCITY : VELOCITY;
    if (model->improvements.contact)
        snapshot->film = films_find(snapshot, (const Vector *)state_values(state, settled));
    return STATUS_OK;
}

Status snapshot_take(const State *state, const Model *model, Snapshot *snapshot)
{
    return take(state, model, true, snapshot);
}

Status snapshot_take_solids(const State *state, const Model *model, Snapshot *snapshot)
{
    return take(state, model, false, snapshot);
}

void snapshot_free(Snapshot *snapshot)
{
    for (int s = 0; snapshot->solids && s < snapshot->model->solid_count; s++) {
        zone_free(&snapshot->solids[s].zone);
        zone_free(&snapshot->solids[s].strained);
        level_free(&snapshot->solids[s].phi);
        level_free(&snapshot->solids[s].b);
        free(snapshot->solids[s].fraction);
        free(snapshot->solids[s].carrier);
        free(snapshot->solids[s].drift);
    }
    level_free(&snapshot->velocity);
    level_free(&snapshot->pressure);
    free(snapshot->solids);
    free(snapshot->tenants);
    free(snapshot->film);
    free(snapshot->lubrication);
    free(snapshot->body_force);
    free(snapshot->viscous_stress);
}

void snapshot_add_strained_zones(Snapshot *snapshot)
{
    const Mesh *mesh = snapshot->mesh;
    for (int s = 0; s < snapshot->model->solid_count; s++) {
        SolidSnapshot *solid = &snapshot->solids[s];
        if (!snapshot->model->improvements.local_solves) {
            solid->strained = zone_whole(mesh);
            continue;
        }
        bool *held = NEW(bool, mesh->node_count);
        FOR_NODES (node, &solid->zone) {
            const double phi = solid->phi.value[node];
            held[node] = phi > 0 || (solid->fraction[node] > 0 && phi_is_felt(phi)) ||
                         phi_is_arriving(solid->phi_before[node], phi);
        }
        solid->strained = zone_around(mesh, held, 2);
    }
}

void snapshot_add_carriers(Snapshot *snapshot)
{
    if (!snapshot->model->improvements.solid_transport) return;
    for (int s = 0; s < snapshot->model->solid_count; s++) {
        SolidSnapshot *solid = &snapshot->solids[s];
        const Carried carried = {snapshot->mesh,
                                 &solid->zone,
                                 solid->phi.value,
                                 solid->fraction,
                                 (const Vector *)snapshot->velocity.value,
                                 snapshot->fine_velocity};
        carrier_find(&carried, RESIZE(solid->carrier, snapshot->mesh->node_count));
    }
}

void snapshot_add_drifts(Snapshot *snapshot)
{
    const Model *model = snapshot->model;
    const Improvements *on = &model->improvements;
    for (int s = 0; improvements_drift(on) && s < model->solid_count; s++) {
        SolidSnapshot *solid = &snapshot->solids[s];
        SCOPED(profile_free)
        Profile profile =
            profile_new(snapshot->mesh, &solid->zone, solid->phi.value, model->thickness);
        solid->drift = NEW(Vector, snapshot->mesh->node_count);
        /* Unless the integral of phi is restored exactly, the mean of the drift would add to it. */
        if (on->curvature_correction)
            drift_add_curvature(&profile, model->mobility, on->conservative_phase, solid->drift);
        if (on->lag_correction)
            drift_add_lag(&profile, snapshot_carrier(snapshot, s), snapshot->scheme,
                          model->mobility, solid->drift);
    }
}

bool snapshot_is_crossed(const Snapshot *snapshot, int facet)
{
    const Model *model = snapshot->model;
    const Condition *condition = model_condition(model, snapshot->mesh->facet_labels[facet]);
    const int *nodes = snapshot->mesh->facets[facet];
    const Vector normal = vector_unit(mesh_normal(snapshot->mesh, nodes));
    /* A curved wall that slides along itself crosses its own straight facets, at up to half the
     * angle between two. */
    const double slant = condition_is_natural(condition) ? 0 : sqrt((1 - CORNER_COSINE) / 2);
    for (int end = 0; end < FACET_NODES && condition_is_permeable(condition); end++) {
        const Vector own = ((const Vector *)snapshot->velocity.value)[nodes[end]];
        if (fabs(vector_dot(own, normal)) > slant * vector_norm(own) + 1e-9 * model->speed)
            return true;
    }
    return false;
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
    const Zone *zone = &snapshot->solids[solid].zone;
    FOR_CELLS (cell, zone) {
        const double corners[] = AT_CORNERS(mesh, cell, snapshot->solids[solid].phi.value);
        for (int q = 0; q < CELL_NODES; q++) {
            /* Overshoots would cancel the interface's own share, and could leave 0 / 0. */
            const double phi = clamp(scalar_at_quadrature(corners, q), -1, 1);
            slope += mesh->simplices[cell].area * well_slope(phi);
            shape += mesh->simplices[cell].area * multiplier_shape(phi);
        }
    }
    for (int facet = 0; facet < mesh->facet_count; facet++)
        if (zone_has_facet(zone, mesh, facet))
            slope -=
                square(snapshot->model->thickness) * snapshot_wall_gradient(snapshot, solid, facet);
    return shape < 0 ? slope / shape : 0;
}
