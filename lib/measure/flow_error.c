#include "measure/flow_error.h"

#include "base/memory.h"

/* The error of interpolating a parabola, over h times the root mean square of the jumps. */
static const double interpolation_constant = 0.2;

/* No cell wants to grow more than this many times, which is as good as no limit. */
static const double greatest_growth = 4;

static bool *find_boundary_nodes(const Mesh *mesh)
{
    bool *on_boundary = NEW(bool, mesh->node_count);
    for (int facet = 0; facet < mesh->facet_count; facet++)
        on_boundary[mesh->facets[facet][0]] = true;
    return on_boundary;
}

static void find_errors(const Mesh *mesh, const Vector *velocity, bool interior, double *errors)
{
    SCRATCH Tensor *gradients = NEW(Tensor, mesh->cell_count);
    SCRATCH bool *skipped = NEW(bool, mesh->cell_count);
    SCRATCH bool *on_boundary = interior ? find_boundary_nodes(mesh) : NULL;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        gradients[cell] =
            vector_gradient(&mesh->simplices[cell], (Vector[])AT_CORNERS(mesh, cell, velocity));
        for (int a = 0; interior && a < CELL_NODES; a++)
            skipped[cell] |= on_boundary[mesh->cells[cell][a]];
    }
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double squares = 0, count = 0;
        for (int k = 0; k < CELL_NODES; k++) {
            const int *sides = mesh->edges.cells[mesh->edges.of_cell[cell][k]];
            if (sides[1] == NONE || skipped[sides[0]] || skipped[sides[1]]) continue;
            const Tensor jump = tensor_step(gradients[sides[0]], -1, gradients[sides[1]]);
            squares += square(jump.xx) + square(jump.xy) + square(jump.yx) + square(jump.yy);
            count++;
        }
        errors[cell] = interpolation_constant * 2 * mesh->simplices[cell].area *
                       sqrt(squares / larger(count, 1));
    }
}

/* About how many cells refinement would add to the first mesh, were all sizes `scale` times these.
 * Bisection leaves a cell between half and all of the area that is wanted. */
static double added_cells(const Mesh *mesh, const double *sizes, const double *first_sizes,
                          double least_size, double scale)
{
    double count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double density = M_SQRT2 / square(larger(scale * sizes[cell], least_size));
        count += 2 * mesh->simplices[cell].area * larger(density - 1 / square(first_sizes[cell]), 0);
    }
    return count;
}

void flow_sizes(const Mesh *mesh, const Vector *velocity, FlowGoal goal, double *sizes)
{
    SCRATCH double *errors = NEW(double, mesh->cell_count);
    SCRATCH double *first_sizes = NEW(double, mesh->cell_count);
    find_errors(mesh, velocity, goal.interior, errors);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double shrinkage = larger(cbrt(errors[cell] / goal.error), 1 / greatest_growth);
        sizes[cell] = simplex_size(&mesh->simplices[cell]) / shrinkage;
        first_sizes[cell] = mesh_first_size(mesh, cell);
    }
    double scale = 1;
    while (added_cells(mesh, sizes, first_sizes, goal.least_size, scale) > goal.most_cells)
        scale *= 1.05;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double halved = 0.51 * simplex_size(&mesh->simplices[cell]); /* despite round-off */
        sizes[cell] = larger(scale * sizes[cell], larger(halved, goal.least_size));
    }
}
