/* From triangles as a mesher gives them to a first mesh. */
#pragma once

#include "mesh/mesh.h"

/* `raw` is unfinished. Its cells may run either way and repeat, its nodes may be unused, and its
 * facets are any labelled edges. The result is ordered for the cache and ready to bisect, and keeps
 * the groups that have a cell or a boundary facet. Overlapping or unglued parts are refused. */
Status mesh_prepare(const Mesh *raw, Mesh **prepared);
