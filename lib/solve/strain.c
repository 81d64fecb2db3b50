#include "base/memory.h"
#include "physics/cells.h"
#include "solve/events.h"
#include "solve/solves.h"
#include "state/reach.h"

System strain_system(void)
{
    return (System){.name = "strain",
                    .width = STRAIN_UNKNOWNS,
                    .preconditioner = PRECONDITION_ILU,
                    .tolerance = LINEAR_TOLERANCE};
}

INLINING static Status assemble(System *system, const Snapshot *snapshot)
{
    TIMED(EVENT_STRAIN_ASSEMBLY);
    const int count = snapshot->model->solid_count;
    SCRATCH Zone *zones = NEW(Zone, count);
    for (int solid = 0; solid < count; solid++)
        zones[solid] = snapshot->solids[solid].strained;
    TRY(system_clear(system, snapshot->mesh, zones, count));
    for (int solid = 0; solid < count; solid++)
        FOR_STENCILS (stencil, system, solid) {
            system_prefetch(system, STRAIN_UNKNOWNS, stencil);
            const StrainCell strain = snapshot_strain_cell(snapshot, solid, stencil->cell);
            Element element;
            strain_element(&strain, &element);
            system_add(system, STRAIN_UNKNOWNS, stencil, &element);
        }
    return STATUS_OK;
}

static Status solve(System *system)
{
    TIMED(EVENT_STRAIN_LINEAR);
    return system_solve(system);
}

Status solve_strain(System *system, const Model *model, State *state)
{
    if (model->solid_count == 0) return STATUS_OK;
    SCOPED(snapshot_free) Snapshot snapshot = {0};
    TRY(snapshot_take(state, model, &snapshot));
    snapshot_add_strained_zones(&snapshot);
    TRY(assemble(system, &snapshot));
    TRY(solve(system));
    for (int solid = 0; solid < model->solid_count; solid++) {
        SCRATCH char *name = solid_field_name(model->solids[solid].name, "B");
        level_subtract(state, name, system_change(system, solid, 0));
        reach_clear_beyond(state->mesh, &snapshot.solids[solid].strained, (double[]){1, 0, 1},
                           STRAIN_UNKNOWNS, state_values(state, name));
    }
    return STATUS_OK;
}
