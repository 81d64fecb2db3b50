/* The lines where a linear phi is 0, in order. They run with phi > 0 on their left. */
#pragma once

#include "mesh/mesh.h"

/* Whether a line crosses the cell. If so it comes in over edges[0], and leaves over edges[1]. */
bool contour_crosses(const Mesh *mesh, const double *phi, int cell, Pair edges);

/* Where a line crosses the edge. */
Vector contour_point(const Mesh *mesh, const double *phi, int edge);

typedef struct {
    int first, count; /* of the points */
    bool closed;      /* the first point follows the last; or else both are on the boundary */
} Contour;

typedef struct {
    int count;
    Contour *lines; /* the open ones first */
    Vector *points; /* no two in turn are equal */
} Contours;

Contours contours_find(const Mesh *mesh, const double *phi);
void contours_free(Contours *contours);
