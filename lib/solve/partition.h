/* Sharing a mesh's nodes out among the ranks. */
#pragma once

#include "mesh/mesh.h"

/* Collective. Lists the nodes in `order`, rank by rank. This rank's are from `first` up to `end`.
 */
Status partition_nodes(const Mesh *mesh, int *order, int *first, int *end);
