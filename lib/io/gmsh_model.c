/* The mesh and the physical groups of Gmsh's current model, as a draft. */
#include "io/gmsh_session.h"

/* With Mesh.ScalingFactor, which Gmsh applies only as it saves. */
static void take_nodes(Draft *draft)
{
    FROM_GMSH size_t *tags = NULL;
    FROM_GMSH double *xyz = NULL;
    FROM_GMSH double *parameters = NULL;
    size_t count = 0, ignored;
    double scale = 1;
    int error;
    gmshOptionGetNumber("Mesh.ScalingFactor", &scale, &error);
    gmshModelMeshGetNodes(&tags, &count, &xyz, &ignored, &parameters, &ignored, -1, -1, 0, 0,
                          &error);
    for (size_t i = 0; i < 3 * count; i++)
        xyz[i] *= scale;
    for (size_t i = 0; i < count; i++)
        draft_add_node(draft, tags[i], &xyz[3 * i]);
}

static Status take_elements(Draft *draft, int type_number, int entity, Physicals groups)
{
    FROM_GMSH size_t *elements = NULL;
    FROM_GMSH size_t *tags = NULL;
    size_t count = 0, ignored;
    int error;
    ElementType type;
    TRY(element_type_find(type_number, &type));
    gmshModelMeshGetElementsByType(type_number, &elements, &count, &tags, &ignored, entity, 0, 1,
                                   &error);
    for (size_t i = 0; i < count; i++)
        TRY(draft_add_element(draft, type, &tags[i * type.nodes], entity, groups));
    return STATUS_OK;
}

static Status take_entity(Draft *draft, int dimension, int entity)
{
    FROM_GMSH int *types = NULL;
    FROM_GMSH int *groups = NULL;
    size_t type_count = 0, group_count = 0;
    int error;
    gmshModelGetPhysicalGroupsForEntity(dimension, entity, &groups, &group_count, &error);
    gmshModelMeshGetElementTypes(&types, &type_count, dimension, entity, &error);
    for (size_t i = 0; i < group_count; i++)
        draft_group(draft, dimension, groups[i]);
    for (size_t i = 0; i < type_count; i++)
        TRY(take_elements(draft, types[i], entity, (Physicals){(int)group_count, groups}));
    return STATUS_OK;
}

static void take_name(Draft *draft, int dimension, int number)
{
    FROM_GMSH char *name = NULL;
    int error;
    gmshModelGetPhysicalName(dimension, number, &name, &error);
    if (name && *name) draft_name_group(draft, dimension, number, name);
}

/* Gmsh lists no empty group, but knows its name. Its own numbers for groups count up from 1. */
static void take_names(Draft *draft)
{
    enum { NUMBERS_TRIED = 1000 };
    for (int g = 0, count = draft->group_count; g < count; g++) {
        take_name(draft, draft->groups[g].dimension, -draft->groups[g].number);
        take_name(draft, draft->groups[g].dimension, draft->groups[g].number);
    }
    for (int dimension = 1; dimension <= DIMENSION; dimension++)
        for (int number = 1; number <= NUMBERS_TRIED; number++)
            take_name(draft, dimension, number);
}

Status draft_take_model(Draft *draft)
{
    FROM_GMSH int *pairs = NULL; /* of dimension and tag */
    size_t length = 0;
    int error;
    take_nodes(draft);
    gmshModelGetEntities(&pairs, &length, -1, &error);
    for (size_t i = 0; i < length; i += 2)
        TRY(take_entity(draft, pairs[i], pairs[i + 1]));
    take_names(draft);
    return STATUS_OK;
}
