/* Driving Gmsh: drawing, opening and meshing. */
#include "io/gmsh.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include <gmshc.h>

#include "base/memory.h"
#include "mesh/prepare.h"

static void start_gmsh(void)
{
    int error;
    gmshInitialize(0, NULL, 0, &error);
    gmshOptionSetNumber("General.Terminal", 0, &error);
    gmshOptionSetNumber("General.AbortOnError", 1, &error); /* stop meshing, but keep running */
    gmshOptionSetNumber("General.ExpertMode", 1, &error);   /* ask no questions */
    gmshLoggerStart(&error);
}

static Status stop_gmsh(Status status)
{
    int error;
    gmshLoggerStop(&error);
    gmshFinalize(&error);
    setlocale(LC_ALL, "C");
    return status;
}

/* Gmsh reports most faults only in its log. */
static Status check_log(int failed)
{
    char **log = NULL;
    size_t count = 0;
    int error;
    gmshLoggerGet(&log, &count, &error);
    Status status = failed ? FAIL(STATUS_BAD_INPUT, "Gmsh failed, and gave no reason") : STATUS_OK;
    for (size_t i = count; i-- > 0;) { /* the first error is the cause of the rest */
        if (text_starts_with(log[i], "Error: "))
            status = FAIL(STATUS_BAD_INPUT, "Gmsh: %s", log[i] + strlen("Error: "));
        gmshFree(log[i]);
    }
    gmshFree(log);
    return status;
}

static size_t count_entities(int dimension)
{
    int *pairs = NULL, error;
    size_t length = 0;
    gmshModelGetEntities(&pairs, &length, dimension, &error);
    gmshFree(pairs);
    return length / 2;
}

static Status refuse_volumes(void)
{
    if (count_entities(3) == 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "it is three-dimensional; Pliant needs a plane surface");
}

static Status generate(double size, Mesh **mesh)
{
    int error;
    if (size > 0) gmshOptionSetNumber("Mesh.MeshSizeMax", size, &error);
    gmshModelMeshGenerate(DIMENSION, &error);
    TRY(check_log(error));
    return gmsh_take_mesh(mesh);
}

/* Gmsh's tolerances suit lengths near 1, so it meshes a scaled copy. */
static Status mesh_unit_box(Vector extent, double size, Mesh **mesh)
{
    static const char *const sides[] = {"bottom", "right", "top", "left"};
    const Vector corners[] = {{0, 0}, {extent.x, 0}, extent, {0, extent.y}};
    int error;
    for (int i = 0; i < 4; i++)
        gmshModelGeoAddPoint(corners[i].x, corners[i].y, 0, size, i + 1, &error);
    for (int i = 0; i < 4; i++)
        gmshModelGeoAddLine(i + 1, (i + 1) % 4 + 1, i + 1, &error);
    gmshModelGeoAddCurveLoop((int[]){1, 2, 3, 4}, 4, 1, 0, &error);
    gmshModelGeoAddPlaneSurface((int[]){1}, 1, 1, &error);
    gmshModelGeoSynchronize(&error);
    for (int i = 0; i < 4; i++) {
        gmshModelAddPhysicalGroup(1, (int[]){i + 1}, 1, i + 1, &error);
        gmshModelSetPhysicalName(1, i + 1, sides[i], &error);
    }
    TRY(check_log(error));
    return generate(size, mesh);
}

/* Exact at both ends, so that the sides lie just where the case puts them. */
static double between(double low, double high, double t)
{
    return (1 - t) * low + t * high;
}

/* To ten digits, so that a case in other units gets the very same mesh. */
static double rounded(double value)
{
    SCRATCH char *digits = text_format("%.9e", value);
    return strtod(digits, NULL);
}

Status gmsh_mesh_box(Box box, double size, Mesh **mesh)
{
    const Vector extent = vector_sub(box.high, box.low);
    const double scale = larger(extent.x, extent.y);
    const Vector unit = {rounded(extent.x / scale), rounded(extent.y / scale)};
    SCOPED(mesh_release) Mesh *scaled = NULL;
    start_gmsh();
    TRY(stop_gmsh(mesh_unit_box(unit, rounded(size / scale), &scaled)));
    for (Vector *point = scaled->points; point < scaled->points + scaled->node_count; point++)
        *point = (Vector){between(box.low.x, box.high.x, point->x / unit.x),
                          between(box.low.y, box.high.y, point->y / unit.y)};
    return mesh_prepare(scaled, mesh);
}

/* Gmsh runs any file that it does not recognise as a script, and opens a missing one in silence. */
static Status check_file(const char *path, bool drawing)
{
    char start[16] = "";
    FILE *file = fopen(path, "rb");
    if (!file) return FAIL(STATUS_BAD_INPUT, "cannot read it: %s", strerror(errno));
    const size_t length = fread(start, 1, sizeof start - 1, file);
    fclose(file);
    if (length == 0) return FAIL(STATUS_BAD_INPUT, "it is empty, or is not a file");
    if (drawing || text_starts_with(start, "$MeshFormat") || text_starts_with(start, "$NOD") ||
        text_starts_with(start, "$Comments"))
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "it is not a Gmsh mesh: a .msh file starts with $MeshFormat");
}

static Status open_file(const char *path, bool drawing, double size, Mesh **mesh)
{
    int error;
    gmshOpen(path, &error);
    TRY(check_log(error));
    TRY(refuse_volumes());
    return drawing ? generate(size, mesh) : gmsh_take_mesh(mesh);
}

Status gmsh_mesh_file(const char *path, double size, Mesh **mesh)
{
    const char *extension = strrchr(path, '.');
    const bool drawing = extension && strcasecmp(extension, ".geo") == 0;
    if (!drawing && !(extension && strcasecmp(extension, ".msh") == 0))
        return FAIL(STATUS_BAD_INPUT, "%s: a mesh file must end in .geo or .msh", path);
    TRY(failure_within(path, check_file(path, drawing)));
    start_gmsh();
    return failure_within(path, stop_gmsh(open_file(path, drawing, size, mesh)));
}
