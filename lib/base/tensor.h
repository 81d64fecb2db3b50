/* Vectors and second-order tensors in the plane, passed by value. */
#pragma once

#include <math.h>

enum { DIMENSION = 2 };

/* For a loop over cells: all that it calls is inlined, so that no cell's values go through memory.
 */
#define INLINING __attribute__((flatten, noinline))

typedef struct {
    double x, y;
} Vector;

typedef struct {
    double xx, xy, yx, yy;
} Tensor;

/* A symmetric tensor, in the order that states store it. */
typedef struct {
    double xx, xy, yy;
} Sym;

static inline double square(double a)
{
    return a * a;
}

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double a, double low, double high)
{
    return smaller(larger(a, low), high);
}

static inline Vector vector_add(Vector a, Vector b)
{
    return (Vector){a.x + b.x, a.y + b.y};
}

static inline Vector vector_sub(Vector a, Vector b)
{
    return (Vector){a.x - b.x, a.y - b.y};
}

static inline Vector vector_scale(double s, Vector a)
{
    return (Vector){s * a.x, s * a.y};
}

/* a + s b */
static inline Vector vector_step(Vector a, double s, Vector b)
{
    return (Vector){a.x + s * b.x, a.y + s * b.y};
}

static inline Vector vector_midpoint(Vector a, Vector b)
{
    return vector_scale(0.5, vector_add(a, b));
}

static inline double vector_dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vector_cross(Vector a, Vector b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double vector_norm(Vector a)
{
    return sqrt(vector_dot(a, a));
}

/* Zero stays zero. */
static inline Vector vector_unit(Vector a)
{
    const double length = vector_norm(a);
    return length > 0 ? vector_scale(1 / length, a) : a;
}

static inline Tensor tensor_diagonal(double s)
{
    return (Tensor){s, 0, 0, s};
}

static inline Tensor tensor_scale(double s, Tensor a)
{
    return (Tensor){s * a.xx, s * a.xy, s * a.yx, s * a.yy};
}

/* a (x) b */
static inline Tensor tensor_outer(Vector a, Vector b)
{
    return (Tensor){a.x * b.x, a.x * b.y, a.y * b.x, a.y * b.y};
}

/* a + s b */
static inline Tensor tensor_step(Tensor a, double s, Tensor b)
{
    return (Tensor){a.xx + s * b.xx, a.xy + s * b.xy, a.yx + s * b.yx, a.yy + s * b.yy};
}

static inline Tensor tensor_transpose(Tensor a)
{
    return (Tensor){a.xx, a.yx, a.xy, a.yy};
}

static inline Vector tensor_apply(Tensor a, Vector v)
{
    return (Vector){a.xx * v.x + a.xy * v.y, a.yx * v.x + a.yy * v.y};
}

static inline double tensor_trace(Tensor a)
{
    return a.xx + a.yy;
}

static inline Sym sym_identity(void)
{
    return (Sym){1, 0, 1};
}

static inline Sym sym_scale(double s, Sym a)
{
    return (Sym){s * a.xx, s * a.xy, s * a.yy};
}

/* a + s b */
static inline Sym sym_step(Sym a, double s, Sym b)
{
    return (Sym){a.xx + s * b.xx, a.xy + s * b.xy, a.yy + s * b.yy};
}

static inline Sym sym_add(Sym a, Sym b)
{
    return sym_step(a, 1, b);
}

static inline Sym sym_sub(Sym a, Sym b)
{
    return sym_step(a, -1, b);
}

/* a (x) b + b (x) a */
static inline Sym sym_outer(Vector a, Vector b)
{
    return (Sym){2 * a.x * b.x, a.x * b.y + a.y * b.x, 2 * a.y * b.y};
}

/* The projector onto the direction at right angles to `normal`. */
static inline Sym sym_tangential(Vector normal)
{
    return sym_step(sym_identity(), -0.5 / vector_dot(normal, normal), sym_outer(normal, normal));
}

/* l b + b l^T */
static inline Sym sym_stretch(Tensor l, Sym b)
{
    return (Sym){2 * (l.xx * b.xx + l.xy * b.xy),
                 l.yx * b.xx + tensor_trace(l) * b.xy + l.xy * b.yy,
                 2 * (l.yx * b.xy + l.yy * b.yy)};
}

static inline Vector sym_apply(Sym a, Vector v)
{
    return (Vector){a.xx * v.x + a.xy * v.y, a.xy * v.x + a.yy * v.y};
}

/* u . a v */
static inline double sym_form(Vector u, Sym a, Vector v)
{
    return vector_dot(u, sym_apply(a, v));
}

/* a : b */
static inline double sym_contract(Sym a, Sym b)
{
    return a.xx * b.xx + 2 * a.xy * b.xy + a.yy * b.yy;
}

static inline double sym_trace(Sym a)
{
    return a.xx + a.yy;
}
