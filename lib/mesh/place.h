/* Saying where something is in a mesh, which need not be finished. */
#pragma once

#include "mesh/search.h"

typedef struct {
    char text[160];
} Phrase;

/* Leaves out the nodes that no cell uses. There must be a cell. */
Box box_around_cells(const Mesh *mesh);

/* The power of ten to round coordinates to: about a millionth of the mesh, wherever that lies. */
double place_resolution(const Mesh *mesh);

/* Such as: (0.25, 1) */
Phrase place_of(const Mesh *mesh, Vector point);

/* Such as: surface 2 ("disc") */
Phrase surface_of(const Mesh *mesh, int cell);

static inline Box box_including(Box box, Vector point)
{
    return box_around((Vector[]){box.low, box.high, point}, 3);
}

/* The angle at `corner` between the directions to `a` and `b`, from 0 to pi. */
static inline double corner_angle(Vector corner, Vector a, Vector b)
{
    const Vector u = vector_sub(a, corner), v = vector_sub(b, corner);
    return atan2(fabs(vector_cross(u, v)), vector_dot(u, v));
}
