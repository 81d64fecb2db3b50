/* The check of refinement trees: it passes what bisection makes, and what it passes is safe. */
#include <string.h>

#include "mesh/tree.h"
#include "state/transfer.h"
#include "support.h"

static State adapted_state(int seed)
{
    random_seed(seed);
    State state = square_state(2 + seed % 3, 0.2);
    for (int pass = 0; pass < 2 + seed % 5; pass++) {
        mark_at_random(&state, 1, 0.3);
        assert_ok(state_refine(&state, INFINITY));
        mark_at_random(&state, -1, 0.7);
        assert_ok(state_coarsen(&state, (Conserved){0}));
    }
    return state;
}

TEST(every_tree_that_adaptation_makes_passes)
{
    for (int seed = 0; seed < 100; seed++) {
        SCOPED(state_free) State state = adapted_state(seed);
        assert_ok(mesh_check_tree(state.mesh));
    }
}

static int random_below(int end)
{
    return (int)random_between(0, end);
}

/* Turns a cell, or gives a node no parents, or another parent, or two of its neighbours. */
static void mutate(Mesh *mesh)
{
    int *cell = mesh->cells[random_below(mesh->cell_count)];
    int *parents = mesh->parents[cell[random_below(CELL_NODES)]];
    const int kind = random_below(4);
    if (kind == 0) memcpy(cell, (Triple){cell[1], cell[2], cell[0]}, sizeof(Triple));
    if (kind == 1) parents[0] = parents[1] = NONE;
    if (kind == 2) parents[random_below(2)] = random_below(mesh->node_count);
    if (kind == 3) parents[0] = cell[1], parents[1] = cell[2];
}

static Mesh *mutated_copy(const Mesh *mesh, int mutations)
{
    Mesh *copy = mesh_new(mesh->node_count, mesh->cell_count, 0);
    memcpy(copy->points, mesh->points, mesh->node_count * sizeof(Vector));
    memcpy(copy->parents, mesh->parents, mesh->node_count * sizeof(Pair));
    memcpy(copy->cells, mesh->cells, mesh->cell_count * sizeof(Triple));
    while (mutations-- > 0)
        mutate(copy);
    return copy;
}

static void assert_adapts_and_keeps_the_square(Mesh *mesh)
{
    SCOPED(state_free) State state = state_new(mesh);
    for (int pass = 0; pass < 12; pass++) {
        const bool refines = pass == 1;
        mark_at_random(&state, refines ? 1 : -1, refines ? 0.3 : 1);
        assert_ok(refines ? state_refine(&state, INFINITY) : state_coarsen(&state, (Conserved){0}));
        assert_ok(mesh_check_tree(state.mesh));
        assert_near(mesh_area(state.mesh), 1, 1e-13);
        assert_near(mesh_perimeter(state.mesh), 4, 1e-13);
    }
}

TEST(a_mutated_tree_is_refused_or_adapts)
{
    int refused = 0, passed = 0;
    for (int seed = 0; seed < 40; seed++) {
        SCOPED(state_free) State state = adapted_state(seed);
        for (int i = 0; i < 100; i++) {
            SCOPED(mesh_release) Mesh *mesh = mutated_copy(state.mesh, 1 + i % 2);
            if (mesh_finish_with_boundary(mesh) != STATUS_OK) continue;
            const bool passes = mesh_check_tree(mesh) == STATUS_OK;
            if (passes) assert_adapts_and_keeps_the_square(mesh);
            passed += passes, refused += !passes;
        }
    }
    assert_true(refused > 100 && passed > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tree_that_adaptation_makes_passes),
        cmocka_unit_test(a_mutated_tree_is_refused_or_adapts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
