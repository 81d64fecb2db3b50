/* A mesh with its fields and time history.
 *
 * A field is named by its path in a state file:
 *
 *   fields/NAME, solids/SOLID/NAME   on nodes, at `time`; within a step, the latest iterate
 *   rates/...                        the time derivative of the field "..." when last accepted
 *   previous/...                     within a step only: the field at the step's start
 *   cells/NAME                       on cells
 *   derived/NAME                     on nodes, for viewing only
 *
 * A note is a named number: the step size, a solid's first area, and so on. */
#pragma once

#include <stddef.h>

#include "mesh/mesh.h"

#define VELOCITY "fields/velocity"
#define PRESSURE "fields/pressure"
#define FINE_VELOCITY "cells/fine_velocity"
#define FINE_COMPLIANCE "cells/fine_compliance"
#define INDICATOR "cells/indicator"
#define MARKS "cells/marks"
#define DISTANCE "cells/distance"
#define FLOW_SIZE "cells/flow_size"
#define ETA "cells/eta"
#define STRESS "derived/stress"

enum { SYM_COMPONENTS = 3 };

typedef struct {
    char *name;
    int components;
    double *values; /* by node or cell, then by component */
} Field;

typedef struct {
    char *name;
    double value;
} Note;

typedef struct {
    Mesh *mesh;
    double time;
    long step;
    int field_count, note_count;
    Field *fields; /* sorted by name; adding one moves these, but never their values */
    Note *notes;   /* sorted by name */
} State;

/* A state without fields, which shares `mesh`. */
State state_new(Mesh *mesh);
State state_copy(const State *state);
void state_free(State *state);

bool field_name_is_valid(const char *name);
bool field_is_on_cells(const char *name);

/* Whether `name` is "solids/SOLID/" and then `leaf`, or the rate or previous value of that. */
bool field_is_of_solid(const char *name, const char *leaf);

/* The number of components that Pliant needs of this field, or 0 if the field is a user's own. */
int field_required_components(const char *name);

/* "solids/`solid`/`leaf`", for the caller to free. */
char *solid_field_name(const char *solid, const char *leaf);

/* How many nodes or cells the field has, and how many numbers. */
int state_rows(const State *state, const char *name);
size_t state_length(const State *state, const Field *field);

/* NULL if there is no such field. */
const Field *state_field(const State *state, const char *name);
double *state_values(const State *state, const char *name);
double *state_values_under(const State *state, const char *prefix, const char *name);
double *state_solid_values(const State *state, const char *solid, const char *leaf);

/* Fails if there is no such field. */
Status state_require(const State *state, const char *name);

/* Sets a field, new or not, to zero, and returns its values. */
double *state_reset(State *state, const char *name, int components);

/* The same, with `values` that the state takes over. */
double *state_put(State *state, const char *name, int components, double *values);

void state_remove(State *state, const char *name);
void state_remove_under(State *state, const char *prefix);

double state_note(const State *state, const char *name, double otherwise);
void state_set_note(State *state, const char *name, double value);
