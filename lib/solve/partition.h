/* Sharing a mesh's nodes out among the ranks. The result depends only on the mesh. */
#pragma once

#include "mesh/mesh.h"

/* Lists the nodes in `order`, part by part. Part p runs from `starts[p]` up to `starts[p + 1]`. */
Status partition_mesh(const Mesh *mesh, int part_count, int *order, int *starts);

/* The same with a part for each rank. This rank's nodes are from `first` up to `end`. */
Status partition_nodes(const Mesh *mesh, int *order, int *first, int *end);
