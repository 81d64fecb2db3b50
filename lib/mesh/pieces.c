#include "mesh/pieces.h"

#include "base/memory.h"
#include "mesh/cut.h"

/* Each node's neighbours, as a linked list of the ends of edges: end 2 e + k is node k of edge e.
 */
typedef struct {
    int *first, *next;
} Neighbours;

static Neighbours neighbours_new(const Mesh *mesh)
{
    const Neighbours lists = {NEW(int, mesh->node_count), NEW(int, 2 * mesh->edges.count)};
    for (int node = 0; node < mesh->node_count; node++)
        lists.first[node] = NONE;
    for (int end = 0; end < 2 * mesh->edges.count; end++) {
        const int node = mesh->edges.nodes[end / 2][1 - end % 2];
        lists.next[end] = lists.first[node];
        lists.first[node] = end;
    }
    return lists;
}

static void neighbours_free(Neighbours *lists)
{
    free(lists->first);
    free(lists->next);
}

/* Passes the labels of queue[start..length) on, breadth first, to the nodes that `open` allows, or
 * to all if it is NULL. Returns the queue's new length. */
static int spread(const Mesh *mesh, const Neighbours *lists, const bool *open, int *labels,
                  int *queue, int start, int length)
{
    for (int head = start; head < length; head++)
        for (int end = lists->first[queue[head]]; end != NONE; end = lists->next[end]) {
            const int node = mesh->edges.nodes[end / 2][end % 2];
            if (labels[node] != NONE || (open && !open[node])) continue;
            labels[node] = labels[queue[head]];
            queue[length++] = node;
        }
    return length;
}

Pieces pieces_find(const Mesh *mesh, const double *phi, const double *other_phi)
{
    Pieces pieces = {0, NEW(int, mesh->node_count)};
    SCOPED(neighbours_free) Neighbours lists = neighbours_new(mesh);
    SCRATCH bool *inside = NEW(bool, mesh->node_count);
    SCRATCH int *queue = NEW(int, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++) {
        inside[node] = phi[node] > 0 || other_phi[node] > 0;
        pieces.of_node[node] = NONE;
    }
    int length = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        if (!inside[node] || pieces.of_node[node] != NONE) continue;
        pieces.of_node[node] = pieces.count++;
        queue[length] = node;
        length = spread(mesh, &lists, inside, pieces.of_node, queue, length, length + 1);
    }
    spread(mesh, &lists, NULL, pieces.of_node, queue, 0, length);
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
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double corners[] = AT_CORNERS(mesh, cell, phi);
        const int inner = corners[0] > 0 ? 0 : corners[1] > 0 ? 1 : 2;
        const int piece = pieces->of_node[mesh->cells[cell][inner]];
        if (corners[inner] > 0 && piece != NONE)
            areas[piece] += mesh->simplices[cell].area * cut_fraction(corners);
    }
}
