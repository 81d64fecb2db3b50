/* What the flow carries of a solid across the domain's boundary. */
#pragma once

#include "mesh/mesh.h"

/* The integral of v . n over the part of the boundary where phi > 0: the area that leaves in unit
 * time, less that which enters. */
double crossing_rate(const Mesh *mesh, const double *phi, const Vector *velocity);
