#include "mesh/prepare.h"

#include <stdint.h>
#include <string.h>

#include "base/memory.h"
#include "mesh/contact.h"
#include "mesh/place.h"

typedef struct {
    uint64_t place;
    Triple nodes;
    int label;
} RankedCell;

/* The position along a Z-order curve: near points mostly get near places. */
static uint64_t z_order(Box bounds, Vector point)
{
    const Vector extent = vector_sub(bounds.high, bounds.low);
    const double scale = (double)INT32_MAX / larger(extent.x, extent.y);
    const Vector at = vector_scale(scale, vector_sub(point, bounds.low));
    const uint64_t x = (uint64_t)clamp(at.x, 0, INT32_MAX), y = (uint64_t)clamp(at.y, 0, INT32_MAX);
    uint64_t place = 0;
    for (int bit = 0; bit < 32; bit++)
        place |= ((x >> bit & 1) << 2 * bit) | ((y >> bit & 1) << (2 * bit + 1));
    return place;
}

/* Whether edge a-b is longer than edge b-c. Node numbers break ties, so that all edges stand in one
 * order: bisection then never forms a cycle that coarsening cannot undo. */
static bool is_longer(const Vector *points, int a, int b, int c)
{
    const Vector ab = vector_sub(points[a], points[b]), bc = vector_sub(points[b], points[c]);
    const double first = vector_dot(ab, ab), second = vector_dot(bc, bc);
    return first != second ? first > second : a > c;
}

/* Counter-clockwise, with the longest edge opposite node 0. */
static RankedCell rank_cell(const Mesh *raw, Box bounds, int cell)
{
    const Vector *points = raw->points;
    int a = raw->cells[cell][0], b = raw->cells[cell][1], c = raw->cells[cell][2];
    if (simplex_of(points[a], points[b], points[c]).area < 0) b = c, c = raw->cells[cell][1];
    for (int turn = 0; turn < 2; turn++) {
        if (is_longer(points, c, b, a) && is_longer(points, b, c, a)) break;
        const int first = a;
        a = b, b = c, c = first;
    }
    const Vector centroid = vector_mean((Vector[]){points[a], points[b], points[c]});
    return (RankedCell){z_order(bounds, centroid), {a, b, c}, raw->cell_labels[cell]};
}

static int compare_cells(const void *left, const void *right)
{
    const RankedCell *a = left, *b = right;
    if (a->place != b->place) return a->place < b->place ? -1 : 1;
    return memcmp(a->nodes, b->nodes, sizeof a->nodes);
}

/* Copies the distinct cells in Z order, and the nodes in the order that the cells meet them. */
static void copy_cells(const Mesh *raw, Mesh *mesh, int *renumbered)
{
    const Box bounds = box_around_cells(raw);
    SCRATCH RankedCell *ranked = NEW(RankedCell, raw->cell_count);
    for (int cell = 0; cell < raw->cell_count; cell++)
        ranked[cell] = rank_cell(raw, bounds, cell);
    qsort(ranked, raw->cell_count, sizeof *ranked, compare_cells);

    for (int node = 0; node < raw->node_count; node++)
        renumbered[node] = NONE;
    mesh->node_count = mesh->cell_count = 0;
    for (int i = 0; i < raw->cell_count; i++) {
        if (i > 0 && compare_cells(&ranked[i - 1], &ranked[i]) == 0) continue;
        for (int a = 0; a < CELL_NODES; a++) {
            const int node = ranked[i].nodes[a];
            if (renumbered[node] == NONE) renumbered[node] = mesh->node_count++;
            mesh->points[renumbered[node]] = raw->points[node];
            mesh->cells[mesh->cell_count][a] = renumbered[node];
        }
        mesh->cell_labels[mesh->cell_count++] = ranked[i].label;
    }
}

static void copy_facets(const Mesh *raw, Mesh *mesh, const int *renumbered)
{
    mesh->facet_count = 0;
    for (int facet = 0; facet < raw->facet_count; facet++) {
        const int a = renumbered[raw->facets[facet][0]], b = renumbered[raw->facets[facet][1]];
        if (a == NONE || b == NONE) continue;
        mesh->facets[mesh->facet_count][0] = a, mesh->facets[mesh->facet_count][1] = b;
        mesh->facet_labels[mesh->facet_count++] = raw->facet_labels[facet];
    }
}

static bool group_is_used(const Group *group)
{
    return group->label_count > 0 &&
           (group->dimension == DIMENSION - 1 || group->dimension == DIMENSION);
}

/* A cell is flat if its height is lost in the round-off of its corners. */
static Status measure_and_refuse_flat_cells(Mesh *mesh)
{
    RESIZE(mesh->simplices, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Vector corner[] = AT_CORNERS(mesh, cell, mesh->points);
        mesh->simplices[cell] = simplex_of(corner[0], corner[1], corner[2]);
        const double longest = vector_norm(vector_sub(corner[2], corner[1]));
        const double noise = 1e-10 * longest + 1e-15 * vector_norm(corner[0]);
        if (2 * mesh->simplices[cell].area > noise * longest) continue;
        return FAIL(STATUS_BAD_INPUT,
                    "a cell of %s is flat, with its corners in a line, at %s; remove doubled "
                    "points or curves there, or mesh it again with smaller cells",
                    surface_of(mesh, cell).text, place_of(mesh, mesh_centroid(mesh, cell)).text);
    }
    return STATUS_OK;
}

Status mesh_prepare(const Mesh *raw, Mesh **prepared)
{
    if (raw->cell_count == 0) return FAIL(STATUS_BAD_INPUT, "the mesh has no cells");
    SCOPED(mesh_release) Mesh *mesh = mesh_new(raw->node_count, raw->cell_count, raw->facet_count);
    SCRATCH int *renumbered = NEW(int, raw->node_count);
    copy_cells(raw, mesh, renumbered);
    copy_facets(raw, mesh, renumbered);
    for (int g = 0; g < raw->group_count; g++)
        if (group_is_used(&raw->groups[g])) mesh_add_group(mesh, raw->groups[g]);
    TRY(measure_and_refuse_flat_cells(mesh));
    TRY(mesh_finish_in_one_layer(mesh));
    *prepared = mesh_share(mesh);
    return STATUS_OK;
}
