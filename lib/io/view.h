/* A state as ParaView sees it: a VTKHDF group inside the file, and XDMF that points to the same
 * arrays. */
#pragma once

#include <hdf5.h>

#include "state/state.h"

/* Adds the group to a file that already holds the state's fields. */
Status view_write(hid_t file, const State *state);

/* The XDMF <Grid> of the state, once it is saved at `path` relative to the XDMF file. The caller
 * frees it. */
char *view_xdmf_grid(const State *state, const char *path);
