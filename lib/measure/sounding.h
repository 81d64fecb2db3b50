/* Where in a mesh a distance function is below a level, on a finer scale than the cells. The mesh
 * is not refined: triangles that may hold such a place are quartered, and the rest are dropped. */
#pragma once

#include "mesh/mesh.h"

/* It must change no faster than the point moves, or places may be missed. */
typedef struct {
    Status (*call)(void *context, Vector at, double *value);
    void *context;
} DistanceFunction;

typedef struct {
    double level;
    double resolution;     /* no triangle of a smaller radius is quartered */
    double most_triangles; /* nor any, once more than this many are left */
    double least_size;     /* cells of this size or less are left out */
    bool first_only;       /* it ends at the first place found, with no area */
} Sounding;

typedef struct {
    bool found;
    bool possible; /* false if there is surely no such place */
    Vector at;
    double area; /* an estimate, for a positive level and a function that is never negative */
} Depths;

Status sounding_take(const Mesh *mesh, DistanceFunction distance, Sounding sounding,
                     Depths *depths);
