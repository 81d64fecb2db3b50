#include "support.h"

#include <string.h>

#include "mesh/prepare.h"

static uint64_t generator;

void random_seed(uint64_t seed)
{
    generator = seed * 0x9E3779B97F4A7C15U + 1;
}

double random_between(double low, double high)
{
    generator = generator * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(generator >> 11), -53);
}

static double coordinate(int i, int n, double jitter)
{
    return (i + (i == 0 || i == n ? 0 : random_between(-jitter, jitter))) / n;
}

State square_state(int n, double jitter)
{
    SCOPED(mesh_release) Mesh *raw = mesh_new((n + 1) * (n + 1), 2 * n * n, n);
    for (int node = 0; node < raw->node_count; node++) {
        raw->points[node].x = coordinate(node % (n + 1), n, jitter);
        raw->points[node].y = coordinate(node / (n + 1), n, jitter);
    }
    for (int cell = 0; cell < raw->cell_count; cell += 2) {
        const int column = cell / 2 % n, a = cell / 2 / n * (n + 1) + column;
        const int ring[] = {a, a + 1, a + n + 2, a + n + 1, a};
        const int from = random_between(0, 1) < 0.5;
        memcpy(raw->cells[cell], &ring[from], sizeof(Triple));
        memcpy(raw->cells[cell + 1], (Triple){ring[from], ring[from + 3], ring[from + 2]},
               sizeof(Triple)); /* clockwise, on purpose */
        raw->cell_labels[cell] = raw->cell_labels[cell + 1] = 2 * column < n ? 2 : 3;
    }
    for (int facet = 0; facet < n; facet++) {
        raw->facets[facet][0] = facet, raw->facets[facet][1] = facet + 1;
        raw->facet_labels[facet] = 1;
    }
    mesh_add_group(raw, (Group){"floor", 7, 1, 1, (int[]){1}});
    mesh_add_group(raw, (Group){"west", 8, 2, 1, (int[]){2}});
    State state = {0};
    assert_ok(mesh_prepare(raw, &state.mesh));
    return state;
}

void mark_at_random(State *state, double mark, double probability)
{
    double *marks = state_reset(state, MARKS, 1);
    for (int cell = 0; cell < state->mesh->cell_count; cell++)
        marks[cell] = random_between(0, 1) < probability ? mark : 0;
}
