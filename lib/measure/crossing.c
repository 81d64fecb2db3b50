#include "measure/crossing.h"

double crossing_rate(const Mesh *mesh, const double *phi, const Vector *velocity)
{
    double rate = 0;
    for (int facet = 0; facet < mesh->facet_count; facet++) {
        const int *ends = mesh->facets[facet];
        const int deepest = phi[ends[1]] > phi[ends[0]];
        const int inner = ends[deepest], outer = ends[!deepest];
        if (phi[inner] <= 0) continue;
        const Vector normal = mesh_normal(mesh, ends);
        const double from = vector_dot(velocity[inner], normal);
        const double to = vector_dot(velocity[outer], normal);
        /* Flow along a curved wall enters each facet at one end and leaves it at the other. */
        if (from * to < 0) continue;
        const double covered = phi[outer] > 0 ? 1 : phi[inner] / (phi[inner] - phi[outer]);
        rate += covered * (from + covered / 2 * (to - from));
    }
    return rate;
}
