/* The conservative Allen-Cahn equation on one cell, with SUPG and positivity-preserving terms:
 *
 *   dphi/dt + div((phi + 1) u) = -gamma (F'(phi) - epsilon^2 lap phi - beta K'(phi))
 *
 * u = v + v' is the velocity that PSPG makes divergence-free. Convecting phi + 1 leaves pure fluid
 * untouched even by the error of the flow's linear solve. */
#pragma once

#include "physics/element.h"

typedef struct {
    const Simplex *simplex;
    double dt, c0;
    double thickness, mobility, beta;
    Vector velocity[CELL_NODES]; /* u */
    double phi[CELL_NODES], history[CELL_NODES];
} PhaseCell;

/* What the Jacobian takes as fixed, as it does beta. */
typedef struct {
    double tau;
    Sym diffusion; /* gamma epsilon^2 I, and what preserves positivity */
} PhaseStabilisation;

PhaseStabilisation phase_stabilisation(const PhaseCell *cell);
void phase_element(const PhaseCell *cell, const PhaseStabilisation *stabilisation,
                   Element *element);

/* The flux of phi + 1 out through a facet, as outflow[a][b] times phi + 1 at end b, for end a.
 * `normal` is as long as the facet. */
void phase_outflow(const Vector velocity[FACET_NODES], Vector normal,
                   double outflow[FACET_NODES][FACET_NODES]);

/* The mean square of the equation's strong residual, in which P1 has no Laplacian. */
double phase_squared_defect(const PhaseCell *cell);
