/* Where a solid's fields differ from those of pure fluid, which has phi = -1 and B = I. */
#pragma once

#include "mesh/zone.h"

/* Whether phi is further from -1 than the profile's tail at about five times its thickness. */
static inline bool phi_is_felt(double phi)
{
    return fabs(phi + 1) > 2e-3;
}

/* The nodes where either field is felt, and two layers more. */
Zone reach_find(const Mesh *mesh, const double *phi, const double *other_phi);

/* Gives the nodes outside the zone the `pure` value, which has this many components. */
void reach_clear_beyond(const Mesh *mesh, const Zone *zone, const double *pure, int components,
                        double *values);
