#include "mesh/place.h"

#include <stdio.h>

Box box_around_cells(const Mesh *mesh)
{
    Box box = box_around(&mesh->points[mesh->cells[0][0]], 1);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a < CELL_NODES; a++)
            box = box_including(box, mesh->points[mesh->cells[cell][a]]);
    return box;
}

double place_resolution(const Mesh *mesh)
{
    const Box box = box_around_cells(mesh);
    const double diagonal = vector_norm(vector_sub(box.high, box.low));
    return diagonal > 0 ? pow(10, floor(log10(diagonal)) - 5) : 1;
}

Phrase place_of(const Mesh *mesh, Vector point)
{
    const double unit = place_resolution(mesh);
    Phrase place;
    snprintf(place.text, sizeof place.text, "(%.14g, %.14g)", /* adding 0 turns -0 into 0 */
             round(point.x / unit) * unit + 0.0, round(point.y / unit) * unit + 0.0);
    return place;
}

Phrase surface_of(const Mesh *mesh, int cell)
{
    const int label = mesh->cell_labels[cell];
    Phrase surface;
    snprintf(surface.text, sizeof surface.text, "surface %d", label);
    for (const Group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++)
        if (group->dimension == DIMENSION && *group->name && group_has_label(group, label))
            snprintf(surface.text, sizeof surface.text, "surface %d (\"%.120s\")", label,
                     group->name);
    return surface;
}
