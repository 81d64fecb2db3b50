#include "base/memory.h"
#include "physics/cells.h"
#include "solve/solves.h"

System strain_system(void)
{
    return (System){
        .name = "strain", .width = STRAIN_UNKNOWNS, .preconditioner = PRECONDITION_SWEEP};
}

Status solve_strain(System *system, const Model *model, State *state)
{
    const Mesh *mesh = state->mesh;
    SCOPED(snapshot_free) Snapshot snapshot = {0};
    TRY(snapshot_take(state, model, &snapshot));
    for (int solid = 0; solid < model->solid_count; solid++) {
        TRY(system_clear(system, mesh));
        for (int cell = 0; cell < mesh->cell_count; cell++) {
            if (!system_needs(system, mesh, cell)) continue;
            const StrainCell strain = snapshot_strain_cell(&snapshot, solid, cell);
            Element element;
            strain_element(&strain, &element);
            system_add(system, mesh, cell, &element);
        }
        TRY(system_solve(system));
        SCRATCH char *name = solid_field_name(model->solids[solid].name, "B");
        level_subtract(state, name, system->update, STRAIN_UNKNOWNS);
    }
    return STATUS_OK;
}
