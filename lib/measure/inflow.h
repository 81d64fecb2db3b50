/* What the given velocities carry into each connected part of the mesh. */
#pragma once

#include "mesh/mesh.h"
#include "physics/model.h"

typedef struct {
    double flux; /* through the one facet that has the most */
    int label;
} Gate;

typedef struct {
    bool open;    /* some boundary leaves the velocity free */
    double net;   /* the integral of -v . n */
    double gross; /* the integral of |v| */
    double doubt; /* how far `net` may be from that through the curves that the facets stand for */
    Gate entry, exit;
} Inflow;

/* Sets one Inflow for each of the mesh's components; of an open one, only `open`. Functions are
 * sampled at the nodes, and at most `spacing` apart between them. */
Status inflow_measure(const Mesh *mesh, const Model *model, double time, double spacing,
                      Inflow *parts);
