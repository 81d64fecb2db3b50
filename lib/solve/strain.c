#include "base/memory.h"
#include "physics/cells.h"
#include "solve/solves.h"

System strain_system(void)
{
    return (System){.name = "strain",
                    .width = STRAIN_UNKNOWNS,
                    .preconditioner = PRECONDITION_SWEEP,
                    .tolerance = 1e-3};
}

Status solve_strain(System *system, const Model *model, State *state)
{
    const Mesh *mesh = state->mesh;
    SCOPED(snapshot_free) Snapshot snapshot = {0};
    TRY(snapshot_take(state, model, &snapshot));
    for (int solid = 0; solid < model->solid_count; solid++) {
        TRY(system_clear(system, mesh, &mesh->whole, 1));
        for (const Stencil *at = system_stencils(system, 0); at < system_stencils(system, 1);
             at++) {
            const StrainCell strain = snapshot_strain_cell(&snapshot, solid, at->cell);
            Element element;
            strain_element(&strain, &element);
            system_add(system, STRAIN_UNKNOWNS, at, &element);
        }
        TRY(system_solve(system));
        SCRATCH char *name = solid_field_name(model->solids[solid].name, "B");
        level_subtract(state, name, system_change(system, 0, 0));
    }
    return STATUS_OK;
}
