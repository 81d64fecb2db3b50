/* The part of a cell where a linear phi is positive. Points are given by their shape functions. */
#pragma once

#include <stdbool.h>

#include "mesh/simplex.h"

typedef struct {
    bool crossed;
    double crossings[2][CELL_NODES]; /* the ends of the line phi = 0, if it crosses the cell */
    double moments[CELL_NODES];      /* the integrals of N over the part, by the cell's area */
} Cut;

static inline Vector cut_interpolate(const double shape[CELL_NODES], const Vector value[CELL_NODES])
{
    return vector_step(vector_step(vector_scale(shape[0], value[0]), shape[1], value[1]), shape[2],
                       value[2]);
}

static inline bool cut_is_empty(const double phi[CELL_NODES])
{
    return larger(phi[0], larger(phi[1], phi[2])) <= 0;
}

static inline bool cut_is_crossed(const double phi[CELL_NODES])
{
    return ((phi[0] > 0) + (phi[1] > 0) + (phi[2] > 0)) % CELL_NODES != 0;
}

static inline Cut cut_cell(const double phi[CELL_NODES])
{
    const int inside = (phi[0] > 0) + (phi[1] > 0) + (phi[2] > 0);
    const double whole = inside >= 2 ? 1.0 / 3 : 0;
    Cut cut = {.crossed = inside == 1 || inside == 2, .moments = {whole, whole, whole}};
    if (!cut.crossed) return cut;

    /* The line cuts a small triangle off the corner that is alone on its side. */
    int lone = 0;
    while (lone < CELL_NODES - 1 && (phi[lone] > 0) != (inside == 1))
        lone++;
    double fraction = inside == 1 ? 1 : -1;
    for (int end = 0; end < 2; end++) {
        const int other = (lone + 1 + end) % CELL_NODES;
        const double t = phi[lone] / (phi[lone] - phi[other]);
        cut.crossings[end][lone] = 1 - t, cut.crossings[end][other] = t;
        fraction *= t;
    }
    for (int a = 0; a < CELL_NODES; a++)
        cut.moments[a] += fraction * ((a == lone) + cut.crossings[0][a] + cut.crossings[1][a]) / 3;
    return cut;
}

/* The share of the cell's area. */
static inline double cut_fraction(const double phi[CELL_NODES])
{
    if (!cut_is_crossed(phi)) return phi[0] > 0;
    const Cut cut = cut_cell(phi);
    return cut.moments[0] + cut.moments[1] + cut.moments[2];
}
