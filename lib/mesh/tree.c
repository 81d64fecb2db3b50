/* Each cell climbs the tree until it has to wait for its sibling. Siblings are (p, c, a) and
 * (p, b, c), where p halved a-b, and the later of the two goes on as their parent (c, a, b). */
#include "mesh/tree.h"

#include "base/memory.h"

enum { FIRST_CHILD = 1, SECOND_CHILD = 2, BOTH_CHILDREN = 3 };

/* A node splits one cell, or two. Each has its apex c, and the children that have come so far. */
typedef struct {
    int apex[2];
    unsigned char children[2];
} Splits;

static bool is_first_node(const Mesh *mesh, int node)
{
    return mesh->parents[node][0] == NONE;
}

/* Returns a node that does not fit the tree, or NONE. */
static int climb(const Mesh *mesh, int cell, Splits *splits)
{
    int p = mesh->cells[cell][0], left = mesh->cells[cell][1], right = mesh->cells[cell][2];
    while (!is_first_node(mesh, p)) {
        const int *ends = mesh->parents[p];
        const bool is_first_child = right == ends[0] || right == ends[1];
        if (is_first_child == (left == ends[0] || left == ends[1])) return p;
        const int c = is_first_child ? left : right;
        const int a = is_first_child ? right : ends[ends[0] == left], b = ends[ends[0] == a];

        Splits *own = &splits[p];
        const int side = own->children[0] && own->apex[0] != c;
        const int child = is_first_child ? FIRST_CHILD : SECOND_CHILD;
        if (own->children[side] && (own->apex[side] != c || own->children[side] & child)) return p;
        own->apex[side] = c, own->children[side] |= child;
        if (own->children[side] != BOTH_CHILDREN) return NONE;

        const Vector *at = mesh->points;
        if (vector_cross(vector_sub(at[a], at[c]), vector_sub(at[b], at[c])) <= 0) return p;
        p = c, left = a, right = b;
    }
    return !is_first_node(mesh, left) ? left : !is_first_node(mesh, right) ? right : NONE;
}

static int find_misfit(const Mesh *mesh)
{
    SCRATCH Splits *splits = NEW(Splits, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int misfit = climb(mesh, cell, splits);
        if (misfit != NONE) return misfit;
    }
    for (int node = 0; node < mesh->node_count; node++)
        for (int side = 0; side < 2; side++)
            if (splits[node].children[side] % BOTH_CHILDREN != 0) return node;
    return NONE;
}

Status mesh_check_tree(const Mesh *mesh)
{
    const int node = find_misfit(mesh);
    if (node == NONE) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the cells round node %d, at (%g, %g), are not those that bisection makes; without "
                "this dataset, the mesh would count as a first mesh",
                node, mesh->points[node].x, mesh->points[node].y);
}
