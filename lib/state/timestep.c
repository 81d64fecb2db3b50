#include "state/timestep.h"

#include <string.h>

#include "base/memory.h"

Scheme scheme_generalised_alpha(double dt, double rho_infinity)
{
    const double alpha = 1 / (1 + rho_infinity);
    const double alpha_m = (3 - rho_infinity) / (2 * (1 + rho_infinity));
    return (Scheme){dt, alpha, alpha_m, 0.5 + alpha_m - alpha};
}

Scheme scheme_backward_euler(double dt)
{
    return (Scheme){dt, 1, 1, 1};
}

Scheme scheme_of(const State *state)
{
    return (Scheme){state_note(state, "dt", 0), state_note(state, "alpha", 1),
                    state_note(state, "alpha_m", 1), state_note(state, "varsigma", 1)};
}

bool step_is_open(const State *state)
{
    return state_field(state, "previous/" VELOCITY) != NULL;
}

static bool has_rate(const char *name)
{
    return text_equals(name, VELOCITY) ||
           (text_starts_with(name, "solids/") && field_required_components(name) > 0);
}

bool step_advances(const char *name)
{
    return has_rate(name) || text_equals(name, PRESSURE);
}

/* The values of `prefix` + the field's name, which start at zero if they are new. */
static double *companion(State *state, const char *prefix, const Field *field)
{
    SCRATCH char *name = text_format("%s%s", prefix, field->name);
    double *values = state_values(state, name);
    return values ? values : state_reset(state, name, field->components);
}

/* The fields that a step advances, as a list that stays put while fields are added. */
static Field *list_unknowns(const State *state)
{
    Field *list = NEW(Field, state->field_count + 1), *next = list;
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++)
        if (step_advances(field->name)) *next++ = *field;
    return list;
}

/* phi + change to first order, by the rule for tanh(a + b). That is right to second order where the
 * profile only moves, and cannot overshoot. */
static double shifted_profile(double phi, double change)
{
    const double room = larger(1 - square(phi), 0), most = 0.7;
    const double shift = clamp(change / larger(room, 1e-12), -most, most);
    return phi + room * shift / (1 + clamp(phi, -1, 1) * shift);
}

void step_begin(State *state, Scheme scheme, double end_time, bool predict)
{
    state_set_note(state, "dt", scheme.dt);
    state_set_note(state, "alpha", scheme.alpha);
    state_set_note(state, "alpha_m", scheme.alpha_m);
    state_set_note(state, "varsigma", scheme.varsigma);
    state_set_note(state, "previous_time", state->time);
    state->time = end_time;
    state_remove(state, FINE_VELOCITY);
    state_remove(state, FINE_COMPLIANCE);

    SCRATCH Field *unknowns = list_unknowns(state);
    for (const Field *field = unknowns; field->name; field++) {
        const size_t length = state_length(state, field);
        SCRATCH char *previous = text_format("previous/%s", field->name);
        state_put(state, previous, field->components, COPY(field->values, length));
        if (!predict || !has_rate(field->name) || field_is_of_solid(field->name, "B")) continue;
        const double *rate = companion(state, "rates/", field);
        if (field_is_of_solid(field->name, "phi"))
            for (size_t i = 0; i < length; i++)
                field->values[i] = shifted_profile(field->values[i], scheme.dt * rate[i]);
        else
            for (size_t i = 0; i < length; i++)
                field->values[i] += scheme.dt * rate[i];
    }
}

void step_finish(State *state)
{
    const Scheme scheme = scheme_of(state);
    SCRATCH Field *unknowns = list_unknowns(state);
    for (const Field *field = unknowns; field->name; field++) {
        if (!has_rate(field->name)) continue;
        const double *previous = companion(state, "previous/", field);
        double *rate = companion(state, "rates/", field);
        const size_t length = state_length(state, field);
        for (size_t i = 0; i < length; i++)
            rate[i] += ((field->values[i] - previous[i]) / scheme.dt - rate[i]) / scheme.varsigma;
    }
    state_remove_under(state, "previous/");
    state->step++;
}

void step_abandon(State *state)
{
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        const double *previous = state_values_under(state, "previous/", field->name);
        if (previous && step_advances(field->name))
            memcpy(field->values, previous, state_length(state, field) * sizeof(double));
    }
    state_remove_under(state, "previous/");
    state_remove(state, FINE_VELOCITY);
    state_remove(state, FINE_COMPLIANCE);
    state->time = state_note(state, "previous_time", state->time);
}

/* What a field's level is made from. Between steps, `previous` is the field itself. */
typedef struct {
    const double *now, *previous, *rate;
    double alpha, c0, memory;
} Levels;

static Levels levels_of(const State *state, const char *name)
{
    const Scheme scheme = scheme_of(state);
    const double *now = state_values(state, name);
    const double *rate = state_values_under(state, "rates/", name);
    const double *previous = state_values_under(state, "previous/", name);
    Levels levels = {now, now, rate, 1, 0, 1};
    if (previous)
        levels = (Levels){now,          previous,          rate,
                          scheme.alpha, scheme_c0(scheme), 1 - scheme.alpha_m / scheme.varsigma};
    if (!rate) levels.rate = now, levels.memory = 0;
    return levels;
}

static inline void set_level(const Levels *from, size_t first, size_t end, double *restrict value,
                             double *restrict history)
{
    for (size_t i = first; i < end; i++) {
        value[i] = from->previous[i] + from->alpha * (from->now[i] - from->previous[i]);
        history[i] = from->c0 * from->previous[i] - from->memory * from->rate[i];
    }
}

Level level_new(const State *state, const char *name)
{
    const size_t length = state_length(state, state_field(state, name));
    const Levels from = levels_of(state, name);
    const Level level = {from.c0, UNSET(double, length), UNSET(double, length)};
    set_level(&from, 0, length, level.value, level.history);
    return level;
}

void level_extend(Level *level, const State *state, const char *name, const Zone *zone)
{
    const Field *field = state_field(state, name);
    const size_t length = state_length(state, field), width = field->components;
    const Levels from = levels_of(state, name);
    if (!level->value) *level = (Level){from.c0, UNSET(double, length), UNSET(double, length)};
    for (int i = 0, end; i < zone->node_count; i = end) { /* a run of nodes at a time */
        for (end = i + 1; end < zone->node_count && zone->nodes[end] == zone->nodes[end - 1] + 1;)
            end++;
        set_level(&from, zone->nodes[i] * width, (zone->nodes[end - 1] + 1) * width, level->value,
                  level->history);
    }
}

void level_free(Level *level)
{
    free(level->value);
    free(level->history);
}

double level_time(const State *state)
{
    const Scheme scheme = scheme_of(state);
    return step_is_open(state) ? state->time - (1 - scheme.alpha) * scheme.dt : state->time;
}

void level_subtract(State *state, const char *name, Change change)
{
    const Field *field = state_field(state, name);
    const double factor = 1 / scheme_of(state).alpha;
    const size_t width = field->components, stride = change.stride;
    for (size_t node = 0; node < (size_t)state->mesh->node_count; node++)
        for (size_t k = 0; k < width && change.rows[node] != NONE; k++)
            field->values[node * width + k] -=
                factor * change.values[change.rows[node] * stride + k];
}
