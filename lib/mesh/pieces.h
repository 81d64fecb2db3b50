/* The separate bodies of one phase field. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    const Zone *zone; /* borrowed: it holds every cell with a positive corner */
    int count;
    int *of_node; /* the nearest piece, by edges in the zone; NONE if none leads to one */
} Pieces;

/* The connected parts of the nodes where either field is positive. Given a phi before and after a
 * step, bodies that merge or split in that step are one piece. */
Pieces pieces_find(const Mesh *mesh, const Zone *zone, const double *phi, const double *other_phi);
void pieces_free(Pieces *pieces);

/* Sets the area of phi > 0 in each piece, with cells cut exactly. */
void pieces_measure(const Mesh *mesh, const Pieces *pieces, const double *phi, double *areas);
