#include "measure/region.h"

static bool holds(const Region *region, int cell)
{
    return cell != NONE && group_has_label(region->group, region->mesh->cell_labels[cell]);
}

Region region_new(Mesh *mesh, const Group *group)
{
    Region region = {.mesh = mesh_share(mesh), .group = group, .locator = locator_new(mesh)};
    for (int edge = 0; edge < mesh->edges.count; edge++) {
        const int *cells = mesh->edges.cells[edge], *nodes = mesh->edges.nodes[edge];
        if (cells[1] != NONE && holds(&region, cells[0]) != holds(&region, cells[1]))
            outline_add(&region.outline, mesh->points[nodes[0]], mesh->points[nodes[1]]);
    }
    outline_index(&region.outline);
    return region;
}

void region_free(Region *region)
{
    outline_free(&region->outline);
    locator_free(&region->locator);
    mesh_release(&region->mesh);
}

double region_distance(const Region *region, Vector point, double reach)
{
    double shape[CELL_NODES];
    const double distance = outline_distance(&region->outline, point, reach);
    return holds(region, locator_find(&region->locator, point, shape)) ? -distance : distance;
}
