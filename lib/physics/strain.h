/* Transport of the left Cauchy-Green tensor on one cell, with SUPG:
 *
 *   dB/dt + v . grad B - grad v B - B grad v^T + r (B - I) = 0
 *
 * The unknowns of a node are (B_xx, B_xy, B_yy). */
#pragma once

#include "physics/element.h"

enum { STRAIN_UNKNOWNS = 3 };

typedef struct {
    const Simplex *simplex;
    double dt, c0;
    Vector velocity[CELL_NODES];
    double relaxation[CELL_NODES];
    Sym b[CELL_NODES], history[CELL_NODES];

    /* The fine-scale velocity stretches B too. That term is the adjoint of the stress in R_m, and
     * keeps an inviscid solid's energy bounded. It is taken from the last iterate. */
    Sym lagged_b;      /* the mean of B */
    Vector fine_flux;  /* c v' */
    double fine_yield; /* c^2 G tau_m / rho */
} StrainCell;

/* The Jacobian is exact, plus a diffusion of fine_yield tr B. That stands for how v' will answer
 * the update; the lagged term is too stiff to converge without it. */
void strain_element(const StrainCell *cell, Element *element);
