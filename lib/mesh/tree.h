/* The check of a refinement tree that came from outside. */
#pragma once

#include "mesh/mesh.h"

/* Fails unless undoing every bisection of this finished mesh leads to a first mesh, which is what
 * coarsening and all that climbs the tree rely on. Nodes may have moved off their midpoints. */
Status mesh_check_tree(const Mesh *mesh);
