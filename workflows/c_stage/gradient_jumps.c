/* An indicator stage: gradient_jumps IN.h5 OUT.h5 estimates the error of the velocity.
 *
 * The gradient of a linear field jumps between cells, the more so where the mesh is too coarse:
 *
 *   eta_cell^2 = 1/2 sum over the cell's inner edges of |h_E [grad v] n|^2 */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "io/state_file.h"

static Tensor velocity_gradient(const Mesh *mesh, const Vector *velocity, int cell)
{
    const Vector corners[] = AT_CORNERS(mesh, cell, velocity);
    return vector_gradient(&mesh->simplices[cell], corners);
}

static Status indicate(State *state)
{
    const Mesh *mesh = state->mesh;
    const Vector *velocity = (const Vector *)state_values(state, VELOCITY);
    if (!velocity) return FAIL(STATUS_BAD_INPUT, "the state has no velocity");

    double *eta = state_reset(state, INDICATOR, 1);
    for (int edge = 0; edge < mesh->edges.count; edge++) {
        const int left = mesh->edges.cells[edge][0], right = mesh->edges.cells[edge][1];
        if (right == NONE) continue;
        const Tensor change = tensor_step(velocity_gradient(mesh, velocity, left), -1,
                                          velocity_gradient(mesh, velocity, right));
        const Vector jump = tensor_apply(change, mesh_normal(mesh, mesh->edges.nodes[edge]));
        eta[left] += vector_dot(jump, jump) / 2;
        eta[right] += vector_dot(jump, jump) / 2;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        eta[cell] = sqrt(eta[cell]);
    return STATUS_OK;
}

static Status run_stage(int argc, char **argv)
{
    if (argc != 3) return FAIL(STATUS_BAD_INPUT, "usage: gradient_jumps IN.h5 OUT.h5");
    SCOPED(state_free) State state = {0};
    TRY(state_read(argv[1], &state));
    TRY(indicate(&state));
    return state_write(&state, argv[2]);
}

int main(int argc, char **argv)
{
    const Status status = run_stage(argc, argv);
    if (status != STATUS_OK) fprintf(stderr, "gradient_jumps: %s\n", failure_message());
    return (int)status;
}
