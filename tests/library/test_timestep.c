/* The time scheme, on du/dt = A u, whose solutions are known. */
#include "state/timestep.h"
#include "support.h"

/* Solves c0 u - h = (-decay I + turn J) u at node 0, with J a quarter turn. */
static void take_step(State *state, Scheme scheme, double decay, double turn)
{
    step_begin(state, scheme, state->time + scheme.dt, true);
    SCOPED(level_free) Level level = level_new(state, VELOCITY);
    const double a = level.c0 + decay, *h = level.history;
    SCRATCH double *change = NEW(double, 2 * state->mesh->node_count);
    change[0] = level.value[0] - (a * h[0] - turn * h[1]) / (square(a) + square(turn));
    change[1] = level.value[1] - (a * h[1] + turn * h[0]) / (square(a) + square(turn));
    level_subtract(state, VELOCITY, (Change){change, state->mesh->whole.nodes, 2});
    step_finish(state);
}

static State unit_start(void)
{
    State state = square_state(1, 0);
    state_reset(&state, VELOCITY, 2)[0] = 1;
    return state;
}

static double error_after_turning(int steps)
{
    SCOPED(state_free) State state = unit_start();
    for (int n = 0; n < steps; n++)
        take_step(&state,
                  n < 2 ? scheme_backward_euler(2.0 / steps)
                        : scheme_generalised_alpha(2.0 / steps, 0.5),
                  0, 1);
    const double *u = state_values(&state, VELOCITY);
    return hypot(u[0] - cos(2), u[1] - sin(2));
}

TEST(the_error_is_of_second_order)
{
    assert_near(log2(error_after_turning(100) / error_after_turning(200)), 2, 0.05);
}

TEST(a_stiff_mode_shrinks_by_rho_infinity_each_step)
{
    SCOPED(state_free) State state = unit_start();
    double before = 0;
    for (int n = 0; n < 200; n++) {
        before = state_values(&state, VELOCITY)[0];
        take_step(&state, scheme_generalised_alpha(1, 0.3), 1e12, 0);
    }
    assert_near(fabs(state_values(&state, VELOCITY)[0] / before), 0.3, 0.005);
}

TEST(an_abandoned_step_leaves_the_fields_and_the_time)
{
    SCOPED(state_free) State state = unit_start();
    take_step(&state, scheme_backward_euler(0.1), 1, 0);
    step_begin(&state, scheme_generalised_alpha(0.3, 0.5), 0.4, true);
    assert_near(state_values(&state, VELOCITY)[0], 0.7 / 1.1, 1e-15);
    step_abandon(&state);
    assert_false(step_is_open(&state));
    assert_near(state_values(&state, VELOCITY)[0], 1 / 1.1, 1e-15);
    assert_true(state.time == 0.1 && state.step == 1);
}

TEST(a_moving_profile_is_predicted_to_third_order)
{
    const double shift = 0.2; /* of the argument of tanh, in one step */
    random_seed(0);
    SCOPED(state_free) State state = square_state(20, 0.2);
    state_reset(&state, VELOCITY, DIMENSION);
    double *phi = state_reset(&state, "solids/a/phi", 1),
           *rate = state_reset(&state, "rates/solids/a/phi", 1);
    for (int node = 0; node < state.mesh->node_count; node++) {
        phi[node] = tanh(10 * state.mesh->points[node].x - 5);
        rate[node] = shift * (1 - square(phi[node]));
    }
    step_begin(&state, scheme_generalised_alpha(1, 0.5), 1, true);
    for (int node = 0; node < state.mesh->node_count; node++)
        assert_near(phi[node], tanh(10 * state.mesh->points[node].x - 5 + shift),
                    0.4 * pow(shift, 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_is_of_second_order),
        cmocka_unit_test(a_stiff_mode_shrinks_by_rho_infinity_each_step),
        cmocka_unit_test(an_abandoned_step_leaves_the_fields_and_the_time),
        cmocka_unit_test(a_moving_profile_is_predicted_to_third_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
