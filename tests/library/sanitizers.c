/* The sanitizers' settings, which every executable of a sanitized build carries. */
#include <stdlib.h>

#include <mpi.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the sanitizers chose these names */
void __lsan_disable(void);
void __lsan_enable(void);

/* Pliant never exits with 70, so a finding cannot pass for a failure that a test expects.
 * A larger quarantine makes each fork slow. GCC 12 can misjudge where a module's thread-local
 * storage is, and its leak check then crashes. */
const char *__asan_default_options(void)
{
    return "exitcode=70:allocator_may_return_null=1:quarantine_size_mb=16:intercept_tls_get_addr=0";
}

const char *__ubsan_default_options(void)
{
    return "exitcode=70:print_stacktrace=1";
}

/* Gmsh and OpenCASCADE leak, and only they are C++. So does PETSc, when it refuses an option. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libgmsh.so\nleak:libTK\nleak:operator new\nleak:libpetsc\n";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

/* Under mpiexec, Open MPI's own threads leak. With LOCPATH, setlocale does. */
int __lsan_is_turned_off(void)
{
    return getenv("PMIX_SERVER_TMPDIR") || getenv("LOCPATH");
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* So does its start, in plugins that are gone by the time that a suppression could name them. */
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
    __lsan_disable();
    const int code = PMPI_Init_thread(argc, argv, required, provided);
    __lsan_enable();
    return code;
}
