/* Gmsh's nodes, elements and physical groups as a Mesh. A label is the tag of a Gmsh entity. */
#include <gmshc.h>

#include "base/memory.h"
#include "io/gmsh.h"
#include "mesh/prepare.h"

/* An array that Gmsh allocated. */
#define FROM_GMSH SCOPED(gmsh_release)

static void gmsh_release(void *address_of_pointer)
{
    gmshFree(*(void **)address_of_pointer);
}

typedef struct {
    size_t tag;
    int index;
} TaggedNode;

typedef struct {
    Mesh *mesh;
    TaggedNode *nodes; /* sorted by tag */
    double *heights;   /* z, by node */
} Reader;

static void reader_free(Reader *reader)
{
    mesh_release(&reader->mesh);
    free(reader->nodes);
    free(reader->heights);
}

static int compare_tags(const void *left, const void *right)
{
    const TaggedNode *a = left, *b = right;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

static Reader read_nodes(void)
{
    FROM_GMSH size_t *tags = NULL;
    FROM_GMSH double *xyz = NULL;
    FROM_GMSH double *parameters = NULL;
    size_t count = 0, ignored;
    int error;
    gmshModelMeshGetNodes(&tags, &count, &xyz, &ignored, &parameters, &ignored, -1, -1, 0, 0,
                          &error);
    Reader reader = {mesh_new((int)count, 0, 0), NEW(TaggedNode, count), NEW(double, count)};
    for (size_t i = 0; i < count; i++) {
        reader.mesh->points[i] = (Vector){xyz[3 * i], xyz[3 * i + 1]};
        reader.heights[i] = xyz[3 * i + 2];
        reader.nodes[i] = (TaggedNode){tags[i], (int)i};
    }
    qsort(reader.nodes, count, sizeof(TaggedNode), compare_tags);
    return reader;
}

static void add_triangle(Mesh *mesh, int a, int b, int c, int label)
{
    int *nodes = mesh->cells[mesh->cell_count];
    nodes[0] = a, nodes[1] = b, nodes[2] = c;
    mesh->cell_labels[mesh->cell_count++] = label;
}

/* The smaller area of the halves that the diagonal a-c makes; negative if it runs outside. */
static double worse_half(const Vector *points, int a, int b, int c, int d)
{
    const double first = simplex_of(points[a], points[b], points[c]).area;
    const double second = simplex_of(points[a], points[c], points[d]).area;
    return (first * second > 0 ? 1 : -1) * smaller(fabs(first), fabs(second));
}

static void add_element(Mesh *mesh, const int *n, int corners, int label)
{
    if (corners == FACET_NODES) {
        mesh->facets[mesh->facet_count][0] = n[0], mesh->facets[mesh->facet_count][1] = n[1];
        mesh->facet_labels[mesh->facet_count++] = label;
    } else if (corners == CELL_NODES) {
        add_triangle(mesh, n[0], n[1], n[2], label);
    } else {
        const int from = worse_half(mesh->points, n[0], n[1], n[2], n[3]) <
                         worse_half(mesh->points, n[1], n[2], n[3], n[0]);
        add_triangle(mesh, n[from], n[from + 1], n[from + 2], label);
        add_triangle(mesh, n[from], n[from + 2], n[(from + 3) % 4], label);
    }
}

/* Elements of higher order are reduced to their corners. */
static Status add_elements(Reader *reader, int type, const size_t *tags, size_t length, int label)
{
    FROM_GMSH char *name = NULL;
    FROM_GMSH double *local = NULL;
    int dimension, order, nodes = 0, corners = 0, error;
    size_t ignored;
    gmshModelMeshGetElementProperties(type, &name, &dimension, &order, &nodes, &local, &ignored,
                                      &corners, &error);
    if (error || corners < 2 || corners > 4 || nodes < corners)
        return FAIL(STATUS_BAD_INPUT, "it has elements of Gmsh type %d, which Pliant cannot use",
                    type);
    Mesh *mesh = reader->mesh;
    const size_t count = length / nodes;
    RESIZE(mesh->cells, mesh->cell_count + 2 * count);
    RESIZE(mesh->cell_labels, mesh->cell_count + 2 * count);
    RESIZE(mesh->facets, mesh->facet_count + count);
    RESIZE(mesh->facet_labels, mesh->facet_count + count);
    for (size_t element = 0; element < count; element++) {
        int indices[4] = {0};
        for (int a = 0; a < corners; a++) {
            const TaggedNode key = {.tag = tags[element * nodes + a]};
            const TaggedNode *found =
                bsearch(&key, reader->nodes, mesh->node_count, sizeof key, compare_tags);
            if (!found) return FAIL(STATUS_BAD_INPUT, "an element has no node %zu", key.tag);
            indices[a] = found->index;
        }
        add_element(mesh, indices, corners, label);
    }
    return STATUS_OK;
}

static Status read_entity(Reader *reader, int dimension, int entity)
{
    FROM_GMSH int *types = NULL;
    FROM_GMSH size_t **elements = NULL;
    FROM_GMSH size_t *element_counts = NULL;
    FROM_GMSH size_t **tags = NULL;
    FROM_GMSH size_t *lengths = NULL;
    size_t count = 0, ignored;
    int error;
    gmshModelMeshGetElements(&types, &count, &elements, &element_counts, &ignored, &tags, &lengths,
                             &ignored, dimension, entity, &error);
    Status status = STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        if (status == STATUS_OK)
            status = add_elements(reader, types[i], tags[i], lengths[i], entity);
        gmshFree(elements[i]);
        gmshFree(tags[i]);
    }
    return status;
}

static void read_group(Mesh *mesh, int dimension, int number)
{
    FROM_GMSH int *entities = NULL;
    FROM_GMSH char *name = NULL;
    size_t count = 0;
    int error;
    gmshModelGetEntitiesForPhysicalGroup(dimension, number, &entities, &count, &error);
    gmshModelGetPhysicalName(dimension, number, &name, &error);
    mesh_add_group(mesh, (Group){name ? name : "", abs(number), dimension, (int)count, entities});
}

static Status read_dimension(Reader *reader, int dimension)
{
    FROM_GMSH int *entities = NULL; /* pairs of dimension and tag, as are the groups */
    FROM_GMSH int *groups = NULL;
    size_t length = 0;
    int error;
    gmshModelGetEntities(&entities, &length, dimension, &error);
    for (size_t i = 1; i < length; i += 2)
        TRY(read_entity(reader, dimension, entities[i]));
    gmshModelGetPhysicalGroups(&groups, &length, dimension, &error);
    for (size_t i = 1; i < length; i += 2)
        read_group(reader->mesh, dimension, groups[i]);
    return STATUS_OK;
}

static Status check_flat(const Reader *reader)
{
    const Mesh *mesh = reader->mesh;
    const Box box = box_around(mesh->points, mesh->node_count);
    const double tolerance = 1e-6 * vector_norm(vector_sub(box.high, box.low));
    const double level = reader->heights[mesh->cells[0][0]];
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a < CELL_NODES; a++)
            if (fabs(reader->heights[mesh->cells[cell][a]] - level) > tolerance)
                return FAIL(STATUS_BAD_INPUT, "its cells do not lie in one plane of constant z");
    return STATUS_OK;
}

Status gmsh_take_mesh(Mesh **mesh)
{
    SCOPED(reader_free) Reader reader = read_nodes();
    TRY(read_dimension(&reader, DIMENSION - 1));
    TRY(read_dimension(&reader, DIMENSION));
    if (reader.mesh->cell_count == 0)
        return FAIL(STATUS_BAD_INPUT,
                    "it has no triangles or quadrilaterals. A drawing needs a surface, and Gmsh "
                    "saves a surface only if it is in a Physical Surface or no group is defined");
    TRY(check_flat(&reader));
    return mesh_prepare(reader.mesh, mesh);
}
