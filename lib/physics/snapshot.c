#include "physics/snapshot.h"

#include "base/memory.h"

static Status take_level(const State *state, const char *name, Level *level)
{
    if (!state_field(state, name))
        return FAIL(STATUS_BAD_INPUT,
                    "the state has no /%s; init-fields makes the fields of a case", name);
    *level = level_new(state, name);
    return STATUS_OK;
}

static Status take_solid(const State *state, const Model *model, int index, SolidSnapshot *solid)
{
    SCRATCH char *phi = solid_field_name(model->solids[index].name, "phi");
    SCRATCH char *b = solid_field_name(model->solids[index].name, "B");
    TRY(take_level(state, phi, &solid->phi));
    TRY(take_level(state, b, &solid->b));
    solid->weight = NEW(double, state->mesh->node_count);
    solid->relaxation = NEW(double, state->mesh->node_count);
    for (int node = 0; node < state->mesh->node_count; node++) {
        solid->weight[node] = solid_weight(solid->phi.value[node]);
        solid->relaxation[node] = relaxation_rate(model->relaxation, solid->weight[node]);
    }
    return STATUS_OK;
}

/* Where touching solids add up to more than one, they share the node and leave no fluid. */
static void mix_materials(Snapshot *snapshot, int node)
{
    const Model *model = snapshot->model;
    double fractions = 0, weights = 0, density = 0, viscosity = 0;
    for (int s = 0; s < model->solid_count; s++) {
        const double fraction = solid_fraction(snapshot->solids[s].phi.value[node]);
        const double weight = snapshot->solids[s].weight[node];
        fractions += fraction, weights += weight;
        density += fraction * (model->solids[s].material.density - model->fluid.density);
        viscosity += weight * (model->solids[s].material.viscosity - model->fluid.viscosity);
    }
    snapshot->density[node] = model->fluid.density + density / larger(fractions, 1);
    snapshot->viscosity[node] = model->fluid.viscosity + viscosity / larger(weights, 1);
}

Status snapshot_take(const State *state, const Model *model, Snapshot *snapshot)
{
    const int nodes = state->mesh->node_count;
    *snapshot = (Snapshot){
        .mesh = state->mesh,
        .model = model,
        .scheme = scheme_of(state),
        .time = level_time(state),
        .solids = NEW(SolidSnapshot, model->solid_count),
        .density = NEW(double, nodes),
        .viscosity = NEW(double, nodes),
        .fine_velocity = (const Vector *)state_values(state, FINE_VELOCITY),
        .fine_compliance = state_values(state, FINE_COMPLIANCE),
    };
    TRY(take_level(state, VELOCITY, &snapshot->velocity));
    TRY(take_level(state, PRESSURE, &snapshot->pressure));
    for (int s = 0; s < model->solid_count; s++)
        TRY(take_solid(state, model, s, &snapshot->solids[s]));
    for (int node = 0; node < nodes; node++)
        mix_materials(snapshot, node);
    return STATUS_OK;
}

void snapshot_free(Snapshot *snapshot)
{
    for (int s = 0; snapshot->solids && s < snapshot->model->solid_count; s++) {
        level_free(&snapshot->solids[s].phi);
        level_free(&snapshot->solids[s].b);
        free(snapshot->solids[s].weight);
        free(snapshot->solids[s].relaxation);
    }
    level_free(&snapshot->velocity);
    level_free(&snapshot->pressure);
    free(snapshot->solids);
    free(snapshot->density);
    free(snapshot->viscosity);
    free(snapshot->body_force);
}

Status snapshot_add_forces(Snapshot *snapshot)
{
    const Mesh *mesh = snapshot->mesh;
    RESIZE(snapshot->body_force, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        TRY(source_evaluate(&snapshot->model->body_force, mesh->points[node], snapshot->time,
                            &snapshot->body_force[node]));
    return STATUS_OK;
}

double snapshot_wall_gradient(const Snapshot *snapshot, int solid, int facet)
{
    const Model *model = snapshot->model;
    const int *nodes = snapshot->mesh->facets[facet];
    const double barrier =
        condition_barrier(model_condition(model, snapshot->mesh->facet_labels[facet]));
    double slopes = 0;
    for (int end = 0; end < FACET_NODES; end++)
        slopes += wall_slope(clamp(snapshot->solids[solid].phi.value[nodes[end]], -1, 1), barrier);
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

FlowCell snapshot_flow_cell(const Snapshot *snapshot, int cell)
{
    const Mesh *mesh = snapshot->mesh;
    const Model *model = snapshot->model;
    FlowCell flow = {
        .simplex = &mesh->simplices[cell],
        .dt = snapshot->scheme.dt,
        .c0 = snapshot->velocity.c0,
        .stiff_time = snapshot->scheme.dt > 0 ? 1 / scheme_c0(snapshot->scheme) : 0,
        .density = scalar_mean((double[])AT_CORNERS(mesh, cell, snapshot->density)),
        .viscosity = scalar_mean((double[])AT_CORNERS(mesh, cell, snapshot->viscosity)),
        .convection = model->convection,
        .velocity = AT_CORNERS(mesh, cell, (const Vector *)snapshot->velocity.value),
        .source = AT_CORNERS(mesh, cell, (const Vector *)snapshot->velocity.history),
        .pressure = AT_CORNERS(mesh, cell, snapshot->pressure.value),
    };
    for (int a = 0; a < CELL_NODES; a++) {
        flow.source[a] = vector_add(flow.source[a], model->gravity);
        if (snapshot->body_force)
            flow.source[a] = vector_step(flow.source[a], 1 / flow.density,
                                         snapshot->body_force[mesh->cells[cell][a]]);
    }
    for (int s = 0; s < model->solid_count; s++) {
        const SolidSnapshot *solid = &snapshot->solids[s];
        const double weight[] = AT_CORNERS(mesh, cell, solid->weight);
        if (scalar_mean(weight) == 0) continue;
        flow_add_solid(&flow, &model->solids[s].material, weight,
                       (double[])AT_CORNERS(mesh, cell, solid->relaxation),
                       (Sym[])AT_CORNERS(mesh, cell, (const Sym *)solid->b.value),
                       (Sym[])AT_CORNERS(mesh, cell, (const Sym *)solid->b.history));
    }
    return flow;
}

StrainCell snapshot_strain_cell(const Snapshot *snapshot, int solid, int cell)
{
    const Mesh *mesh = snapshot->mesh;
    const SolidSnapshot *fields = &snapshot->solids[solid];
    StrainCell strain = {
        .simplex = &mesh->simplices[cell],
        .dt = snapshot->scheme.dt,
        .c0 = fields->b.c0,
        .velocity = AT_CORNERS(mesh, cell, (const Vector *)snapshot->velocity.value),
        .relaxation = AT_CORNERS(mesh, cell, fields->relaxation),
        .b = AT_CORNERS(mesh, cell, (const Sym *)fields->b.value),
        .history = AT_CORNERS(mesh, cell, (const Sym *)fields->b.history),
    };
    strain.lagged_b = sym_mean(strain.b);
    if (snapshot->fine_velocity && snapshot->fine_compliance) {
        const double weight = scalar_mean((double[])AT_CORNERS(mesh, cell, fields->weight));
        const double stiffness = material_stiffness(&snapshot->model->solids[solid].material);
        strain.fine_flux = vector_scale(weight, snapshot->fine_velocity[cell]);
        strain.fine_yield = square(weight) * stiffness * snapshot->fine_compliance[cell];
    }
    return strain;
}

PhaseCell snapshot_phase_cell(const Snapshot *snapshot, int solid, double beta, int cell)
{
    const Mesh *mesh = snapshot->mesh;
    const Level *phi = &snapshot->solids[solid].phi;
    PhaseCell phase = {
        .simplex = &mesh->simplices[cell],
        .dt = snapshot->scheme.dt,
        .c0 = phi->c0,
        .thickness = snapshot->model->thickness,
        .mobility = snapshot->model->mobility,
        .beta = beta,
        .velocity = AT_CORNERS(mesh, cell, (const Vector *)snapshot->velocity.value),
        .phi = AT_CORNERS(mesh, cell, phi->value),
        .history = AT_CORNERS(mesh, cell, phi->history),
    };
    for (int a = 0; snapshot->fine_velocity && a < CELL_NODES; a++)
        phase.velocity[a] = vector_add(phase.velocity[a], snapshot->fine_velocity[cell]);
    return phase;
}
