/* Measures of a first mesh, for a person who is about to write a case for it. */
#pragma once

#include "mesh/search.h"

/* Some facets or cells: how many, their length or area, and, if there are any, where. */
typedef struct {
    int count;
    double measure;
    Box box;
} Extent;

/* The cells or boundary facets of `group`. With NULL, those of that dimension in no group. */
Extent survey_group(const Mesh *mesh, int dimension, const Group *group);

/* For each group of `raw`, its facets that lie inside `mesh`, and those that lie outside. */
void survey_stray_curves(const Mesh *mesh, const Mesh *raw, Extent *inside, Extent *outside);

/* The closed loops of the boundary, each with the area that it encloses: positive for an island,
 * and negative for a hole. Returns their count; `loops` needs room for one for each facet. */
int survey_loops(const Mesh *mesh, Extent *loops);

typedef struct {
    double value;
    Vector at;
} Extreme;

/* Angles are in degrees, and sizes are those of simplex_size. */
typedef struct {
    Extreme least_size, largest_size, least_angle, largest_angle;
    int poor_cells; /* with an angle outside the given range */
} Quality;

Quality survey_quality(const Mesh *mesh, double least_good_angle, double largest_good_angle);
