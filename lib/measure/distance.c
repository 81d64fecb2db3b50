/* Each node offers its nearest segment of the interface to its neighbours, outward from it. */
#include "measure/distance.h"

#include "base/memory.h"
#include "mesh/cut.h"
#include "mesh/search.h"

/* A segment is passed on until it is this many cells beyond the band. */
static const double overshoot = 2;

typedef struct {
    const Mesh *mesh;
    Outline outline;
    int *nearest;    /* by node: a segment, or NONE */
    double *squares; /* by node: of the distance to it */
    int *queue;      /* a ring, with room for every node once */
    bool *queued;
    int head, length;
} Front;

static void front_free(Front *front)
{
    outline_free(&front->outline);
    free(front->nearest);
    free(front->squares);
    free(front->queue);
    free(front->queued);
}

static inline void offer(Front *front, int node, int segment)
{
    const int count = front->mesh->node_count;
    const double squared =
        segment_squared_distance(&front->outline.segments[segment], front->mesh->points[node]);
    if (front->nearest[node] != NONE && squared >= front->squares[node]) return;
    front->nearest[node] = segment, front->squares[node] = squared;
    if (front->queued[node]) return;
    const int tail = front->head + front->length++;
    front->queue[tail < count ? tail : tail - count] = node;
    front->queued[node] = true;
}

static void add_interface(Front *front, const double *phi)
{
    const Mesh *mesh = front->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double values[] = AT_CORNERS(mesh, cell, phi);
        if (!cut_is_crossed(values)) continue;
        const Cut cut = cut_cell(values);
        const Vector corners[] = AT_CORNERS(mesh, cell, mesh->points);
        outline_add(&front->outline, cut_interpolate(cut.crossings[0], corners),
                    cut_interpolate(cut.crossings[1], corners));
        for (int a = 0; a < CELL_NODES; a++)
            offer(front, mesh->cells[cell][a], front->outline.count - 1);
    }
}

static void advance(Front *front, double width)
{
    const Mesh *mesh = front->mesh;
    while (front->length > 0) {
        const int node = front->queue[front->head];
        front->head = front->head + 1 < mesh->node_count ? front->head + 1 : 0;
        front->length--;
        front->queued[node] = false;
        if (front->squares[node] > square(width + overshoot * sqrt(mesh->node_areas[node])))
            continue;
        FOR_LINKS (link, mesh, node)
            if (front->nearest[link->node] != front->nearest[node])
                offer(front, link->node, front->nearest[node]);
    }
}

void interface_distance(const Mesh *mesh, const double *const *phis, int count, double width,
                        double *distance)
{
    const int nodes = mesh->node_count;
    SCOPED(front_free)
    Front front = {.mesh = mesh,
                   .nearest = UNSET(int, nodes),
                   .squares = UNSET(double, nodes),
                   .queue = UNSET(int, nodes),
                   .queued = NEW(bool, nodes)};
    for (int node = 0; node < nodes; node++)
        front.nearest[node] = NONE;
    for (int i = 0; i < count; i++)
        add_interface(&front, phis[i]);
    advance(&front, width);

    const double far = width + mesh_perimeter(mesh);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int nearest[] = AT_CORNERS(mesh, cell, front.nearest);
        double least = square(far);
        for (int a = 0; a < CELL_NODES; a++)
            if (nearest[a] != NONE)
                least = smaller(least, segment_squared_distance(&front.outline.segments[nearest[a]],
                                                                mesh_centroid(mesh, cell)));
        distance[cell] = sqrt(least);
    }
}
