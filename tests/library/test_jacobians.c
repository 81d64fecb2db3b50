/* Each cell's Jacobian against central differences of its residual, on random cells. */
#include "physics/flow.h"
#include "physics/phase.h"
#include "physics/strain.h"
#include "support.h"

enum { SEEDS = 50 };

typedef struct {
    void (*evaluate)(const void *context, Element *element);
    const void *context;
    int width;
    double *unknowns[CELL_NODES][MAX_UNKNOWNS];
} Problem;

static void assert_jacobian(const Problem *problem)
{
    const double step = 1e-6;
    Element exact = {0}, above = {0}, below = {0};
    problem->evaluate(problem->context, &exact);
    for (int b = 0; b < CELL_NODES; b++)
        for (int j = 0; j < problem->width; j++) {
            double *unknown = problem->unknowns[b][j];
            const double value = *unknown;
            *unknown = value + step, problem->evaluate(problem->context, &above);
            *unknown = value - step, problem->evaluate(problem->context, &below);
            *unknown = value;
            for (int a = 0; a < CELL_NODES; a++)
                for (int i = 0; i < problem->width; i++)
                    assert_near(exact.jacobian[a][b][i][j],
                                (above.residual[a][i] - below.residual[a][i]) / (2 * step), 1e-7);
        }
}

static double any(void)
{
    return random_between(-1, 1);
}

static Vector any_vector(void)
{
    const double x = any();
    return (Vector){x, any()};
}

static Sym any_strain(void)
{
    const Vector deviator = any_vector();
    return unit_determinant((Sym){deviator.x, deviator.y, 0});
}

static Simplex any_simplex(void)
{
    const Vector b = vector_step((Vector){1, 0}, 0.3, any_vector());
    return simplex_of((Vector){0, 0}, b, vector_step((Vector){0, 1}, 0.3, any_vector()));
}

static Layer any_layer(void)
{
    const double angle = M_PI * any();
    return (Layer){0.4, {cos(angle), sin(angle)}, random_between(0, 5)};
}

typedef struct {
    FlowCell cell;
    FlowStabilisation stabilisation;
    FlowFacet facet;
} Flow;

static void evaluate_flow(const void *context, Element *element)
{
    const Flow *flow = context;
    flow_residual(&flow->cell, &flow->stabilisation, element);
    flow_jacobian(&flow->cell, &flow->stabilisation, element);
    flow_add_facet(&flow->cell, &flow->facet, element);
    flow_add_wall_pressure(&flow->cell, &flow->facet, element);
}

TEST(flow_with_elastic_stress_an_outlet_and_a_slip_wall)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        random_seed(seed);
        const Simplex simplex = any_simplex();
        Flow flow = {.cell = {.simplex = &simplex,
                              .dt = 0.5,
                              .c0 = 3,
                              .stiff_time = 1.0 / 3,
                              .density = 1.7,
                              .viscosity = 0.3,
                              .convection = seed % 4 > 0},
                     .facet = {{0, 1},
                               any_vector(),
                               {any_vector(), any_vector()},
                               seed % 2,
                               sym_tangential(any_vector())}};
        Problem problem = {evaluate_flow, &flow, FLOW_UNKNOWNS, {{0}}};
        for (int a = 0; a < CELL_NODES; a++) {
            flow.cell.velocity[a] = any_vector(), flow.cell.source[a] = any_vector();
            flow.cell.pressure[a] = any();
            problem.unknowns[a][0] = &flow.cell.velocity[a].x;
            problem.unknowns[a][1] = &flow.cell.velocity[a].y;
            problem.unknowns[a][2] = &flow.cell.pressure[a];
        }
        const FlowSolid solid = {.material = &(Material){.shear_modulus = 2},
                                 .layer = any_layer(),
                                 .relaxation = 0.7,
                                 .fractions = {1, 0.6, 0.1},
                                 .b = {any_strain(), any_strain(), any_strain()},
                                 .history = {any_strain(), any_strain(), any_strain()}};
        flow_add_solid(&flow.cell, &solid);
        flow_stabilise_solid(&flow.cell, &solid);
        flow.stabilisation = flow_stabilisation(&flow.cell);
        assert_jacobian(&problem);
    }
}

static void evaluate_strain(const void *context, Element *element)
{
    strain_element(context, element);
}

TEST(strain_with_slip)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        random_seed(seed);
        const Simplex simplex = any_simplex();
        StrainCell cell = {.simplex = &simplex,
                           .dt = 0.5,
                           .c0 = 3,
                           .weights = {0.9, 0.8, 0.7, 2, 0.3},
                           .layer = seed % 3 ? any_layer() : (Layer){.fraction = 1},
                           .upwinding = seed % 2,
                           .lagged_b = any_strain(),
                           .fine_velocity = any_vector(),
                           .fractions = {1, 0.6, 0.1}};
        Problem problem = {evaluate_strain, &cell, STRAIN_UNKNOWNS, {{0}}};
        for (int a = 0; a < CELL_NODES; a++) {
            cell.velocity[a] = any_vector();
            cell.b[a] = any_strain(), cell.history[a] = any_strain();
            problem.unknowns[a][0] = &cell.b[a].xx;
            problem.unknowns[a][1] = &cell.b[a].xy;
            problem.unknowns[a][2] = &cell.b[a].yy;
        }
        assert_jacobian(&problem);
    }
}

typedef struct {
    PhaseCell cell;
    PhaseStabilisation stabilisation;
    PhaseFacet facet;
} Phase;

static void evaluate_phase(const void *context, Element *element)
{
    const Phase *phase = context;
    phase_element(&phase->cell, &phase->stabilisation, element);
    phase_add_facet(&phase->cell, &phase->facet, element);
}

TEST(phase_in_each_form)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        random_seed(seed);
        const Simplex simplex = any_simplex();
        const PhaseForm form = {seed & 1, seed & 2, seed & 4};
        Phase phase = {
            .cell = {&simplex, 0.5, 3, 0.4, 1.3, .beta = any(), .form = form},
            .facet = {{1, 2}, any_vector(), {any(), any()}, seed & 16, .insulated = seed & 8}};
        Problem problem = {evaluate_phase, &phase, 1, {{0}}};
        for (int a = 0; a < CELL_NODES; a++) {
            phase.cell.velocity[a] = any_vector();
            /* On the facet, past the crest of the barrier, which the Jacobian leaves out. */
            phase.cell.phi[a] = a == 0 ? any() : copysign(random_between(0.6, 1.1), any());
            phase.cell.history[a] = any();
            problem.unknowns[a][0] = &phase.cell.phi[a];
        }
        phase.stabilisation = phase_stabilisation(&phase.cell);
        assert_jacobian(&problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flow_with_elastic_stress_an_outlet_and_a_slip_wall),
        cmocka_unit_test(strain_with_slip),
        cmocka_unit_test(phase_in_each_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
