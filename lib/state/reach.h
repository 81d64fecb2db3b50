/* Where a solid's fields differ from those of pure fluid, which has phi = -1 and B = I. */
#pragma once

#include "mesh/zone.h"

/* Whether phi is further from -1 than the profile's tail at about five times its thickness. */
static inline bool phi_is_felt(double phi)
{
    return fabs(phi + 1) > 2e-3;
}

/* Whether a surface that has come this much nearer would arrive in twice that time again. The
 * ratio (1 + phi) / (1 - phi) grows exponentially along the profile. */
static inline bool phi_is_arriving(double before, double now)
{
    if (now < -0.99 || now <= before) return false;
    const double first = (1 + before) / (1 - before), second = (1 + now) / (1 - now);
    return second * square(second) > square(first);
}

/* The nodes where either field is felt, and two layers more. */
Zone reach_find(const Mesh *mesh, const double *phi, const double *other_phi);

/* Gives the nodes outside the zone the `pure` value, which has this many components. */
void reach_clear_beyond(const Mesh *mesh, const Zone *zone, const double *pure, int components,
                        double *values);
