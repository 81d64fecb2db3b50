#include "solve/coarsen.h"

#include <string.h>

#include "base/memory.h"

/* A node is not extrapolated from a triangle that gives a corner less weight than this. */
static const double least_weight = -1;

/* A triangle is flat if the sine of its angle is below this. */
static const double least_sine = 0.03;

void grid_free(Grid *grid)
{
    graph_free(&grid->edges);
    free(grid->points);
    free(grid->sites);
    *grid = (Grid){0};
}

/* How near a node is to a kept one. */
enum { UNCLAIMED, TWO_EDGES, ONE_EDGE, KEPT };

static inline void claim(const Graph *edges, int node, char nearness, int root,
                         char *restrict nearnesses, int *restrict roots)
{
    FOR_SLOTS (slot, edges, node) {
        const int other = edges->columns[slot], nearer = nearnesses[other] < nearness;
        roots[other] += nearer * (root - roots[other]);
        nearnesses[other] = nearer ? nearness : nearnesses[other];
    }
}

static void choose_roots(const Grid *grid, int reach, char *nearnesses, int *roots)
{
    const Graph *edges = &grid->edges;
    for (int site = SITE_CORNER; site >= SITE_INSIDE; site--)
        for (int node = 0; node < edges->count; node++) {
            if (grid->sites[node] != site || nearnesses[node] != UNCLAIMED) continue;
            nearnesses[roots[node] = node] = KEPT;
            claim(edges, node, ONE_EDGE, node, nearnesses, roots);
            if (reach == 1) continue;
            FOR_SLOTS (slot, edges, node)
                claim(edges, edges->columns[slot], TWO_EDGES, node, nearnesses, roots);
        }
}

/* The root of this node or of a neighbour that is nearest in space. */
static int nearest_root(const Grid *grid, const int *roots, int node)
{
    int nearest = roots[node];
    double least = INFINITY;
    FOR_SLOTS (slot, &grid->edges, node) {
        const int root = roots[grid->edges.columns[slot]];
        const Vector apart = vector_sub(grid->points[root], grid->points[node]);
        const double distance = vector_dot(apart, apart);
        nearest += (distance < least) * (root - nearest);
        least = distance < least ? distance : least;
    }
    return nearest;
}

/* Sets each node's cluster to an index of `kept`. Returns how many are kept. */
static int cluster_nodes(const Grid *grid, int reach, int *kept, int *cluster)
{
    const int count = grid->edges.count;
    SCRATCH char *nearnesses = NEW(char, count);
    SCRATCH int *roots = NEW(int, count);
    choose_roots(grid, reach, nearnesses, roots);
    int kept_count = 0;
    for (int node = 0; node < count; node++)
        if (nearnesses[node] == KEPT)
            kept[cluster[node] = kept_count++] = node;
        else
            roots[node] = nearest_root(grid, roots, node);
    for (int node = 0; node < count; node++)
        cluster[node] = cluster[roots[node]];
    return kept_count;
}

/* A triangle at a coarse node: its other corners, and the gradients of their weights. */
typedef struct {
    int nodes[2];
    Vector gradients[2];
} Wedge;

/* Lists the triangles at a node. `stamps` is scratch, by node. */
static int find_wedges(const Grid *grid, int node, int *stamps, Wedge *wedges)
{
    const Graph *edges = &grid->edges;
    FOR_SLOTS (slot, edges, node)
        stamps[edges->columns[slot]] = node + 1;
    int count = 0;
    FOR_SLOTS (slot, edges, node) {
        const int first = edges->columns[slot];
        const Vector a = vector_sub(grid->points[first], grid->points[node]);
        FOR_SLOTS (next, edges, first) {
            const int second = edges->columns[next];
            if ((stamps[second] != node + 1) | (second < first)) continue;
            const Vector b = vector_sub(grid->points[second], grid->points[node]);
            const double area = a.x * b.y - a.y * b.x;
            if (square(area) <= square(least_sine) * vector_dot(a, a) * vector_dot(b, b)) continue;
            wedges[count++] = (Wedge){{first, second},
                                      {vector_scale(1 / area, (Vector){b.y, -b.x}),
                                       vector_scale(1 / area, (Vector){-a.y, a.x})}};
        }
    }
    return count;
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

/* Where there is no triangle, as along a narrow channel: from the edge that passes nearest. */
static Parents parents_on_edge(const Grid *grid, int node, Vector offset)
{
    Parents parents = {{node, node, node}, {1, 0, 0}};
    double least = vector_dot(offset, offset);
    FOR_SLOTS (slot, &grid->edges, node) {
        const int other = grid->edges.columns[slot];
        const Vector along = vector_sub(grid->points[other], grid->points[node]);
        const double weight = lesser(vector_dot(offset, along) / vector_dot(along, along), 1);
        const Vector miss = vector_step(offset, -weight, along);
        if (!(weight > 0 && vector_dot(miss, miss) < least)) continue;
        least = vector_dot(miss, miss);
        parents = (Parents){{node, other, node}, {(float)(1 - weight), (float)weight, 0}};
    }
    return parents;
}

/* From the triangle at `node` that the point at `offset` from it lies deepest in. */
static Parents find_parents(const Grid *grid, int node, const Wedge *wedges, int count,
                            Vector offset)
{
    int best = 0;
    double deepest = least_weight;
    for (int i = 0; i < count; i++) {
        const double a = vector_dot(wedges[i].gradients[0], offset);
        const double b = vector_dot(wedges[i].gradients[1], offset);
        const double depth = lesser(lesser(a, b), 1 - a - b);
        best += (depth > deepest) * (i - best);
        deepest = depth > deepest ? depth : deepest;
    }
    if (deepest <= least_weight) return parents_on_edge(grid, node, offset);
    const Wedge *wedge = &wedges[best];
    const float a = (float)vector_dot(wedge->gradients[0], offset);
    const float b = (float)vector_dot(wedge->gradients[1], offset);
    return (Parents){{node, wedge->nodes[0], wedge->nodes[1]}, {1 - a - b, a, b}};
}

static void interpolate(const Grid *fine, const Grid *coarse, const int *kept, const int *cluster,
                        Parents *parents)
{
    const int count = coarse->edges.count;
    SCOPED(graph_free) Graph members = graph_of_groups(count, cluster, fine->edges.count);
    SCRATCH int *stamps = NEW(int, count);
    SCRATCH Wedge *wedges = UNSET(Wedge, graph_size(&coarse->edges));
    for (int node = 0; node < count; node++) {
        const int wedge_count = find_wedges(coarse, node, stamps, wedges);
        FOR_SLOTS (slot, &members, node) {
            const int member = members.columns[slot];
            parents[member] = find_parents(coarse, node, wedges, wedge_count,
                                           vector_sub(fine->points[member], coarse->points[node]));
        }
        parents[kept[node]] = (Parents){{node, node, node}, {1, 0, 0}};
    }
}

Grid grid_coarsen(const Grid *grid, int reach, int *kept, Parents *parents)
{
    SCRATCH int *cluster = UNSET(int, grid->edges.count);
    const int count = cluster_nodes(grid, reach, kept, cluster);
    const Grid coarse = {graph_collapse(&grid->edges, cluster, count), UNSET(Vector, count),
                         UNSET(unsigned char, count)};
    for (int node = 0; node < count; node++) {
        coarse.points[node] = grid->points[kept[node]];
        coarse.sites[node] = grid->sites[kept[node]];
    }
    interpolate(grid, &coarse, kept, cluster, parents);
    return coarse;
}
