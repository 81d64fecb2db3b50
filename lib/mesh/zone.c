#include "mesh/zone.h"

#include "base/memory.h"

static int list_nodes(const Mesh *mesh, const bool *has, int *nodes)
{
    int count = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        nodes[count] = node;
        count += has[node];
    }
    return count;
}

/* Adds the neighbours of nodes[start..count), and returns the new count. */
static int add_layer(const Mesh *mesh, bool *has, int *nodes, int start, int count)
{
    for (int i = start, end = count; i < end; i++)
        FOR_LINKS (link, mesh, nodes[i]) {
            nodes[count] = link->node;
            count += !has[link->node];
            has[link->node] = true;
        }
    return count;
}

Zone zone_around(const Mesh *mesh, bool *seeds, int layers)
{
    /* The lists are filled without branches, which writes one entry past the last. */
    Zone zone = {.nodes = UNSET(int, mesh->node_count + 1),
                 .cells = UNSET(int, mesh->cell_count + 1),
                 .has = seeds};
    int count = list_nodes(mesh, seeds, zone.nodes);
    for (int layer = 0, start = 0; layer < layers; layer++) {
        const int end = count;
        count = add_layer(mesh, seeds, zone.nodes, start, count);
        start = end;
    }
    zone.node_count = list_nodes(mesh, seeds, zone.nodes);
    int cells = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        zone.cells[cells] = cell;
        cells += zone_has_cell(&zone, mesh, cell);
    }
    zone.cell_count = cells;
    return zone;
}

Zone zone_whole(const Mesh *mesh)
{
    const Zone *whole = &mesh->whole;
    return (Zone){whole->node_count, whole->cell_count, COPY(whole->nodes, whole->node_count),
                  COPY(whole->cells, whole->cell_count), COPY(whole->has, whole->node_count)};
}

void zone_free(Zone *zone)
{
    free(zone->nodes);
    free(zone->cells);
    free(zone->has);
    *zone = (Zone){0};
}
