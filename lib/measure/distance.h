/* How far each cell is from the interfaces. */
#pragma once

#include "mesh/mesh.h"

/* Sets the distance from each centroid to the nearest line phi = 0 of `count` fields. It is right
 * to a small part of a cell, as far as mark_band needs for a band of this width, and is cut off
 * beyond. */
void interface_distance(const Mesh *mesh, const double *const *phis, int count, double width,
                        double *distance);
