#include "solve/partition.h"

#include "solve/krylov.h"

Status partition_nodes(const Mesh *mesh, int *order, int *first, int *end)
{
    for (int node = 0; node < mesh->node_count; node++)
        order[node] = node;
    krylov_share(mesh->node_count, first, end);
    return STATUS_OK;
}
