#include "measure/indicator.h"

#include <string.h>

#include "base/memory.h"
#include "physics/cells.h"

static void add_solid(const Snapshot *snapshot, int solid, double *squares)
{
    const Mesh *mesh = snapshot->mesh;
    const double beta = snapshot_multiplier(snapshot, solid);
    const double diffusivity = snapshot->model->mobility * square(snapshot->model->thickness);
    SCRATCH Vector *flux = NEW(Vector, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        PhaseCell phase = snapshot_phase_cell(snapshot, solid, beta, cell);
        /* Before the first step there is no rate yet to balance the convection. */
        if (snapshot->scheme.dt == 0) memset(phase.velocity, 0, sizeof phase.velocity);
        const double area = phase.simplex->area;
        squares[cell] += 2 * area * area * phase_squared_defect(&phase); /* h^2 = 2 area */
        flux[cell] = vector_scale(diffusivity, scalar_gradient(phase.simplex, phase.phi));
    }
    for (int edge = 0; edge < mesh->edges.count; edge++) {
        const int inner = mesh->edges.cells[edge][0], outer = mesh->edges.cells[edge][1];
        if (outer == NONE) continue;
        const Vector normal = mesh_normal(mesh, mesh->edges.nodes[edge]);
        const double term = square(vector_dot(vector_sub(flux[inner], flux[outer]), normal));
        squares[inner] += term / 2;
        squares[outer] += term / 2;
    }
    for (int facet = 0; facet < mesh->facet_count; facet++) {
        const int cell = mesh_facet_cell(mesh, facet);
        squares[cell] += square(vector_dot(flux[cell], mesh_normal(mesh, mesh->facets[facet])) -
                                diffusivity * snapshot_wall_gradient(snapshot, solid, facet));
    }
}

void indicator_evaluate(const Snapshot *snapshot, double *eta)
{
    const Model *model = snapshot->model;
    SCRATCH double *squares = NEW(double, snapshot->mesh->cell_count);
    for (int solid = 0; solid < model->solid_count; solid++)
        add_solid(snapshot, solid, squares);
    for (int cell = 0; cell < snapshot->mesh->cell_count; cell++)
        eta[cell] = sqrt(squares[cell]) / (model->speed * model->length);
}
