/* The size of a field, and of its change. */
#pragma once

#include "base/tensor.h"

typedef struct {
    double absolute; /* a root mean square */
    double relative; /* to that of B */
} StrainChange;

/* How far B is from `other`, over those of `count` nodes that have phi > 0. */
StrainChange strain_change(const double *phi, const Sym *b, const Sym *other, int count);

typedef struct {
    double squares; /* summed over all rows */
    double largest; /* the greatest length of a row */
} Norms;

/* Of `values` less `base`, which may be NULL. */
Norms measure_norms(const double *values, const double *base, int rows, int components);
