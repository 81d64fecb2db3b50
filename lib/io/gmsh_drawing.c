/* Running a .geo, and meshing what it draws. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "io/encoding.h"
#include "io/gmsh_session.h"

/* Gmsh's Exit statement ends the process, which would then seem to have succeeded. */
static const char *running_drawing;

static void refuse_exit(void)
{
    if (!running_drawing) return;
    fprintf(stderr, "pliant: %s: its Exit statement ends Pliant along with Gmsh; remove it\n",
            running_drawing);
    _exit(STATUS_BAD_INPUT);
}

/* Opening a file forgets all variables, so the drawing is merged into its prelude. */
static Status open_with_prelude(const char *path, const char *prelude, int *error)
{
    FILE *file = tmpfile();
    if (!file) return FAIL(STATUS_ERROR, "cannot make a temporary file: %s", strerror(errno));
    const bool written = fputs(prelude, file) >= 0 && fflush(file) == 0;
    SCRATCH char *name = text_format("/dev/fd/%d", fileno(file));
    gmshOpen(name, error);
    fclose(file);
    if (!written) return FAIL(STATUS_ERROR, "cannot write a temporary file");
    gmshMerge(path, error);
    return STATUS_OK;
}

static Status run_drawing(const char *path, const char *prelude, Import *import)
{
    static bool guarded;
    if (!guarded) guarded = atexit(refuse_exit) == 0;
    int error = 0;
    Status status = STATUS_OK;
    running_drawing = path;
    if (prelude)
        status = open_with_prelude(path, prelude, &error);
    else
        gmshOpen(path, &error);
    running_drawing = NULL;
    TRY(gmsh_check_files());
    TRY(status);
    TRY(gmsh_check_log(error, import));
    gmshModelMeshUnpartition(&error);
    return STATUS_OK;
}

typedef struct {
    int count;
    int bare;      /* a surface without cells, or 0 */
    bool discrete; /* some surface came as a mesh, and cannot be meshed again */
} Surfaces;

static Surfaces inspect_surfaces(void)
{
    FROM_GMSH int *pairs = NULL; /* of dimension and tag */
    size_t length = 0;
    int error;
    gmshModelGetEntities(&pairs, &length, DIMENSION, &error);
    Surfaces surfaces = {.count = (int)length / 2};
    for (size_t i = 1; i < length; i += 2) {
        FROM_GMSH int *types = NULL;
        FROM_GMSH char *kind = NULL;
        size_t type_count = 0;
        gmshModelMeshGetElementTypes(&types, &type_count, DIMENSION, pairs[i], &error);
        gmshModelGetType(DIMENSION, pairs[i], &kind, &error);
        const bool discrete = kind && text_starts_with(kind, "Discrete");
        if (type_count == 0 && !discrete) surfaces.bare = pairs[i];
        surfaces.discrete |= discrete;
    }
    return surfaces;
}

static Status refuse_volumes(void)
{
    FROM_GMSH int *pairs = NULL;
    size_t length = 0;
    int error;
    gmshModelGetEntities(&pairs, &length, 3, &error);
    if (length == 0) return STATUS_OK;
    SCRATCH char *evidence = text_format("it has volume %d", pairs[1]);
    return refuse_three_dimensions(evidence);
}

/* Gmsh applies its factors after its limits. A drawing's own smaller limit stays. */
static void cap_size(double size)
{
    const double cap =
        size / gmsh_option("Mesh.MeshSizeFactor") / gmsh_option("Mesh.ScalingFactor");
    int error;
    gmshOptionSetNumber("Mesh.MeshSizeMax", smaller(cap, gmsh_option("Mesh.MeshSizeMax")), &error);
    gmshOptionSetNumber("Mesh.MeshSizeMin", smaller(cap, gmsh_option("Mesh.MeshSizeMin")), &error);
}

/* A mesh that the drawing made itself is kept, since it may have refined or recombined it. */
static Status generate(DrawingOptions options, Import *import)
{
    const Surfaces surfaces = inspect_surfaces();
    int error;
    if (surfaces.count == 0)
        return FAIL(STATUS_BAD_INPUT,
                    "it has no surface, and so no cells; close its curves into one, as in "
                    "Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};");
    if (options.size > 0 && surfaces.discrete)
        return FAIL(STATUS_BAD_INPUT, "it merges a finished mesh, so mesh.size cannot apply; "
                                      "remove that key");
    if (options.size > 0) {
        cap_size(options.size);
        gmshModelMeshClear(NULL, 0, &error);
    } else if (!surfaces.bare) {
        return STATUS_OK;
    }
    if (!surfaces.discrete) TRY(gmsh_refuse_too_many_cells(options));
    gmshModelMeshGenerate(DIMENSION, &error);
    return gmsh_check_log(error, import);
}

static Status run_and_mesh(const char *path, DrawingOptions options, Import *import)
{
    TRY(run_drawing(path, options.prelude, import));
    TRY(refuse_volumes());
    TRY(generate(options, import));
    const int bare = inspect_surfaces().bare;
    if (!bare) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "Gmsh made no cells in surface %d; see that its curves do not cross, and that "
                "its holes lie inside its first Curve Loop",
                bare);
}

Status gmsh_mesh_drawing(const char *path, DrawingOptions options, Import *import)
{
    static const char undecoded[] = "this build of Gmsh reads a drawing only as UTF-8, with its "
                                    "last line ended";
    SCOPED(bytes_free) Bytes text = {0};
    TRY(file_read(path, &text)); /* Gmsh opens a missing file in silence */
    if (!encoding_decode(&text))
        return FAIL(STATUS_BAD_INPUT, "it is not text, as a drawing is; if it is a binary mesh, "
                                      "give it a name that ends in .msh");
    const Status status = run_and_mesh(path, options, import);
    if (gmsh_reads_decoded_text()) return status;
    import_warn(import, text_copy(undecoded));
    return status == STATUS_OK ? status : FAIL(status, "%s (%s)", failure_message(), undecoded);
}
