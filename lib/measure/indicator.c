#include "measure/indicator.h"

#include "base/memory.h"

static void add_solid(const Snapshot *snapshot, int solid, double *squares)
{
    const Mesh *mesh = snapshot->mesh;
    const double beta = snapshot_multiplier(snapshot, solid);
    const double diffusivity = snapshot->model->mobility * square(snapshot->model->thickness);
    SCRATCH Vector *flux = NEW(Vector, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const PhaseCell phase = snapshot_phase_cell(snapshot, solid, beta, cell);
        const double area = phase.simplex->area;
        squares[cell] += 2 * area * area * phase_squared_defect(&phase); /* h^2 = 2 area */
        flux[cell] = vector_scale(diffusivity, scalar_gradient(phase.simplex, phase.phi));
    }
    for (int edge = 0; edge < mesh->edges.count; edge++) {
        const int inner = mesh->edges.cells[edge][0], outer = mesh->edges.cells[edge][1];
        const Vector jump = outer == NONE ? flux[inner] : vector_sub(flux[inner], flux[outer]);
        const double term = square(vector_dot(jump, mesh_normal(mesh, mesh->edges.nodes[edge])));
        squares[inner] += term / 2;
        squares[outer == NONE ? inner : outer] += term / 2;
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
