/* Whether a solid's shape makes it work in bending. */
#pragma once

#include <stdbool.h>

#include "mesh/mesh.h"

/* Whether most of the area of phi > 0 is in pieces that are long and thin, or that stand on a
 * narrow foot. */
bool shape_is_slender(const Mesh *mesh, const double *phi);
