#include "solve/events.h"

#include <petscsys.h>

const char *const event_names[EVENT_COUNT + 1] = {
    [EVENT_STEP] = "step",
    [EVENT_FLOW] = "flow",
    [EVENT_FLOW_ASSEMBLY] = "flow_assembly",
    [EVENT_FLOW_LINEAR] = "flow_linear",
    [EVENT_STRAIN] = "strain",
    [EVENT_STRAIN_ASSEMBLY] = "strain_assembly",
    [EVENT_STRAIN_LINEAR] = "strain_linear",
    [EVENT_PHASE] = "phase",
    [EVENT_PHASE_ASSEMBLY] = "phase_assembly",
    [EVENT_PHASE_LINEAR] = "phase_linear",
    [EVENT_ADAPT] = "adapt",
    [EVENT_DIAGNOSE] = "diagnose",
    [EVENT_SAVE] = "save",
    [EVENT_REPORT] = "report",
};

static PetscLogEvent registered[EVENT_COUNT];
static bool running;

void events_start(void)
{
    PetscClassId pliant = 0;
    running = PetscClassIdRegister("Pliant", &pliant) == 0;
    for (int event = 0; running && event < EVENT_COUNT; event++)
        running = PetscLogEventRegister(event_names[event], pliant, &registered[event]) == 0 &&
                  PetscLogEventSetCollective(registered[event], PETSC_FALSE) == 0;
}

void events_stop(void)
{
    running = false;
}

Event event_begin(Event event)
{
    if (running) (void)PetscLogEventBegin(registered[event], 0, 0, 0, 0);
    return event;
}

void event_end(const Event *event)
{
    if (running) (void)PetscLogEventEnd(registered[*event], 0, 0, 0, 0);
}
