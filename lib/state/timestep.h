/* Generalised-alpha time stepping, for every field at once.
 *
 * The equations hold at the level n + alpha, where a field u has the rate c0 u - h:
 *
 *   u_alpha = u_n + alpha (u_{n+1} - u_n)
 *   c0      = alpha_m / (varsigma alpha dt)
 *   h       = c0 u_n - (1 - alpha_m / varsigma) rate_n */
#pragma once

#include "state/state.h"

typedef struct {
    double dt, alpha, alpha_m, varsigma;
} Scheme;

Scheme scheme_generalised_alpha(double dt, double rho_infinity);
Scheme scheme_backward_euler(double dt);

/* The scheme of the open step, or else of the last one. Before the first, dt is 0. */
Scheme scheme_of(const State *state);

static inline double scheme_c0(Scheme scheme)
{
    return scheme.alpha_m / (scheme.varsigma * scheme.alpha * scheme.dt);
}

/* A wave of frequency w runs late by this times (w dt)^2. */
static inline double scheme_lag(Scheme scheme)
{
    return 1.0 / 12 + square(scheme.alpha - 0.5);
}

bool step_is_open(const State *state);

/* Whether a step solves for this field, and so keeps its previous value. */
bool step_advances(const char *name);

/* Opens a step that ends at `end_time`. The first iterate is u_n, plus about dt rate_n if
 * `predict`. B is never predicted: the flow takes part of it from the last iterate, and in a stiff
 * solid the extrapolation would let waves of that grow from step to step. */
void step_begin(State *state, Scheme scheme, double end_time, bool predict);

/* Accepts the iterate, and updates the rates. */
void step_finish(State *state);

/* Returns the fields and the time to the start of the open step. */
void step_abandon(State *state);

/* A field where the equations hold: its rate is c0 value - history.
 * Between steps that is the field itself, with c0 = 0. */
typedef struct {
    double c0;
    double *value, *history;
} Level;

/* The field must exist. */
Level level_new(const State *state, const char *name);

/* Sets a level at the nodes of the zone only. It starts as {0}. */
void level_extend(Level *level, const State *state, const char *name, const Zone *zone);
void level_free(Level *level);

/* The time at which levels stand. */
double level_time(const State *state);

/* Values for some nodes. */
typedef struct {
    const double *values;
    const int *rows; /* by node; NONE where there are none */
    int stride;      /* from one row to the next */
} Change;

/* Moves the iterate of the field so that its level falls by `change`. */
void level_subtract(State *state, const char *name, Change change);
