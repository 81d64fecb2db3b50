/* Carrying a state to a refined or coarsened mesh. */
#pragma once

#include "state/state.h"

/* Refines the cells whose MARKS are positive, unless that gives more than `max_cells`. Every field
 * is interpolated, which changes none of them. */
Status state_refine(State *state, double max_cells);

/* Coarsens where MARKS are negative. Remaining nodes keep their values, except that each phi, its
 * rate and its previous value keep their integrals. */
Status state_coarsen(State *state);

/* Adds the multiple of 1 - phi^2 to `values` that gives them this integral. For phi itself, that
 * moves the interface along its normal and leaves both phases pure. `values` may be `phi`. */
void restore_integral(const Mesh *mesh, const double *phi, double *values, double integral);
