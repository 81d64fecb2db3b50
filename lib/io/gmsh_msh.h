/* The sections of a .msh file, as the chapter "File formats" of Gmsh's manual lays them out.
 *
 * The Gmsh library does not read these for Pliant: it refuses binary 4.0, merges groups whose
 * elements share an entity, loses a name that is used twice, and runs any FILE.opt as a script. */
#pragma once

#include "io/file.h"
#include "io/gmsh_scanner.h"

typedef struct {
    int dimension, tag;
    int parent;    /* the entity that this is a piece of, or its own tag; NONE for a cut */
    int partition; /* 0 if the mesh has none */
    Physicals physicals;
} Entity;

typedef struct {
    Scanner scanner;
    Draft *draft;
    int version; /* in tenths: 10, 22, 40, 41 */
    int entity_count;
    Entity *entities;
    int partition_count;
    bool has_elements; /* the section, even if it is empty */
} MshFile;

/* Fails only if the bytes, which a zero follows, are a mesh that claims more than it can hold. */
Status msh_check_counts(Bytes bytes);

/* Each reads from after a section's first line to before its last. A number that cannot be read
 * shows in the scanner, and not in the status. */
Status msh2_read_nodes(MshFile *file);
Status msh2_read_parametric_nodes(MshFile *file);
Status msh2_read_elements(MshFile *file);
Status msh4_read_entities(MshFile *file);
Status msh4_read_partitioned_entities(MshFile *file);
Status msh4_read_nodes(MshFile *file);
Status msh4_read_elements(MshFile *file);
