/* The life of PETSc and MPI in a process. */
#pragma once

#include "base/status.h"

/* Collective. `options` are PETSc's, as on a command line. */
Status session_start(int count, const char *const *options);

/* Collective. Free every system first. Warns of options that nothing used. */
void session_stop(void);
