#include "solve/krylov.h"

#include <petscksp.h>

#include "base/memory.h"

/* Old factors are renewed once a solve needs this many iterations, and given up on at that. */
enum { STALE_ITERATIONS = 6, HOPELESS_ITERATIONS = 30, MAX_ITERATIONS = 100 };

/* Above this many nodes, MUMPS's faster factoring makes up for its slower solves. */
enum { MUMPS_NODES = 25000 };

#define TRY_PETSC(call) TRY(petsc_status((call), #call))

typedef struct Krylov {
    Mat matrix;
    Vec right_side, solution, gathered;
    VecScatter gather;
    KSP ksp;
    double *scale; /* of every unknown, so that norms do not depend on units */
    bool stale;
} Krylov;

static Status petsc_status(PetscErrorCode code, const char *call)
{
    if (code == 0) return STATUS_OK;
    const char *general = "";
    char *specific = NULL;
    PetscErrorMessage(code, &general, &specific);
    const bool bad_option = code == PETSC_ERR_ARG_UNKNOWN_TYPE || strstr(call, "FromOptions");
    return FAIL(bad_option ? STATUS_BAD_INPUT : STATUS_ERROR, "PETSc: %s",
                specific && *specific ? specific : general);
}

static int rank_count(void)
{
    int size;
    MPI_Comm_size(PETSC_COMM_WORLD, &size);
    return size;
}

void krylov_share(int count, int *first, int *end)
{
    int rank;
    MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
    *first = (int)((long)count * rank / rank_count());
    *end = (int)((long)count * (rank + 1) / rank_count());
}

static Status create_matrix(System *system)
{
    const int rows = system->end - system->first, width = system->width;
    SCRATCH PetscInt *own = NEW(PetscInt, rows);
    SCRATCH PetscInt *others = NEW(PetscInt, rows);
    for (int row = 0; row < rows; row++)
        for (int slot = system->row_start[row]; slot < system->row_start[row + 1]; slot++)
            (system_owns(system, system->columns[slot]) ? own : others)[row]++;
    Mat *matrix = &system->krylov->matrix;
    TRY_PETSC(MatCreate(PETSC_COMM_WORLD, matrix));
    TRY_PETSC(MatSetSizes(*matrix, rows * width, rows * width, PETSC_DECIDE, PETSC_DECIDE));
    TRY_PETSC(MatSetType(*matrix, width > 1 ? MATBAIJ : MATAIJ));
    SCRATCH char *prefix = text_format("%s_", system->name);
    TRY_PETSC(MatSetOptionsPrefix(*matrix, prefix));
    TRY_PETSC(MatSetFromOptions(*matrix));
    TRY_PETSC(MatXAIJSetPreallocation(*matrix, width, own, others, NULL, NULL));
    TRY_PETSC(MatSetOption(*matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
    TRY_PETSC(MatSetOption(*matrix, MAT_ROW_ORIENTED, PETSC_FALSE));
    return STATUS_OK;
}

/* Left to itself, MUMPS may choose a randomised ordering, and a run would not repeat exactly. */
static Status choose_ordering(PC pc)
{
    enum { ORDERING = 7, MINIMUM_FILL = 2 };
    PetscBool direct;
    MatSolverType package;
    Mat factors;
    TRY_PETSC(PetscObjectTypeCompare((PetscObject)pc, PCLU, &direct));
    if (!direct) return STATUS_OK;
    TRY_PETSC(PCFactorGetMatSolverType(pc, &package));
    if (!package || !text_equals(package, MATSOLVERMUMPS)) return STATUS_OK;
    TRY_PETSC(PCFactorSetUpMatSolverType(pc));
    TRY_PETSC(PCFactorGetMatrix(pc, &factors));
    TRY_PETSC(MatMumpsSetIcntl(factors, ORDERING, MINIMUM_FILL));
    return STATUS_OK;
}

static Status create_solver(System *system, Preconditioner preconditioner)
{
    Krylov *krylov = system->krylov;
    PC pc;
    krylov->stale = true;
    TRY_PETSC(KSPDestroy(&krylov->ksp));
    TRY_PETSC(KSPCreate(PETSC_COMM_WORLD, &krylov->ksp));
    TRY_PETSC(KSPSetOperators(krylov->ksp, krylov->matrix, krylov->matrix));
    /* Flexible GMRES measures the true residual, and spares a last use of the factors. */
    TRY_PETSC(KSPSetType(krylov->ksp, KSPFGMRES));
    TRY_PETSC(KSPSetTolerances(krylov->ksp, system->tolerance, 0, PETSC_DEFAULT, MAX_ITERATIONS));
    TRY_PETSC(KSPGetPC(krylov->ksp, &pc));
    if (preconditioner == PRECONDITION_LU) {
        TRY_PETSC(PCSetType(pc, PCLU));
        const bool large = rank_count() > 1 || system->row_count > MUMPS_NODES;
        TRY_PETSC(large ? PCFactorSetMatSolverType(pc, MATSOLVERMUMPS)
                        : PCFactorSetMatOrderingType(pc, MATORDERINGAMD));
    }
    if (preconditioner == PRECONDITION_SWEEP) TRY_PETSC(PCSetType(pc, PCSOR));
    SCRATCH char *prefix = text_format("%s_", system->name);
    TRY_PETSC(KSPSetOptionsPrefix(krylov->ksp, prefix));
    TRY_PETSC(KSPSetFromOptions(krylov->ksp));
    return choose_ordering(pc);
}

Status krylov_new(System *system)
{
    Krylov *krylov = system->krylov = NEW(Krylov, 1);
    krylov->scale = NEW(double, (size_t)system->row_count * system->width);
    TRY(create_matrix(system));
    TRY_PETSC(MatCreateVecs(krylov->matrix, &krylov->solution, &krylov->right_side));
    TRY_PETSC(VecScatterCreateToAll(krylov->solution, &krylov->gather, &krylov->gathered));
    return create_solver(system, system->preconditioner);
}

void krylov_free(System *system)
{
    Krylov *krylov = system->krylov;
    if (!krylov) return;
    KSPDestroy(&krylov->ksp);
    MatDestroy(&krylov->matrix);
    VecScatterDestroy(&krylov->gather);
    VecDestroy(&krylov->right_side);
    VecDestroy(&krylov->solution);
    VecDestroy(&krylov->gathered);
    free(krylov->scale);
    free(krylov);
}

void system_forget(System *system)
{
    if (system->krylov) system->krylov->stale = true;
}

/* Copies the distributed `solution` vector to `all`, on every rank. */
static Status gather(const System *system, double *all)
{
    const Krylov *krylov = system->krylov;
    const double *values;
    TRY_PETSC(VecScatterBegin(krylov->gather, krylov->solution, krylov->gathered, INSERT_VALUES,
                              SCATTER_FORWARD));
    TRY_PETSC(VecScatterEnd(krylov->gather, krylov->solution, krylov->gathered, INSERT_VALUES,
                            SCATTER_FORWARD));
    TRY_PETSC(VecGetArrayRead(krylov->gathered, &values));
    memcpy(all, values, sizeof *all * system->row_count * system->width);
    TRY_PETSC(VecRestoreArrayRead(krylov->gathered, &values));
    return STATUS_OK;
}

/* Scales to a unit diagonal. The scale then stays with the factors that are made from it. */
static Status choose_scale(const System *system)
{
    const size_t width = system->width;
    double *scale;
    TRY_PETSC(VecGetArray(system->krylov->solution, &scale));
    for (size_t row = 0; row < (size_t)(system->end - system->first); row++) {
        size_t slot = system->row_start[row];
        while (system->columns[slot] != system->first + (int)row)
            slot++;
        for (size_t i = 0; i < width; i++) {
            const double diagonal = fabs(system->blocks[(slot * width + i) * width + i]);
            scale[row * width + i] = diagonal > 0 ? 1 / sqrt(diagonal) : 1;
        }
    }
    TRY_PETSC(VecRestoreArray(system->krylov->solution, &scale));
    return gather(system, system->krylov->scale);
}

/* Scales a row's blocks, and writes each by columns, as PETSc stores them. */
static inline void scale_row(const System *system, int node, size_t width, double *restrict next)
{
    const double *scale = system->krylov->scale;
    const int *start = system->row_start + (node - system->first);
    for (size_t slot = start[0]; slot < (size_t)start[1]; slot++)
        for (size_t j = 0; j < width; j++)
            for (size_t i = 0; i < width; i++)
                *next++ = scale[node * width + i] * system->blocks[(slot * width + i) * width + j] *
                          scale[system->columns[slot] * width + j];
}

static int longest_row(const System *system)
{
    int longest = 0;
    for (int row = 0; row < system->end - system->first; row++)
        longest = PetscMax(longest, system->row_start[row + 1] - system->row_start[row]);
    return longest;
}

static Status insert_rows(const System *system)
{
    const size_t width = system->width;
    SCRATCH double *blocks = NEW(double, longest_row(system) * width * width);
    for (PetscInt node = system->first; node < system->end; node++) {
        const int *start = system->row_start + (node - system->first);
        scale_row(system, node, width, blocks);
        TRY_PETSC(MatSetValuesBlocked(system->krylov->matrix, 1, &node, start[1] - start[0],
                                      system->columns + start[0], blocks, INSERT_VALUES));
    }
    return STATUS_OK;
}

/* Once filled, a block matrix on one rank has the system's own layout, and needs no search. */
static Status overwrite_rows(const System *system)
{
    double *blocks;
    TRY_PETSC(MatSeqBAIJGetArray(system->krylov->matrix, &blocks));
    for (int node = 0; node < system->row_count; node++)
        scale_row(system, node, MAX_UNKNOWNS,
                  blocks + (size_t)system->row_start[node] * MAX_UNKNOWNS * MAX_UNKNOWNS);
    TRY_PETSC(MatSeqBAIJRestoreArray(system->krylov->matrix, &blocks));
    return STATUS_OK;
}

static Status load(const System *system)
{
    const Krylov *krylov = system->krylov;
    const size_t width = system->width;
    double *right_side;
    TRY_PETSC(VecGetArray(krylov->right_side, &right_side));
    for (size_t i = 0; i < (system->end - system->first) * width; i++)
        right_side[i] = krylov->scale[system->first * width + i] * system->residual[i];
    TRY_PETSC(VecRestoreArray(krylov->right_side, &right_side));

    PetscBool filled, same_layout;
    TRY_PETSC(MatAssembled(krylov->matrix, &filled));
    TRY_PETSC(PetscObjectTypeCompare((PetscObject)krylov->matrix, MATSEQBAIJ, &same_layout));
    TRY(filled && same_layout && width == MAX_UNKNOWNS ? overwrite_rows(system)
                                                       : insert_rows(system));
    TRY_PETSC(MatAssemblyBegin(krylov->matrix, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatAssemblyEnd(krylov->matrix, MAT_FINAL_ASSEMBLY));
    return STATUS_OK;
}

static Status attempt(const System *system, KSPConvergedReason *reason)
{
    Krylov *krylov = system->krylov;
    const bool reuse = !krylov->stale;
    if (!reuse) TRY(choose_scale(system));
    TRY(load(system));

    PetscReal relative, absolute, divergence;
    PetscInt limit, iterations;
    TRY_PETSC(KSPGetTolerances(krylov->ksp, &relative, &absolute, &divergence, &limit));
    if (reuse)
        TRY_PETSC(KSPSetTolerances(krylov->ksp, relative, absolute, divergence,
                                   PetscMin(limit, HOPELESS_ITERATIONS)));
    TRY_PETSC(KSPSetReusePreconditioner(krylov->ksp, reuse));
    TRY_PETSC(KSPSolve(krylov->ksp, krylov->right_side, krylov->solution));
    TRY_PETSC(KSPSetTolerances(krylov->ksp, relative, absolute, divergence, limit));
    TRY_PETSC(KSPGetConvergedReason(krylov->ksp, reason));
    TRY_PETSC(KSPGetIterationNumber(krylov->ksp, &iterations));
    krylov->stale =
        system->preconditioner != PRECONDITION_LU || *reason < 0 || iterations > STALE_ITERATIONS;
    return STATUS_OK;
}

Status system_solve(System *system)
{
    const bool old_factors = !system->krylov->stale;
    KSPConvergedReason reason;
    TRY(attempt(system, &reason));
    if (reason < 0 && old_factors) TRY(attempt(system, &reason));
    if (reason < 0 && system->preconditioner != PRECONDITION_LU) {
        /* A long step on small cells can defeat the cheap preconditioners. */
        TRY(create_solver(system, PRECONDITION_LU));
        TRY(attempt(system, &reason));
        TRY(create_solver(system, system->preconditioner));
    }
    if (reason < 0) {
        system->revision = 0; /* failed factors leave PETSc's objects unfit for another solve */
        return FAIL(STATUS_SOLVE_FAILED, "the linear solve of the %s ended with %s", system->name,
                    KSPConvergedReasons[reason]);
    }
    TRY(gather(system, system->update));
    for (size_t i = 0; i < (size_t)system->row_count * system->width; i++)
        system->update[i] *= system->krylov->scale[i];
    return STATUS_OK;
}
