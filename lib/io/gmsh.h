/* First meshes from the Gmsh SDK. */
#pragma once

#include "mesh/search.h"

/* A box with the boundaries left, right, bottom and top, and cells of about `size`. */
Status gmsh_mesh_box(Box box, double size, Mesh **mesh);

/* Meshes a .geo, or reads a .msh. If `size` is positive, no cell of a .geo is larger. */
Status gmsh_mesh_file(const char *path, double size, Mesh **mesh);

/* Takes the mesh of Gmsh's current model. */
Status gmsh_take_mesh(Mesh **mesh);
