/* What happens where an interface nears the boundary. */
#pragma once

#include <stdbool.h>

#include "physics/material.h"

/* epsilon times the normal derivative of phi on the boundary, and its derivative by phi. */
typedef struct {
    double value, derivative;
} WallSlope;

/* Near either pure phase it is the slope of the equilibrium profile, which lets the profile's tail
 * through. With a derivative of zero, a body would be drawn to its mirror image.
 *
 * At a `barrier` it keeps to that slope until |phi| = 0.6, and then rises to 1.6 times it before it
 * changes sign. Neither phase can then displace the other from a wall, just as no fluid can leave
 * a wall that it does not slip on. */
static inline WallSlope wall_slope(double phi, bool barrier)
{
    if (!barrier) return (WallSlope){-well_slope(phi) / M_SQRT2, -well_curvature(phi) / M_SQRT2};
    const double rounding = 1.0 / 16, mixed = 1 - square(phi);
    const double scale = sqrt((1 + rounding) / (square(phi) + rounding)) / M_SQRT2;
    const double sign = scale * phi, sign_slope = scale * rounding / (square(phi) + rounding);
    const double crest = 2 * square(square(square(larger(mixed, 0))));
    return (WallSlope){sign * mixed * (1 + crest),
                       sign_slope * mixed * (1 + crest) - sign * 2 * phi * (1 + 9 * crest)};
}
