/* Coarser grids for multigrid, from the geometry alone.
 *
 * Some nodes are kept, and each of the others joins a kept node near it. Where three such clusters
 * meet, their kept nodes make a coarse triangle. Interpolating in those triangles reproduces linear
 * fields, and so the rigid motions that cost a stiff body nothing. */
#pragma once

#include "base/tensor.h"
#include "solve/graph.h"

/* Corners are kept first, and then the sides, so that a coarse grid fills the domain. */
typedef enum { SITE_INSIDE, SITE_SIDE, SITE_CORNER } Site;

typedef struct {
    Graph edges; /* may join a node to itself */
    Vector *points;
    unsigned char *sites;
} Grid;

void grid_free(Grid *grid);

/* How a fine node takes its value from coarse ones. A node may come again, with no weight. */
enum { PARENTS = 3 };
typedef struct {
    int nodes[PARENTS];
    float weights[PARENTS];
} Parents;

/* The grid of nodes that are over `reach` edges apart, which is 1 or 2. Lists those in `kept`, in
 * order, and sets the parents of every node. */
Grid grid_coarsen(const Grid *grid, int reach, int *kept, Parents *parents);
