/* A cell that holds both solid and fluid.
 *
 * The two lie in layers along the interface. They share the stretch along it, and the shear stress
 * across it, so each shears at its own rate. The fluid's excess is the slip s:
 *
 *   the solid's velocity gradient = grad v - s t (x) n,     s = r t . B n
 *
 * r follows from the materials, so that the cell shears as the layers would. Nothing is fitted, and
 * the body ends at phi = 0 however stiff or viscous it is. */
#pragma once

#include "mesh/simplex.h"
#include "physics/material.h"

/* One solid's part of a cell. */
typedef struct {
    double fraction;
    Vector normal;    /* n; zero where nothing slips */
    double slip_rate; /* r */
} Layer;

static inline Vector layer_tangent(const Layer *layer)
{
    return (Vector){-layer->normal.y, layer->normal.x};
}

/* s */
static inline double layer_slip(const Layer *layer, Sym b)
{
    return layer->slip_rate * sym_form(layer_tangent(layer), b, layer->normal);
}

/* t (x) n */
static inline Tensor layer_shear(const Layer *layer)
{
    return tensor_outer(layer_tangent(layer), layer->normal);
}

/* The rate at which slip undoes a shear of the solid. */
static inline double layer_damping(const Layer *layer, Sym b)
{
    return layer->slip_rate * larger(sym_form(layer->normal, b, layer->normal), 0);
}

/* A solid that is less viscous than the fluid would leave its layer no resistance, though its
 * stiffness resists too. So it counts with the viscosity G / rate that it shows to a flow of that
 * rate, up to the fluid's. */
static inline double shown_viscosity(double fluid, const Material *solid, double rate)
{
    return larger(solid->viscosity, smaller(solid->viscosity + solid->shear_modulus / rate, fluid));
}

/* The viscosity of layers in series is their harmonic mean. */
static inline double layered_viscosity(double fluid, const Material *solid, double fraction,
                                       double rate)
{
    if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? fluid : solid->viscosity;
    if (fluid == 0) return 0;
    const double own = solid->viscosity, shown = shown_viscosity(fluid, solid, rate);
    return fluid * ((1 - fraction) * shown + fraction * own) /
           (fraction * fluid + (1 - fraction) * shown);
}

/* In steady shear only the fluid's layer moves, so the cell must show the viscosity mu / (1 - f).
 * Its stress is (viscosity + f G / r) times the rate of shear, which gives r. */
static inline double layered_slip_rate(double fluid, const Material *solid, double fraction,
                                       double rate)
{
    if (solid->shear_modulus == 0) return 0;
    const double own = solid->viscosity, shown = shown_viscosity(fluid, solid, rate);
    return solid->shear_modulus * (1 - fraction) * (fraction * fluid + (1 - fraction) * shown) /
           (fluid * (fluid + (1 - fraction) * (shown - own)));
}

/* The direction of the interface. An error here would let tension along it pass for shear across
 * it. */
static inline Vector interface_normal(const Simplex *simplex, const double phi[CELL_NODES])
{
    double distance[CELL_NODES];
    for (int a = 0; a < CELL_NODES; a++)
        distance[a] = profile_depth(phi[a]);
    return vector_unit(scalar_gradient(simplex, distance));
}
