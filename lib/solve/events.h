/* PETSc log events, which tell -log_view where the time goes. They do nothing while PETSc is not
 * running, and are never collective. The list is fixed, since all ranks must agree on it. */
#pragma once

#include "base/memory.h"

typedef enum {
    EVENT_STEP, /* with the three solves; what is left of it is bookkeeping */
    EVENT_FLOW,
    EVENT_FLOW_ASSEMBLY,
    EVENT_FLOW_LINEAR,
    EVENT_STRAIN,
    EVENT_STRAIN_ASSEMBLY,
    EVENT_STRAIN_LINEAR,
    EVENT_PHASE,
    EVENT_PHASE_ASSEMBLY,
    EVENT_PHASE_LINEAR,
    EVENT_ADAPT,
    EVENT_DIAGNOSE,
    EVENT_SAVE,
    EVENT_REPORT,
    EVENT_COUNT
} Event;

/* As -log_view prints them, and then NULL. */
extern const char *const event_names[EVENT_COUNT + 1];

/* Counts the rest of the enclosing block towards `event`. */
#define TIMED(event)                                                                               \
    SCOPED(event_end) __attribute__((unused)) const Event timed_##event = event_begin(event)

Event event_begin(Event event);
void event_end(const Event *event);

/* For the session, once PETSc has started and before it stops. */
void events_start(void);
void events_stop(void);
