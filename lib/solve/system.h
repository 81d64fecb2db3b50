/* A sparse Newton system with one block row for each node, and its Krylov solver.
 *
 * Every rank holds the whole state, and assembles the rows of a contiguous range of nodes. Calls
 * marked "collective" must be made by all ranks together. No PETSc type leaves this folder. */
#pragma once

#include "mesh/mesh.h"
#include "physics/element.h"

/* Complete factors, incomplete ones, or a symmetric Gauss-Seidel sweep. Only complete factors are
 * kept from solve to solve: the others stop serving as soon as an interface moves. */
typedef enum { PRECONDITION_LU, PRECONDITION_ILU, PRECONDITION_SWEEP } Preconditioner;

typedef struct {
    const char *name; /* which prefixes its PETSc options */
    int width;        /* unknowns for each node */
    Preconditioner preconditioner;

    long revision;                        /* of the mesh that the rest is laid out for */
    int node_count, first, end;           /* this rank owns the nodes from `first` up to `end` */
    int *row_start, *columns;             /* of the owned rows */
    int (*slots)[CELL_NODES][CELL_NODES]; /* where each cell's blocks lie in `columns` */
    double *blocks, *residual;            /* of the owned rows */
    double *update;                       /* of all nodes: the solution of the last solve */
    struct Krylov *krylov;
} System;

/* Collective. Lays the system out for `mesh`, unless it already is, and sets it to zero. */
Status system_clear(System *system, const Mesh *mesh);

/* Collective. Leaves the name, width and preconditioner, so that the system can be used again. */
void system_free(System *system);

static inline bool system_owns(const System *system, int node)
{
    return node >= system->first && node < system->end;
}

static inline bool system_needs(const System *system, const Mesh *mesh, int cell)
{
    const int *nodes = mesh->cells[cell];
    return system_owns(system, nodes[0]) || system_owns(system, nodes[1]) ||
           system_owns(system, nodes[2]);
}

/* Adds the owned rows of a cell's element. */
void system_add(System *system, const Mesh *mesh, int cell, const Element *element);

/* Keeps the updates of the nodes with `held` set within the range of their projectors, which are
 * width by width. The current iterate must already satisfy the constraints. */
typedef double Projector[MAX_UNKNOWNS][MAX_UNKNOWNS];
void system_constrain(System *system, const bool *held, Projector *projectors);

/* Collective. Solves Jacobian update = residual, and gives every rank the whole update. */
Status system_solve(System *system);

/* Makes the next solve start from new factors, as the first of a process would. */
void system_forget(System *system);
