/* One triangle and the linear functions on it. */
#pragma once

#include "base/tensor.h"

enum { CELL_NODES = 3, FACET_NODES = 2 };

typedef struct {
    double area;                 /* negative if the corners run clockwise */
    Vector gradient[CELL_NODES]; /* of each corner's shape function N */
} Simplex;

static inline Simplex simplex_of(Vector a, Vector b, Vector c)
{
    const double twice = vector_cross(vector_sub(b, a), vector_sub(c, a));
    return (Simplex){twice / 2,
                     {{(b.y - c.y) / twice, (c.x - b.x) / twice},
                      {(c.y - a.y) / twice, (a.x - c.x) / twice},
                      {(a.y - b.y) / twice, (b.x - a.x) / twice}}};
}

/* The leg of the right isosceles triangle of the same area. Bisection divides it by sqrt(2). */
static inline double simplex_size(const Simplex *simplex)
{
    return sqrt(2 * simplex->area);
}

/* M = 2 sum grad N (x) grad N, which does not depend on the order of the corners. */
static inline Sym simplex_metric(const Simplex *simplex)
{
    Sym metric = {0};
    for (int a = 0; a < CELL_NODES; a++)
        metric = sym_add(metric, sym_outer(simplex->gradient[a], simplex->gradient[a]));
    return metric;
}

/* The integral of N_a N_b. */
static inline double simplex_mass(const Simplex *simplex, int a, int b)
{
    return simplex->area * (a == b ? 1.0 / 6 : 1.0 / 12);
}

/* N_a at point q of the three-point rule. Each point weighs a third; quadratics are exact. */
static inline double quadrature_shape(int q, int a)
{
    return q == a ? 2.0 / 3 : 1.0 / 6;
}

static inline double scalar_mean(const double value[CELL_NODES])
{
    return (value[0] + value[1] + value[2]) * (1.0 / 3);
}

static inline double scalar_at_quadrature(const double value[CELL_NODES], int q)
{
    return (scalar_mean(value) + value[q]) / 2;
}

static inline Vector vector_mean(const Vector value[CELL_NODES])
{
    return vector_scale(1.0 / 3, vector_add(vector_add(value[0], value[1]), value[2]));
}

static inline Sym sym_mean(const Sym value[CELL_NODES])
{
    return sym_scale(1.0 / 3, sym_add(sym_add(value[0], value[1]), value[2]));
}

/* The integral of N_a times a linear vector field. */
static inline Vector vector_moment(const Simplex *simplex, const Vector value[CELL_NODES], int a)
{
    return vector_scale(simplex->area / 12, vector_step(value[a], 3, vector_mean(value)));
}

static inline Vector scalar_gradient(const Simplex *simplex, const double value[CELL_NODES])
{
    /* Differences make the gradient of a constant exactly zero. */
    return vector_step(vector_scale(value[1] - value[0], simplex->gradient[1]), value[2] - value[0],
                       simplex->gradient[2]);
}

/* Component ij is d v_i / d x_j. */
static inline Tensor vector_gradient(const Simplex *simplex, const Vector value[CELL_NODES])
{
    Tensor gradient = {0};
    for (int a = 0; a < CELL_NODES; a++)
        gradient = tensor_step(gradient, 1, tensor_outer(value[a], simplex->gradient[a]));
    return gradient;
}

/* direction . grad of a linear tensor field. */
static inline Sym sym_derivative(const Simplex *simplex, const Sym value[CELL_NODES],
                                 Vector direction)
{
    Sym derivative = {0};
    for (int a = 0; a < CELL_NODES; a++)
        derivative = sym_step(derivative, vector_dot(direction, simplex->gradient[a]), value[a]);
    return derivative;
}
