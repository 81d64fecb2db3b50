/* Properties of any sequence of refining and coarsening. */
#include <string.h>

#include "mesh/prepare.h"
#include "mesh/zone.h"
#include "state/transfer.h"
#include "support.h"

enum { SEEDS = 40, MOVES = 25 };

static const char *const conserved[] = {"solids/a/phi", "previous/solids/a/phi",
                                        "rates/solids/a/phi"};

static double linear(Vector at, int k)
{
    return 0.3 + (k + 1) * at.x - 2 * at.y;
}

static State disc_state(int seed)
{
    random_seed(seed);
    State state = square_state(4 + seed % 5, seed % 2 ? 0.2 : 0); /* no jitter: tied edge lengths */
    double *velocity = state_reset(&state, VELOCITY, 2);
    double *rate = state_reset(&state, "rates/" VELOCITY, 2);
    for (int i = 0; i < 2 * state.mesh->node_count; i++)
        rate[i] = velocity[i] = linear(state.mesh->points[i / 2], i % 2);
    for (int i = 0; i < 3; i++)
        state_reset(&state, conserved[i], 1);
    return state;
}

/* A new profile on the current mesh, so that coarsening has something to lose. */
static void draw_disc(State *state, double integrals[3])
{
    for (int i = 0; i < 3; i++) {
        const Vector centre = {random_between(0.3, 0.7), random_between(0.3, 0.7)};
        double *phi = state_values(state, conserved[i]);
        for (int node = 0; node < state->mesh->node_count; node++)
            phi[node] =
                tanh((0.25 - vector_norm(vector_sub(state->mesh->points[node], centre))) / 0.1);
        integrals[i] = mesh_integral(state->mesh, phi);
    }
}

static void random_move(State *state)
{
    if (random_between(0, 1) < 0.5) {
        mark_at_random(state, 1, random_between(0, 0.3));
        assert_ok(state_refine(state, 5000));
    } else {
        mark_at_random(state, -1, random_between(0.6, 1));
        assert_ok(state_coarsen(state, (Conserved){.mass = true}));
    }
}

/* Counted from the cells alone: an edge that only one cell has must lie on the square's outline. */
static void assert_conforming(const Mesh *mesh)
{
    const size_t n = mesh->node_count;
    SCRATCH char *directed = NEW(char, n *n);
    double area = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Vector p[] = AT_CORNERS(mesh, cell, mesh->points);
        const double twice = vector_cross(vector_sub(p[1], p[0]), vector_sub(p[2], p[0]));
        assert_true(twice > 0);
        area += twice / 2;
        for (int a = 0; a < 3; a++)
            assert_int_equal(directed[mesh->cells[cell][a] * n + mesh->cells[cell][(a + 1) % 3]]++,
                             0);
    }
    assert_near(area, 1, 1e-12);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a < 3; a++) {
            const int from = mesh->cells[cell][a], to = mesh->cells[cell][(a + 1) % 3];
            const Vector middle = vector_midpoint(mesh->points[from], mesh->points[to]);
            const bool outline = middle.x == 0 || middle.x == 1 || middle.y == 0 || middle.y == 1;
            assert_int_equal(directed[to * n + from], !outline);
        }
}

static double labelled_area(const Mesh *mesh)
{
    double area = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        area += mesh->cell_labels[cell] == 2 ? mesh->simplices[cell].area : 0;
    return area;
}

TEST(the_mesh_stays_conforming_and_keeps_its_labels_and_quality)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        SCOPED(state_free) State state = disc_state(seed);
        const double west = labelled_area(state.mesh), angle = mesh_smallest_angle(state.mesh);
        for (int move = 0; move < MOVES; move++) {
            random_move(&state);
            const Mesh *mesh = state.mesh;
            assert_conforming(mesh);
            assert_near(labelled_area(mesh), west, 1e-12);
            assert_true(mesh_smallest_angle(mesh) > 0.499 * angle); /* Rosenberg and Stenger */
            for (int facet = 0; facet < mesh->facet_count; facet++)
                assert_int_equal(mesh->facet_labels[facet],
                                 mesh_normal(mesh, mesh->facets[facet]).y < 0);
        }
    }
}

TEST(linear_fields_and_the_amount_of_phase_are_kept)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        SCOPED(state_free) State state = disc_state(seed);
        for (int move = 0; move < MOVES; move++) {
            double integrals[3];
            draw_disc(&state, integrals);
            random_move(&state);
            for (int i = 0; i < 3; i++)
                assert_near(mesh_integral(state.mesh, state_values(&state, conserved[i])),
                            integrals[i], 1e-14);
            for (int i = 0; i < 2 * state.mesh->node_count; i++) {
                const double expected = linear(state.mesh->points[i / 2], i % 2);
                assert_near(state_values(&state, VELOCITY)[i], expected, 1e-14);
                assert_near(state_values(&state, "rates/" VELOCITY)[i], expected, 1e-14);
            }
        }
    }
}

TEST(coarsening_everything_ends_at_the_first_mesh)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        SCOPED(state_free) State state = disc_state(seed);
        SCOPED(mesh_release) Mesh *first = mesh_share(state.mesh);
        for (int move = 0; move < MOVES; move++)
            random_move(&state);
        for (long revision = 0; revision != state.mesh->revision;) {
            revision = state.mesh->revision;
            mark_at_random(&state, -1, 1);
            assert_ok(state_coarsen(&state, (Conserved){.mass = true}));
        }
        assert_int_equal(state.mesh->node_count, first->node_count);
        assert_int_equal(state.mesh->cell_count, first->cell_count);
        assert_memory_equal(state.mesh->points, first->points, first->node_count * sizeof(Vector));
        assert_memory_equal(state.mesh->cells, first->cells, first->cell_count * sizeof(Triple));
    }
}

static Vector momentum_of(const State *state)
{
    const Mesh *mesh = state->mesh;
    const Vector *velocity = (const Vector *)state_values(state, VELOCITY);
    Vector total = {0};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        total = vector_step(total, mesh->simplices[cell].area,
                            vector_mean((Vector[])AT_CORNERS(mesh, cell, velocity)));
    return total;
}

TEST(coarsening_keeps_the_momentum_of_a_jet)
{
    SCOPED(state_free) State state = square_state(8, 0.2);
    for (int pass = 0; pass < 2; pass++) {
        mark_at_random(&state, 1, 1);
        assert_ok(state_refine(&state, 5000));
    }
    Vector *velocity = (Vector *)state_reset(&state, VELOCITY, DIMENSION);
    for (int node = 0; node < state.mesh->node_count; node++) {
        const Vector off = vector_sub(state.mesh->points[node], (Vector){0.5, 0.5});
        velocity[node] = (Vector){square(larger(1 - vector_dot(off, off) / 0.04, 0)), 0};
    }
    const int nodes = state.mesh->node_count;
    const double before = momentum_of(&state).x;
    mark_at_random(&state, -1, 1);
    assert_ok(state_coarsen(&state, (Conserved){.momentum = true}));
    assert_true(state.mesh->node_count < nodes);
    assert_near(momentum_of(&state).x, before, 1e-14);
}

TEST(refining_past_the_limit_changes_nothing)
{
    SCOPED(state_free) State state = disc_state(0);
    const int cells = state.mesh->cell_count;
    mark_at_random(&state, 1, 1);
    assert_ok(state_refine(&state, 2 * cells - 1));
    assert_int_equal(state.mesh->cell_count, cells);
    assert_ok(state_refine(&state, 4 * cells));
    assert_true(state.mesh->cell_count >= 2 * cells);
}

TEST(a_hanging_node_is_refused)
{
    SCOPED(mesh_release) Mesh *raw = mesh_new(5, 3, 0);
    memcpy(raw->points, (Vector[]){{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0.5}}, 5 * sizeof(Vector));
    memcpy(raw->cells, (Triple[]){{0, 1, 2}, {0, 4, 3}, {4, 2, 3}}, 3 * sizeof(Triple));
    SCOPED(mesh_release) Mesh *mesh = NULL;
    assert_int_equal(mesh_prepare(raw, &mesh), STATUS_BAD_INPUT);
    assert_non_null(strstr(failure_message(), "without sharing nodes"));
}

TEST(a_zone_holds_the_nodes_within_its_layers_and_the_cells_between_them)
{
    for (int seed = 0; seed < 20; seed++) {
        random_seed(seed);
        SCOPED(state_free) State state = square_state(12, 0.2);
        const Mesh *mesh = state.mesh;
        const int layers = seed % 3 + 1;
        bool *seeds = NEW(bool, mesh->node_count);
        SCRATCH int *steps = NEW(int, mesh->node_count);
        for (int node = 0; node < mesh->node_count; node++) {
            seeds[node] = random_between(0, 1) < 0.002 * seed;
            steps[node] = seeds[node] ? 0 : mesh->node_count;
        }
        for (int i = 0; i < 2 * layers * mesh->edges.count; i++) {
            const int *ends = mesh->edges.nodes[i / 2 % mesh->edges.count];
            if (steps[ends[i % 2]] > steps[ends[1 - i % 2]])
                steps[ends[i % 2]] = steps[ends[1 - i % 2]] + 1;
        }
        SCOPED(zone_free) Zone zone = zone_around(mesh, seeds, layers);
        int nodes = 0, cells = 0;
        for (int node = 0; node < mesh->node_count; node++)
            if (steps[node] <= layers) assert_int_equal(zone.nodes[nodes++], node);
        for (int cell = 0; cell < mesh->cell_count; cell++) {
            const int far[] = AT_CORNERS(mesh, cell, steps);
            if (far[0] <= layers && far[1] <= layers && far[2] <= layers)
                assert_int_equal(zone.cells[cells++], cell);
        }
        assert_int_equal(zone.node_count, nodes);
        assert_int_equal(zone.cell_count, cells);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mesh_stays_conforming_and_keeps_its_labels_and_quality),
        cmocka_unit_test(linear_fields_and_the_amount_of_phase_are_kept),
        cmocka_unit_test(coarsening_everything_ends_at_the_first_mesh),
        cmocka_unit_test(coarsening_keeps_the_momentum_of_a_jet),
        cmocka_unit_test(refining_past_the_limit_changes_nothing),
        cmocka_unit_test(a_hanging_node_is_refused),
        cmocka_unit_test(a_zone_holds_the_nodes_within_its_layers_and_the_cells_between_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
