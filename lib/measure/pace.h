/* How fast a state changes, for the size of its steps. */
#pragma once

#include "state/state.h"

/* The largest |v| / h: a step of 1 / this has a Courant number of 1. */
typedef struct {
    double actual;
    double coarse; /* a cell with fluid at a corner counts as large as it was in the first mesh */
} Crossing;

Crossing crossing_rates(const State *state);

/* The largest difference of the velocity from `other`, over the nodes that are clear of all solids.
 */
double fluid_change(const State *state, const Vector *other);
