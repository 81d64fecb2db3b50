#include "state/state.h"

#include <string.h>

#include "base/memory.h"

State state_new(Mesh *mesh)
{
    return (State){.mesh = mesh_share(mesh)};
}

State state_copy(const State *state)
{
    State copy = *state;
    copy.mesh = mesh_share(state->mesh);
    copy.fields = COPY(state->fields, state->field_count);
    for (Field *field = copy.fields; field < copy.fields + copy.field_count; field++) {
        field->name = text_copy(field->name);
        field->values = COPY(field->values, state_length(state, field));
    }
    copy.notes = COPY(state->notes, state->note_count);
    for (Note *note = copy.notes; note < copy.notes + copy.note_count; note++)
        note->name = text_copy(note->name);
    return copy;
}

void state_free(State *state)
{
    state_remove_under(state, "");
    for (int i = 0; i < state->note_count; i++)
        free(state->notes[i].name);
    free(state->fields);
    free(state->notes);
    mesh_release(&state->mesh);
    *state = (State){0};
}

/* The field of which `name` is the rate or previous value; otherwise `name` itself. */
static const char *base_name(const char *name)
{
    const bool history = text_starts_with(name, "rates/") || text_starts_with(name, "previous/");
    return history ? strchr(name, '/') + 1 : name;
}

bool field_name_is_valid(const char *name)
{
    if (strstr(name, "//") || strstr(name, "/./") || text_ends_with(name, "/") ||
        text_ends_with(name, "/."))
        return false;
    const char *base = base_name(name);
    int depth = 0;
    for (const char *c = base; *c; c++)
        depth += *c == '/';
    if (text_starts_with(base, "solids/")) return depth == 2;
    return depth == 1 && (text_starts_with(base, "fields/") || text_starts_with(name, "cells/") ||
                          text_starts_with(name, "derived/"));
}

bool field_is_on_cells(const char *name)
{
    return text_starts_with(name, "cells/");
}

bool field_is_of_solid(const char *name, const char *leaf)
{
    return text_starts_with(base_name(name), "solids/") &&
           text_equals(strrchr(name, '/') + 1, leaf);
}

int field_required_components(const char *name)
{
    static const struct {
        const char *name;
        int components;
    } known[] = {{VELOCITY, DIMENSION},   {PRESSURE, 1},  {FINE_VELOCITY, DIMENSION},
                 {FINE_COMPLIANCE, 1},    {INDICATOR, 1}, {MARKS, 1},
                 {DISTANCE, 1},           {ETA, 1},       {FLOW_SIZE, 1},
                 {STRESS, SYM_COMPONENTS}};
    if (field_is_of_solid(name, "phi")) return 1;
    if (field_is_of_solid(name, "B")) return SYM_COMPONENTS;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (text_equals(base_name(name), known[i].name)) return known[i].components;
    return 0;
}

char *solid_field_name(const char *solid, const char *leaf)
{
    return text_format("solids/%s/%s", solid, leaf);
}

int state_rows(const State *state, const char *name)
{
    return field_is_on_cells(name) ? state->mesh->cell_count : state->mesh->node_count;
}

size_t state_length(const State *state, const Field *field)
{
    return (size_t)state_rows(state, field->name) * field->components;
}

const Field *state_field(const State *state, const char *name)
{
    for (int i = 0; i < state->field_count; i++)
        if (text_equals(state->fields[i].name, name)) return &state->fields[i];
    return NULL;
}

Status state_require(const State *state, const char *name)
{
    if (state_field(state, name)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "the state has no /%s; init-fields makes the fields of a case",
                name);
}

double *state_values(const State *state, const char *name)
{
    const Field *field = state_field(state, name);
    return field ? field->values : NULL;
}

double *state_values_under(const State *state, const char *prefix, const char *name)
{
    SCRATCH char *full = text_format("%s%s", prefix, name);
    return state_values(state, full);
}

double *state_solid_values(const State *state, const char *solid, const char *leaf)
{
    SCRATCH char *name = solid_field_name(solid, leaf);
    return state_values(state, name);
}

double *state_reset(State *state, const char *name, int components)
{
    return state_put(state, name, components,
                     NEW(double, (size_t)state_rows(state, name) * components));
}

double *state_put(State *state, const char *name, int components, double *values)
{
    Field field = {text_copy(name), components, NULL};
    field.values = values;
    state_remove(state, field.name);
    RESIZE(state->fields, state->field_count + 1);
    int at = state->field_count++;
    for (; at > 0 && strcmp(state->fields[at - 1].name, field.name) > 0; at--)
        state->fields[at] = state->fields[at - 1];
    state->fields[at] = field;
    return field.values;
}

static void remove_matching(State *state, bool (*matches)(const char *, const char *),
                            const char *pattern)
{
    int kept = 0;
    for (int i = 0; i < state->field_count; i++) {
        if (matches(state->fields[i].name, pattern)) {
            free(state->fields[i].name);
            free(state->fields[i].values);
        } else {
            state->fields[kept++] = state->fields[i];
        }
    }
    state->field_count = kept;
}

void state_remove(State *state, const char *name)
{
    remove_matching(state, text_equals, name);
}

void state_remove_under(State *state, const char *prefix)
{
    remove_matching(state, text_starts_with, prefix);
}

static Note *find_note(const State *state, const char *name)
{
    for (int i = 0; i < state->note_count; i++)
        if (text_equals(state->notes[i].name, name)) return &state->notes[i];
    return NULL;
}

double state_note(const State *state, const char *name, double otherwise)
{
    const Note *note = find_note(state, name);
    return note ? note->value : otherwise;
}

void state_set_note(State *state, const char *name, double value)
{
    Note *note = find_note(state, name);
    if (note) {
        note->value = value;
        return;
    }
    RESIZE(state->notes, state->note_count + 1);
    int at = state->note_count++;
    for (; at > 0 && strcmp(state->notes[at - 1].name, name) > 0; at--)
        state->notes[at] = state->notes[at - 1];
    state->notes[at] = (Note){text_copy(name), value};
}
