/* From triangles as a mesher gives them to a first mesh. */
#pragma once

#include "mesh/mesh.h"

/* `raw` is unfinished. Its cells may run either way and repeat, its nodes may be unused, and its
 * facets are any labelled edges. The result is ordered for the cache and ready to bisect. It keeps
 * each group that has labels, even one whose curves are not on the boundary. Flat cells, and parts
 * that overlap or are not glued, are refused. */
Status mesh_prepare(const Mesh *raw, Mesh **prepared);
