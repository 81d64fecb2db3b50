/* The PETSc side of a System. All of these are collective. */
#pragma once

#include "solve/system.h"

/* The range of `count` nodes that this rank owns. */
void krylov_share(int count, int *first, int *end);

Status krylov_new(System *system);
void krylov_free(System *system);
