/* Solving with a PETSc matrix: by LU factors, or by whatever preconditioner the options name.
 * Complete factors are kept while they serve. All calls are collective. */
#pragma once

#include "solve/petsc_calls.h"
#include "solve/system.h"

typedef struct {
    Mat matrix;
    KSP ksp;
    double *scale; /* of all rows; it stays with the factors that are made from it */
    bool kept;     /* whether the factors are to be used again */
} Assembled;

/* A KSP with the system's prefix and tolerance, for the caller to finish. */
Status create_ksp(const System *system, int most_iterations, KSP *ksp);

/* Solves for the owned rows of the update, where `ksp` has the matrix scaled by `scale` of those
 * rows. */
Status solve_scaled(System *system, KSP ksp, const double *scale, KSPConvergedReason *reason);

/* Sets the owned rows of the update. `assembled` starts as zeros, and is for one layout. */
Status assembled_solve(Assembled *assembled, System *system, KSPConvergedReason *reason);
void assembled_free(Assembled *assembled);
