/* Newest-vertex bisection and its inverse.
 *
 * Bisecting the cell (c, a, b) at the midpoint p of its edge a-b gives (p, c, a) and (p, b, c). */
#pragma once

#include "mesh/mesh.h"

/* A new mesh, with how to carry values to it: each of its nodes and cells takes the mean of two
 * old ones, which are often the same one. */
typedef struct {
    Mesh *mesh; /* NULL if nothing changed */
    Pair *node_sources, *cell_sources;
} Remesh;

void remesh_free(Remesh *remesh);

/* Bisects each cell with a positive mark, and the fewest others that leave no hanging node. */
Status mesh_refine(const Mesh *mesh, const double *marks, Remesh *remesh);

/* Undoes each bisection whose children are all unrefined and have negative marks. */
Status mesh_coarsen(const Mesh *mesh, const double *marks, Remesh *remesh);
