#include "physics/carrier.h"

#include "base/memory.h"

/* Between these values of |phi|, the interface ends. */
static const double fading = 0.99, faded = 0.999;

/* Below this fraction of solid, a node's velocity is mostly the fluid's slip. */
static const double least_trusted = 0.9;

/* In 1 / epsilon. A sharper bend is not resolved, and is left to round off. */
static const double greatest_curvature = 0.25;

/* A velocity near a node, to first order. */
typedef struct {
    Vector velocity;
    Tensor gradient;
} Motion;

/* An edge that leads out of the solid. */
typedef struct {
    double phi; /* at `to` */
    int from, to;
} Descent;

static double within_interface(double phi)
{
    return clamp((faded - fabs(phi)) / (faded - fading), 0, 1);
}

static double trust(double fraction)
{
    return clamp((fraction - least_trusted) / (1 - least_trusted), 0, 1);
}

/* v + v' is the velocity that strains a solid, and so is zero in one at rest. */
static void find_own_velocities(const Carried *solid, Motion *motions)
{
    const Mesh *mesh = solid->mesh;
    SCRATCH double *area = NEW(double, mesh->node_count);
    for (int cell = 0; solid->fine_velocity && cell < mesh->cell_count; cell++)
        for (int a = 0; a < CELL_NODES; a++) {
            const int node = mesh->cells[cell][a];
            area[node] += mesh->simplices[cell].area;
            motions[node].velocity = vector_step(motions[node].velocity, mesh->simplices[cell].area,
                                                 solid->fine_velocity[cell]);
        }
    for (int node = 0; node < mesh->node_count; node++)
        motions[node].velocity = vector_step(
            solid->velocity[node], area[node] > 0 ? 1 / area[node] : 0, motions[node].velocity);
}

/* From the solid cells round each node. `known` is the trust in the best of them. */
static void find_own_gradients(const Carried *solid, Motion *motions, double *known)
{
    const Mesh *mesh = solid->mesh;
    SCRATCH double *area = NEW(double, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double shares[] = AT_CORNERS(mesh, cell, solid->fraction);
        const double share = trust(smaller(shares[0], smaller(shares[1], shares[2])));
        if (share == 0) continue;
        const int *nodes = mesh->cells[cell];
        const Vector velocity[] = {motions[nodes[0]].velocity, motions[nodes[1]].velocity,
                                   motions[nodes[2]].velocity};
        const Tensor own = vector_gradient(&mesh->simplices[cell], velocity);
        const double weight = share * mesh->simplices[cell].area;
        for (const int *node = nodes; node < nodes + CELL_NODES; node++) {
            motions[*node].gradient = tensor_step(motions[*node].gradient, weight, own);
            area[*node] += weight;
            known[*node] = larger(known[*node], share);
        }
    }
    for (int node = 0; node < mesh->node_count; node++)
        if (area[node] > 0)
            motions[node].gradient =
                tensor_step((Tensor){0}, 1 / area[node], motions[node].gradient);
}

static int innermost_first(const void *left, const void *right)
{
    const Descent *a = left, *b = right;
    if (a->phi != b->phi) return a->phi > b->phi ? -1 : 1;
    return a->to != b->to ? a->to - b->to : a->from - b->from;
}

static int list_descents(const Mesh *mesh, const double *phi, const double *fraction,
                         Descent *descents)
{
    int count = 0;
    for (int edge = 0; edge < mesh->edges.count; edge++) {
        const int *nodes = mesh->edges.nodes[edge];
        const bool rising = phi[nodes[1]] > phi[nodes[0]];
        const int from = nodes[rising], to = nodes[!rising];
        if (phi[from] > phi[to] && phi[to] > -faded && fraction[to] < 1)
            descents[count++] = (Descent){phi[to], from, to};
    }
    qsort(descents, count, sizeof *descents, innermost_first);
    return count;
}

/* The motions at the upper ends of a node's descents, each continued to it, and weighted by its
 * steepness. */
static Motion continued(const Mesh *mesh, const double *phi, const Motion *motions,
                        const Descent *first, const Descent *end)
{
    Motion sum = {0};
    double weights = 0;
    for (const Descent *descent = first; descent < end; descent++) {
        const Motion *from = &motions[descent->from];
        const Vector along = vector_sub(mesh->points[descent->to], mesh->points[descent->from]);
        const double weight = (phi[descent->from] - descent->phi) / vector_dot(along, along);
        const Vector velocity = vector_add(from->velocity, tensor_apply(from->gradient, along));
        sum.velocity = vector_step(sum.velocity, weight, velocity);
        sum.gradient = tensor_step(sum.gradient, weight, from->gradient);
        weights += weight;
    }
    return (Motion){vector_scale(1 / weights, sum.velocity),
                    tensor_step((Tensor){0}, 1 / weights, sum.gradient)};
}

void carrier_find(const Carried *solid, Vector *carrier)
{
    const Mesh *mesh = solid->mesh;
    const double *phi = solid->phi, *fraction = solid->fraction;
    SCRATCH Motion *motions = NEW(Motion, mesh->node_count);
    SCRATCH double *known = NEW(double, mesh->node_count);
    SCRATCH Descent *descents = NEW(Descent, mesh->edges.count);
    find_own_velocities(solid, motions);
    find_own_gradients(solid, motions, known);
    const Descent *last = descents + list_descents(mesh, phi, fraction, descents);
    for (const Descent *first = descents, *end = first; first < last; first = end) {
        const int node = first->to;
        while (end < last && end->to == node)
            end++;
        const Motion inner = continued(mesh, phi, motions, first, end);
        Motion *own = &motions[node];
        own->velocity = vector_step(inner.velocity, trust(fraction[node]),
                                    vector_sub(own->velocity, inner.velocity));
        own->gradient = tensor_step(inner.gradient, known[node],
                                    tensor_step(own->gradient, -1, inner.gradient));
    }
    for (int node = 0; node < mesh->node_count; node++)
        carrier[node] = vector_step(solid->velocity[node], within_interface(smaller(phi[node], 0)),
                                    vector_sub(motions[node].velocity, solid->velocity[node]));
}

/* Inward, and zero beyond the interface. atanh(phi) is nearly linear where phi is not. */
static void find_normals(const Mesh *mesh, const double *phi, Vector *normals)
{
    SCRATCH double *distance = NEW(double, mesh->node_count);
    const double reach = atanh(faded);
    for (int node = 0; node < mesh->node_count; node++)
        distance[node] = fabs(phi[node]) < faded ? atanh(phi[node]) : copysign(reach, phi[node]);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Simplex *simplex = &mesh->simplices[cell];
        const Vector slope = scalar_gradient(simplex, (double[])AT_CORNERS(mesh, cell, distance));
        for (const int *node = mesh->cells[cell]; node < mesh->cells[cell] + CELL_NODES; node++)
            normals[*node] = vector_step(normals[*node], simplex->area, slope);
    }
    for (int node = 0; node < mesh->node_count; node++) {
        const double length = vector_norm(normals[node]);
        normals[node] =
            vector_scale(fabs(phi[node]) < faded && length > 0 ? 1 / length : 0, normals[node]);
    }
}

void curvature_drift_find(const Mesh *mesh, const double *phi, double thickness, double mobility,
                          bool whole, Vector *drift)
{
    SCRATCH Vector *normals = NEW(Vector, mesh->node_count);
    SCRATCH double *bend = NEW(double, mesh->node_count);
    SCRATCH double *area = NEW(double, mesh->node_count);
    find_normals(mesh, phi, normals);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Simplex *simplex = &mesh->simplices[cell];
        const double own =
            tensor_trace(vector_gradient(simplex, (Vector[])AT_CORNERS(mesh, cell, normals)));
        for (const int *node = mesh->cells[cell]; node < mesh->cells[cell] + CELL_NODES; node++)
            bend[*node] += simplex->area * own, area[*node] += simplex->area;
    }
    double total = 0, length = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        const double weight = area[node] * larger(1 - square(phi[node]), 0);
        bend[node] =
            clamp(thickness * bend[node] / area[node], -greatest_curvature, greatest_curvature);
        total += weight * bend[node], length += weight;
    }
    const double mean = whole || length == 0 ? 0 : total / length;
    for (int node = 0; node < mesh->node_count; node++)
        drift[node] =
            vector_scale(mobility * thickness * (bend[node] - mean) * within_interface(phi[node]),
                         normals[node]);
}
