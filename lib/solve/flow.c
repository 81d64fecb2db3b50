#include "base/memory.h"
#include "physics/cells.h"
#include "physics/constraints.h"
#include "physics/outlet.h"
#include "solve/solves.h"

/* A connected part of the mesh. If it is closed, no boundary gives the level of its pressure. */
typedef struct {
    bool open;
    int pin; /* the node whose pressure the update leaves alone */
    double area, outflow;
} Basin;

typedef struct {
    int *of_node;
    Basin *basins;
} Basins;

System flow_system(void)
{
    return (System){.name = "flow",
                    .width = FLOW_UNKNOWNS,
                    .preconditioner = PRECONDITION_LU,
                    .tolerance = 1e-3};
}

static void basins_free(Basins *basins)
{
    free(basins->of_node);
    free(basins->basins);
}

static Basins find_basins(const Snapshot *snapshot)
{
    const Mesh *mesh = snapshot->mesh;
    const Vector *velocity = (const Vector *)snapshot->velocity.value;
    Basins found = {NEW(int, mesh->node_count), NULL};
    found.basins = NEW(Basin, mesh_components(mesh, found.of_node));
    for (int node = mesh->node_count - 1; node >= 0; node--) {
        found.basins[found.of_node[node]].area += mesh->node_areas[node];
        found.basins[found.of_node[node]].pin = node;
    }
    for (int facet = 0; facet < mesh->facet_count; facet++) {
        const int *nodes = mesh->facets[facet];
        Basin *basin = &found.basins[found.of_node[nodes[0]]];
        basin->open |=
            condition_is_natural(model_condition(snapshot->model, mesh->facet_labels[facet]));
        basin->outflow += vector_dot(vector_midpoint(velocity[nodes[0]], velocity[nodes[1]]),
                                     mesh_normal(mesh, nodes));
    }
    return found;
}

static void assemble_cells(System *system, const Snapshot *snapshot)
{
    for (const Stencil *at = system_stencils(system, 0); at < system_stencils(system, 1); at++) {
        const FlowCell flow = snapshot_flow_cell(snapshot, at->cell);
        const FlowStabilisation stabilisation = flow_stabilisation(&flow);
        Element element;
        flow_residual(&flow, &stabilisation, &element);
        flow_jacobian(&flow, &stabilisation, &element);
        system_add(system, FLOW_UNKNOWNS, at, &element);
    }
}

/* Every rank evaluates every facet, so that a case's function fails on all or on none. */
static Status assemble_facet(System *system, const Snapshot *snapshot,
                             const double *outlet_pressure, int index)
{
    const Mesh *mesh = snapshot->mesh;
    const Condition *condition = model_condition(snapshot->model, mesh->facet_labels[index]);
    if (condition_is_barrier(condition)) return STATUS_OK;

    const int cell = mesh_facet_cell(mesh, index), *nodes = mesh->facets[index];
    FlowFacet facet = {.normal = mesh_normal(mesh, nodes),
                       .developed = condition->kind != CONDITION_TRACTION};
    /* Where the case gives the pressure, fluid may enter straight without losing any of it. */
    if (condition->kind == CONDITION_OUTFLOW) facet.damped = sym_identity();
    if (condition->kind == CONDITION_PRESSURE) facet.damped = sym_tangential(facet.normal);
    for (int end = 0; end < FACET_NODES; end++) {
        Vector given;
        TRY(source_evaluate(&condition->value, mesh->points[nodes[end]], snapshot->time, &given));
        if (condition->kind == CONDITION_OUTFLOW) given.x = outlet_pressure[nodes[end]];
        facet.corners[end] = mesh_corner(mesh, cell, nodes[end]);
        facet.traction[end] = facet.developed
                                  ? vector_scale(-given.x / vector_norm(facet.normal), facet.normal)
                                  : given;
    }
    const FlowCell flow = snapshot_flow_cell(snapshot, cell);
    Element element = {0};
    if (condition->kind == CONDITION_SLIP)
        flow_add_wall_pressure(&flow, &facet, &element);
    else
        flow_add_facet(&flow, &facet, &element);
    const Stencil stencil = system_find_stencil(system, 0, cell);
    system_add(system, FLOW_UNKNOWNS, &stencil, &element);
    return STATUS_OK;
}

static void constrain(System *system, const Constraint *constraints, const Basins *basins)
{
    const Mesh *mesh = system->mesh;
    for (int node = 0; node < mesh->node_count; node++) {
        const Basin *basin = &basins->basins[basins->of_node[node]];
        const int row = system_row(system, 0, node);
        /* Interpolated boundary velocities seldom balance exactly. Left alone, the whole excess
         * would pour through the pinned node. */
        if (!basin->open && system_owns(system, row))
            system->residual[(row - system->first) * FLOW_UNKNOWNS + PRESSURE_UNKNOWN] -=
                basin->outflow * mesh->node_areas[node] / basin->area;

        const bool pinned = !basin->open && basin->pin == node;
        const Sym free = constraints[node].free;
        if (constraints[node].held || pinned)
            system_constrain(system, node,
                             (Projector){{free.xx, free.xy}, {free.xy, free.yy}, {0, 0, !pinned}});
    }
}

static void centre_pressure(const Mesh *mesh, const Basins *basins, double *pressure)
{
    SCRATCH double *integral = NEW(double, mesh->node_count); /* by basin */
    for (int node = 0; node < mesh->node_count; node++)
        integral[basins->of_node[node]] += mesh->node_areas[node] * pressure[node];
    for (int node = 0; node < mesh->node_count; node++) {
        const Basin *basin = &basins->basins[basins->of_node[node]];
        if (!basin->open) pressure[node] -= integral[basins->of_node[node]] / basin->area;
    }
}

/* Moves the snapshot as the state moved, but keeps the tau that the system was assembled with:
 * only that one makes v + v' divergence-free. */
static void record_fine_scales(const System *system, const Snapshot *snapshot, State *state)
{
    const Mesh *mesh = snapshot->mesh;
    Vector *fine_velocity = (Vector *)state_reset(state, FINE_VELOCITY, DIMENSION);
    double *compliance = state_reset(state, FINE_COMPLIANCE, 1);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        FlowCell flow = snapshot_flow_cell(snapshot, cell);
        const FlowStabilisation stabilisation = flow_stabilisation(&flow);
        for (int a = 0; a < CELL_NODES; a++) {
            const double *update = system_update(system, 0, mesh->cells[cell][a]);
            flow.velocity[a] = vector_sub(flow.velocity[a], (Vector){update[0], update[1]});
            flow.pressure[a] -= update[PRESSURE_UNKNOWN];
        }
        fine_velocity[cell] = flow_fine_velocity(&flow, &stabilisation);
        compliance[cell] = stabilisation.tau_m / flow.density;
    }
}

Status solve_flow(System *system, const Model *model, State *state)
{
    const Mesh *mesh = state->mesh;
    Vector *velocity = (Vector *)state_values(state, VELOCITY);
    SCRATCH Constraint *constraints = NEW(Constraint, mesh->node_count);
    TRY(constraints_find(mesh, model, state->time, constraints));
    constraints_impose(mesh, constraints, velocity);

    SCOPED(snapshot_free) Snapshot snapshot = {0};
    TRY(snapshot_take(state, model, &snapshot));
    TRY(snapshot_add_forces(&snapshot));
    SCOPED(basins_free) Basins basins = find_basins(&snapshot);
    TRY(system_clear(system, mesh, &mesh->whole, 1));
    assemble_cells(system, &snapshot);
    SCRATCH double *outlet_pressure = outlet_pressures(mesh, model);
    for (int facet = 0; facet < mesh->facet_count; facet++)
        TRY(assemble_facet(system, &snapshot, outlet_pressure, facet));
    constrain(system, constraints, &basins);
    TRY(system_solve(system));

    level_subtract(state, VELOCITY, system_change(system, 0, 0));
    level_subtract(state, PRESSURE, system_change(system, 0, PRESSURE_UNKNOWN));
    constraints_impose(mesh, constraints, velocity); /* an inexact solve bends slip a little */
    centre_pressure(mesh, &basins, state_values(state, PRESSURE));
    record_fine_scales(system, &snapshot, state);
    return STATUS_OK;
}
