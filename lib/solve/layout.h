/* The rows, columns and stencils of a System. */
#pragma once

#include "solve/system.h"

/* Whether the system is laid out for just these zones. */
bool layout_fits(const System *system, const Mesh *mesh, const Zone *zones, int count);

/* Collective. Sets the layout of a system that has none. */
Status layout_new(System *system, const Mesh *mesh, const Zone *zones, int count);
void layout_free(System *system);

/* Where the block of an owned row lies in `columns`. */
static inline int layout_slot(const System *system, int row, int column)
{
    int slot = system->row_start[row - system->first];
    while (system->columns[slot] != column)
        slot++;
    return slot;
}
