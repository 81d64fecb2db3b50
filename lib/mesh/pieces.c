#include "mesh/pieces.h"

#include "base/memory.h"
#include "mesh/cut.h"

/* Passes the labels of queue[start..length) on, breadth first, to the nodes that are `open`, and
 * closes those. Returns the queue's new length. */
static int spread(const Mesh *mesh, bool *open, int *labels, int *queue, int start, int length)
{
    for (int head = start; head < length; head++) {
        const int from = queue[head];
        FOR_LINKS (link, mesh, from) {
            if (!open[link->node]) continue;
            open[link->node] = false;
            labels[link->node] = labels[from];
            queue[length++] = link->node;
        }
    }
    return length;
}

Pieces pieces_find(const Mesh *mesh, const Zone *zone, const double *phi, const double *other_phi)
{
    Pieces pieces = {zone, 0, UNSET(int, mesh->node_count)};
    SCRATCH bool *open = NEW(bool, mesh->node_count);
    SCRATCH int *queue = UNSET(int, zone->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        pieces.of_node[node] = NONE;
    FOR_NODES (node, zone)
        open[node] = larger(phi[node], other_phi[node]) > 0;
    int length = 0;
    FOR_NODES (node, zone) {
        if (!open[node]) continue;
        open[node] = false;
        pieces.of_node[node] = pieces.count++;
        queue[length] = node;
        length = spread(mesh, open, pieces.of_node, queue, length, length + 1);
    }
    FOR_NODES (node, zone)
        open[node] = pieces.of_node[node] == NONE;
    spread(mesh, open, pieces.of_node, queue, 0, length);
    return pieces;
}

void pieces_free(Pieces *pieces)
{
    free(pieces->of_node);
}

void pieces_measure(const Mesh *mesh, const Pieces *pieces, const double *phi, double *areas)
{
    for (int piece = 0; piece < pieces->count; piece++)
        areas[piece] = 0;
    FOR_CELLS (cell, pieces->zone) {
        const double corners[] = AT_CORNERS(mesh, cell, phi);
        if (cut_is_empty(corners)) continue;
        const int inner = corners[0] > 0 ? 0 : corners[1] > 0 ? 1 : 2;
        const int piece = pieces->of_node[mesh->cells[cell][inner]];
        if (piece != NONE) areas[piece] += mesh->simplices[cell].area * cut_fraction(corners);
    }
}
