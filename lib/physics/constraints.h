/* What the boundary conditions hold fixed of each node's velocity. */
#pragma once

#include "mesh/mesh.h"
#include "physics/model.h"

/* Facets that meet at more than about 40 degrees form a corner. Others stand for a curve. */
#define CORNER_COSINE 0.75

/* A velocity v is admissible if v = free v + value. */
typedef struct {
    bool held; /* whether `free` is not the identity */
    Sym free;  /* the projector onto the directions that the node may move in */
    Vector value;
} Constraint;

/* Fills one constraint for each node. */
Status constraints_find(const Mesh *mesh, const Model *model, double time, Constraint *constraints);

void constraints_impose(const Mesh *mesh, const Constraint *constraints, Vector *velocity);
