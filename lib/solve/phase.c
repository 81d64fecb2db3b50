#include "base/memory.h"
#include "physics/snapshot.h"
#include "solve/solves.h"
#include "state/transfer.h"

System phase_system(void)
{
    return (System){.name = "phase", .width = 1, .preconditioner = PRECONDITION_ILU};
}

/* Sets the element of the cell behind a facet to the flux out through it. False for a wall. */
static bool facet_element(const Snapshot *snapshot, const double *phi, int facet, Element *element)
{
    const Mesh *mesh = snapshot->mesh;
    if (!condition_is_permeable(model_condition(snapshot->model, mesh->facet_labels[facet])))
        return false;
    const int cell = mesh_facet_cell(mesh, facet), *nodes = mesh->facets[facet];
    const Vector *velocity = (const Vector *)snapshot->velocity.value;
    double outflow[FACET_NODES][FACET_NODES];
    phase_outflow((Vector[]){velocity[nodes[0]], velocity[nodes[1]]}, mesh_normal(mesh, nodes),
                  outflow);
    *element = (Element){0};
    for (int i = 0; i < FACET_NODES; i++)
        for (int j = 0; j < FACET_NODES; j++) {
            const int a = mesh_corner(mesh, cell, nodes[i]), b = mesh_corner(mesh, cell, nodes[j]);
            element->residual[a][0] += outflow[i][j] * (phi[nodes[j]] + 1);
            element->jacobian[a][b][0][0] = outflow[i][j];
        }
    return true;
}

static void assemble(System *system, const Snapshot *snapshot, int solid)
{
    const Mesh *mesh = snapshot->mesh;
    const double beta = snapshot_multiplier(snapshot, solid);
    Element element;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (!system_needs(system, mesh, cell)) continue;
        const PhaseCell phase = snapshot_phase_cell(snapshot, solid, beta, cell);
        const PhaseStabilisation stabilisation = phase_stabilisation(&phase);
        phase_element(&phase, &stabilisation, &element);
        system_add(system, mesh, cell, &element);
    }
    for (int facet = 0; facet < mesh->facet_count; facet++)
        if (facet_element(snapshot, snapshot->solids[solid].phi.value, facet, &element))
            system_add(system, mesh, mesh_facet_cell(mesh, facet), &element);
}

/* The lagged beta and the inexact solve each leak a little. The remedy acts as a change of beta
 * would: it makes the integral of the rate, c0 phi - h, cancel the flux through the boundary. */
static void balance_update(System *system, const Snapshot *snapshot, int solid)
{
    const Mesh *mesh = snapshot->mesh;
    const Level *level = &snapshot->solids[solid].phi;
    SCRATCH double *phi = NEW(double, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        phi[node] = level->value[node] - system->update[node];
    double outflow = 0;
    Element element;
    for (int facet = 0; facet < mesh->facet_count; facet++)
        if (facet_element(snapshot, phi, facet, &element))
            outflow += element.residual[0][0] + element.residual[1][0] + element.residual[2][0];
    restore_integral(mesh, phi, phi, (mesh_integral(mesh, level->history) - outflow) / level->c0);
    for (int node = 0; node < mesh->node_count; node++)
        system->update[node] = level->value[node] - phi[node];
}

Status solve_phase(System *system, const Model *model, State *state)
{
    SCOPED(snapshot_free) Snapshot snapshot = {0};
    TRY(snapshot_take(state, model, &snapshot));
    for (int solid = 0; solid < model->solid_count; solid++) {
        TRY(system_clear(system, state->mesh));
        assemble(system, &snapshot, solid);
        TRY(system_solve(system));
        balance_update(system, &snapshot, solid);
        SCRATCH char *name = solid_field_name(model->solids[solid].name, "phi");
        level_subtract(state, name, system->update, 1);
    }
    return STATUS_OK;
}
