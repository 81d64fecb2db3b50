/* Where something is at its worst, for messages. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    double value;
    Vector at;
} Peak;

/* The node where `values` less `base`, which may be NULL, is longest, or the first with NaN. */
Peak locate_longest(const Mesh *mesh, const Vector *values, const Vector *base);

/* How deep the deepest node lies in phi > 0, in thicknesses, if the profile is in equilibrium. */
Peak locate_deepest(const Mesh *mesh, const double *phi);

/* The size of the largest cell that phi = 0 passes through, or 0 if it passes through none. */
Peak locate_coarsest_cut(const Mesh *mesh, const double *phi);
