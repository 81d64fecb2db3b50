/* States through their file format. */
#include <string.h>

#include "io/state_file.h"
#include "state/timestep.h"
#include "state/transfer.h"
#include "support.h"

static void fill(State *state, const char *name, int components)
{
    double *values = state_reset(state, name, components);
    for (size_t i = 0; i < state_length(state, state_field(state, name)); i++)
        values[i] = ldexp(random_between(-1, 1), (int)random_between(-300, 300));
}

static State random_state(int seed)
{
    random_seed(seed);
    State state = square_state(2 + seed % 6, 0.2);
    for (int pass = 0; pass < seed % 4; pass++) {
        mark_at_random(&state, 1, 0.3);
        assert_ok(state_refine(&state, INFINITY));
    }
    fill(&state, VELOCITY, 2), fill(&state, PRESSURE, 1), fill(&state, "rates/" VELOCITY, 2);
    fill(&state, "solids/gel <&> é/phi", 1), fill(&state, "solids/gel <&> é/B", 3);
    fill(&state, "fields/dye", 4), fill(&state, "cells/age", 1);
    state.time = random_between(0, 100);
    state.step = seed;
    state_set_note(&state, "solids/gel <&> é/initial_area", random_between(0, 1));
    if (seed % 2) step_begin(&state, scheme_generalised_alpha(0.1, 0.5), state.time + 0.1, true);
    return state;
}

#define assert_same(a, b, member, count)                                                           \
    assert_memory_equal((a)->member, (b)->member, (count) * sizeof *(a)->member)

static void assert_same_mesh(const Mesh *a, const Mesh *b)
{
    assert_int_equal(a->node_count, b->node_count);
    assert_int_equal(a->cell_count, b->cell_count);
    assert_int_equal(a->facet_count, b->facet_count);
    assert_int_equal(a->group_count, b->group_count);
    assert_same(a, b, points, a->node_count), assert_same(a, b, parents, a->node_count);
    assert_same(a, b, cells, a->cell_count), assert_same(a, b, cell_labels, a->cell_count);
    assert_same(a, b, facets, a->facet_count), assert_same(a, b, facet_labels, a->facet_count);
    for (int g = 0; g < a->group_count; g++) {
        assert_string_equal(a->groups[g].name, b->groups[g].name);
        assert_int_equal(a->groups[g].number, b->groups[g].number);
        assert_int_equal(a->groups[g].dimension, b->groups[g].dimension);
        assert_same(a, b, groups[g].labels, a->groups[g].label_count);
    }
}

TEST(a_state_survives_writing_and_reading_exactly)
{
    for (int seed = 0; seed < 24; seed++) {
        SCOPED(state_free) State state = random_state(seed);
        SCOPED(state_free) State read = {0};
        SCOPED(bytes_free) Bytes image = {0};
        assert_ok(state_encode(&state, &image));
        assert_ok(state_decode(&image, &read));

        assert_true(read.time == state.time && read.step == state.step);
        assert_same_mesh(state.mesh, read.mesh);
        assert_int_equal(read.field_count, state.field_count);
        for (int i = 0; i < state.field_count; i++) {
            assert_string_equal(read.fields[i].name, state.fields[i].name);
            assert_int_equal(read.fields[i].components, state.fields[i].components);
            assert_same(&read, &state, fields[i].values, state_length(&state, &state.fields[i]));
        }
        assert_int_equal(read.note_count, state.note_count);
        for (int i = 0; i < state.note_count; i++)
            assert_true(state_note(&read, state.notes[i].name, NAN) == state.notes[i].value);
    }
}

TEST(a_state_with_nan_is_not_written)
{
    SCOPED(state_free) State state = random_state(2);
    SCOPED(bytes_free) Bytes image = {0};
    state_values(&state, PRESSURE)[3] = NAN;
    assert_int_equal(state_encode(&state, &image), STATUS_SOLVE_FAILED);
    assert_non_null(strstr(failure_message(), "/fields/pressure"));
}

TEST(a_file_cut_short_is_bad_input)
{
    SCOPED(state_free) State state = random_state(3);
    SCOPED(bytes_free) Bytes image = {0};
    assert_ok(state_encode(&state, &image));
    for (size_t size = 0; size < image.size; size += image.size / 17) {
        SCOPED(state_free) State read = {0};
        assert_int_equal(state_decode(&(Bytes){image.data, size}, &read), STATUS_BAD_INPUT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_state_survives_writing_and_reading_exactly),
        cmocka_unit_test(a_state_with_nan_is_not_written),
        cmocka_unit_test(a_file_cut_short_is_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
