#include "physics/strain.h"

static void set_residual(Element *element, int a, Sym residual)
{
    element->residual[a][0] = residual.xx;
    element->residual[a][1] = residual.xy;
    element->residual[a][2] = residual.yy;
}

/* The block is own I - stretch (grad v . + . grad v^T). */
static void set_block(Element *element, int a, int b, double own, double stretch, Tensor l)
{
    double(*block)[MAX_UNKNOWNS] = element->jacobian[a][b];
    block[0][0] = own - stretch * 2 * l.xx;
    block[0][1] = -stretch * 2 * l.xy;
    block[0][2] = 0;
    block[1][0] = -stretch * l.yx;
    block[1][1] = own - stretch * tensor_trace(l);
    block[1][2] = -stretch * l.xy;
    block[2][0] = 0;
    block[2][1] = -stretch * 2 * l.yx;
    block[2][2] = own - stretch * 2 * l.yy;
}

/* The equation's left side at a corner. Relaxation is interpolated from the corners like the rate,
 * so that its steep rise across the interface causes no wiggles. */
static Sym defect_at(const StrainCell *cell, Tensor gradient, int a)
{
    Sym defect = sym_sub(sym_scale(cell->c0, cell->b[a]), cell->history[a]);
    defect = sym_add(defect, sym_derivative(cell->simplex, cell->b, cell->velocity[a]));
    defect = sym_sub(defect, sym_stretch(gradient, cell->b[a]));
    return sym_step(defect, cell->relaxation[a], sym_sub(cell->b[a], sym_identity()));
}

void strain_element(const StrainCell *cell, Element *element)
{
    const Simplex simplex = *cell->simplex;
    const Tensor gradient = vector_gradient(&simplex, cell->velocity);
    const Vector drift = vector_mean(cell->velocity);
    const double tau =
        1 / sqrt(square(2 / cell->dt) + sym_form(drift, simplex_metric(&simplex), drift) +
                 square(scalar_mean(cell->relaxation)));
    const double diffusion = cell->fine_yield * sym_trace(cell->lagged_b);
    const Sym defect[] = {defect_at(cell, gradient, 0), defect_at(cell, gradient, 1),
                          defect_at(cell, gradient, 2)};

    for (int a = 0; a < CELL_NODES; a++) {
        const Vector g = vector_scale(simplex.area, simplex.gradient[a]);
        const double supg = tau * vector_dot(drift, g);
        const Vector swept = vector_step(vector_moment(&simplex, cell->velocity, a), supg, drift);
        Sym residual = sym_outer(cell->fine_flux, sym_apply(cell->lagged_b, g));
        for (int b = 0; b < CELL_NODES; b++) {
            const double weight = simplex_mass(&simplex, a, b) + supg * (1.0 / 3);
            const double own = weight * (cell->c0 + cell->relaxation[b]) +
                               vector_dot(vector_step(swept, diffusion, g), simplex.gradient[b]);
            residual = sym_step(residual, weight, defect[b]);
            set_block(element, a, b, own, weight, gradient);
        }
        set_residual(element, a, residual);
    }
}
