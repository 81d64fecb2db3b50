/* Carrying a state to a refined or coarsened mesh. */
#pragma once

#include "state/state.h"

/* Refines the cells whose MARKS are positive, unless that gives more than `max_cells`. Every field
 * is interpolated, which changes none of them. */
Status state_refine(State *state, double max_cells);

/* What coarsening keeps. */
typedef struct {
    bool mass, area; /* of each phi: its integral with that of its rate, and where it is positive */
    bool momentum;   /* the integral of the velocity */
} Conserved;

/* Coarsens where MARKS are negative. Remaining nodes keep their values, but for `conserved`. */
Status state_coarsen(State *state, Conserved conserved);
