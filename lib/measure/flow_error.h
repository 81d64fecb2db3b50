/* How small the velocity needs each cell to be.
 *
 * Linear elements miss h^2 times the velocity's second derivative, which shows in the jumps of its
 * gradient. A cell's error is the L2 norm of that, and so falls as h^3. The fewest cells for a
 * given error in all have the same error each. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    double error;      /* that a cell may have, as a velocity times a length */
    double least_size; /* no cell this small is to be refined */
    double most_cells; /* if more are wanted, all sizes grow alike */
    bool interior;     /* leaves out the cells that touch the boundary */
} FlowGoal;

/* Sets the size wanted of each cell. It is at least half the present one, since a field says little
 * about a mesh much finer than its own. */
void flow_sizes(const Mesh *mesh, const Vector *velocity, FlowGoal goal, double *sizes);
