/* Where the parts of a mesh meet other than along a shared edge. Gmsh does not look for this. */
#pragma once

#include "mesh/mesh.h"

/* As mesh_finish_with_boundary, for a mesh that has its simplices already. Refuses parts that
 * overlap, or that touch along a line without sharing its nodes. */
Status mesh_finish_in_one_layer(Mesh *mesh);

/* The same refusals of a finished mesh, without the advice on drawings. */
Status mesh_check_one_layer(const Mesh *mesh);

/* A node where the boundary touches itself at a single point, or NONE. */
int mesh_find_pinch(const Mesh *mesh);
