/* A state seen at the level where its equations hold, cut into cells for the formulas. */
#pragma once

#include "physics/flow.h"
#include "physics/model.h"
#include "physics/phase.h"
#include "physics/strain.h"
#include "state/timestep.h"

typedef struct {
    Level phi, b;
    double *weight, *relaxation; /* c and r, by node */
} SolidSnapshot;

typedef struct {
    const Mesh *mesh;   /* borrowed */
    const Model *model; /* borrowed */
    Scheme scheme;
    double time;
    Level velocity, pressure;
    SolidSnapshot *solids;
    double *density, *viscosity; /* by node */
    Vector *body_force;          /* by node; NULL until snapshot_add_forces */
    const Vector *fine_velocity; /* by cell, borrowed; NULL if the flow was not solved */
    const double *fine_compliance;
} Snapshot;

/* Fails if the state lacks a field that the model needs. `snapshot` can be freed either way. */
Status snapshot_take(const State *state, const Model *model, Snapshot *snapshot);
void snapshot_free(Snapshot *snapshot);

/* Evaluates the body force, which only flow cells use. */
Status snapshot_add_forces(Snapshot *snapshot);

/* The integral along a facet of the dphi/dn that the boundary asks for. */
double snapshot_wall_gradient(const Snapshot *snapshot, int solid, int facet);

/* beta = int (F' - epsilon^2 lap phi) / int K', with which Allen-Cahn keeps the integral of phi. */
double snapshot_multiplier(const Snapshot *snapshot, int solid);

FlowCell snapshot_flow_cell(const Snapshot *snapshot, int cell);
StrainCell snapshot_strain_cell(const Snapshot *snapshot, int solid, int cell);
PhaseCell snapshot_phase_cell(const Snapshot *snapshot, int solid, double beta, int cell);
