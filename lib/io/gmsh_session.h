/* The Gmsh library, which holds one model at a time and reports most faults only in its log. */
#pragma once

#include <gmshc.h>

#include "base/memory.h"
#include "io/gmsh_draft.h"

/* An array that Gmsh allocated. */
#define FROM_GMSH SCOPED(gmsh_release)

static inline void gmsh_release(void *address_of_pointer)
{
    gmshFree(*(void **)address_of_pointer);
}

void gmsh_start(void);

/* Returns `status`. */
Status gmsh_stop(Status status);

double gmsh_option(const char *name);

/* Fails on the first error in the log, or if `failed`. Passes warnings on, and empties the log. */
Status gmsh_check_log(int failed, Import *import);

/* Whether Gmsh has opened its files through gmsh_files.c. One that is linked with -Bsymbolic does
 * not. */
bool gmsh_reads_decoded_text(void);

/* Fails if a file has been kept from Gmsh since the last call. */
Status gmsh_check_files(void);

/* Fails if the current model's mesh would exhaust the machine. */
Status gmsh_refuse_too_many_cells(DrawingOptions options);

/* Runs a drawing and meshes it, in a Gmsh that has been started. */
Status gmsh_mesh_drawing(const char *path, DrawingOptions options, Import *import);
