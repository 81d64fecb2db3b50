/* How many cells a drawing would have, from trial meshes of its curves.
 *
 * The curves alone can exhaust the machine, so they are meshed far too coarse first, and then ever
 * finer. Each trial gives a count that the real mesh would pass. */
#include <float.h>

#include "io/gmsh_session.h"
#include "io/isolate.h"

enum { LINE_TYPE = 1, ACROSS = 200 };

/* The edges round a surface, in no order. */
typedef struct {
    size_t count;
    Vector (*ends)[2];
} Rim;

static void rim_free(Rim *rim)
{
    free(rim->ends);
}

static void add_curve(Rim *rim, int curve)
{
    FROM_GMSH size_t *tags = NULL;
    FROM_GMSH double *xyz = NULL;
    FROM_GMSH double *parameters = NULL;
    size_t nodes = 0, ignored;
    int error;
    gmshModelMeshGetNodesByElementType(LINE_TYPE, &tags, &nodes, &xyz, &ignored, &parameters,
                                       &ignored, curve, 0, &error);
    RESIZE(rim->ends, rim->count + nodes / 2 + 1);
    for (size_t i = 0; i < nodes; i++)
        rim->ends[rim->count + i / 2][i % 2] = (Vector){xyz[3 * i], xyz[3 * i + 1]};
    rim->count += nodes / 2;
}

static Rim rim_of(int surface)
{
    FROM_GMSH int *pairs = NULL; /* of dimension and tag */
    size_t length = 0;
    int error;
    gmshModelGetBoundary((int[]){DIMENSION, surface}, 2, &pairs, &length, 0, 0, 0, &error);
    Rim rim = {0};
    for (size_t i = 1; i < length; i += 2)
        add_curve(&rim, abs(pairs[i]));
    return rim;
}

static int compare_numbers(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The length of the line at `y` that lies inside. */
static double width_at(Rim rim, double y)
{
    SCRATCH double *crossings = NEW(double, rim.count + 1);
    size_t count = 0;
    for (size_t i = 0; i < rim.count; i++) {
        const Vector a = rim.ends[i][0], b = rim.ends[i][1];
        if ((a.y < y) != (b.y < y))
            crossings[count++] = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
    }
    qsort(crossings, count, sizeof *crossings, compare_numbers);
    double width = 0;
    for (size_t i = 1; i < count; i += 2)
        width += crossings[i] - crossings[i - 1];
    return width;
}

/* In strips, since a hole's loop may run either way round. */
static double area_inside(Rim rim)
{
    double low = INFINITY, high = -INFINITY, area = 0;
    for (size_t i = 0; i < rim.count; i++)
        for (int end = 0; end < 2; end++)
            low = smaller(low, rim.ends[i][end].y), high = larger(high, rim.ends[i][end].y);
    const double strip = (high - low) / ACROSS;
    for (int k = 0; k < ACROSS && strip > 0; k++)
        area += strip * width_at(rim, low + (k + 0.5) * strip);
    return area;
}

static double longest_edge(Rim rim)
{
    double longest = 0;
    for (size_t i = 0; i < rim.count; i++)
        longest = larger(longest, vector_norm(vector_sub(rim.ends[i][1], rim.ends[i][0])));
    return longest;
}

static bool takes_sizes_from_boundary(int surface)
{
    FROM_GMSH int *embedded = NULL;
    size_t length = 0;
    int error;
    gmshModelMeshGetEmbedded(DIMENSION, surface, &embedded, &length, &error);
    return length == 0 && gmsh_option("Mesh.MeshSizeExtendFromBoundary") == 1;
}

static void mesh_curves(double least, double most, double factor)
{
    int error;
    gmshOptionSetNumber("Mesh.MeshSizeMin", least, &error);
    gmshOptionSetNumber("Mesh.MeshSizeMax", most, &error);
    gmshOptionSetNumber("Mesh.MeshSizeFactor", factor, &error);
    gmshModelMeshClear(NULL, 0, &error);
    gmshModelMeshGenerate(1, &error);
}

typedef struct {
    int tag;
    double area;
    size_t edges; /* in the last trial, or 0 */
} Surface;

static double cells_of_size(double area, double size)
{
    return area > 0 ? area / (sqrt(3) / 4 * size * size) : 0;
}

static void measure_areas(Surface *surfaces, int count)
{
    double low[3] = {0}, high[3] = {0};
    int error;
    gmshModelGetBoundingBox(-1, -1, &low[0], &low[1], &low[2], &high[0], &high[1], &high[2],
                            &error);
    const double size = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]) / ACROSS;
    if (!(size > 0)) return;
    mesh_curves(size, size, 1);
    for (Surface *surface = surfaces; surface < surfaces + count; surface++) {
        SCOPED(rim_free) Rim rim = rim_of(surface->tag);
        surface->area = area_inside(rim);
    }
}

/* Every edge has a cell. Only those that the last trial lacked are sure to multiply, since a curve
 * has some at any size. */
static double cells_after_trial(Surface *surface, double coarseness)
{
    SCOPED(rim_free) Rim rim = rim_of(surface->tag);
    const double gained = surface->edges ? (double)rim.count - (double)surface->edges : 0;
    surface->edges = rim.count;
    const double inside = takes_sizes_from_boundary(surface->tag)
                              ? cells_of_size(surface->area, longest_edge(rim))
                              : 0;
    return larger(inside, gained * coarseness);
}

/* Stops at the first count over the limit. */
static double fewest_cells(Surface *surfaces, int count, double limit)
{
    static const double coarseness[] = {1e15, 1e12, 1e9, 1e6, 1e3, 30, 1};
    const double least = gmsh_option("Mesh.MeshSizeMin"), most = gmsh_option("Mesh.MeshSizeMax");
    const double factor = gmsh_option("Mesh.MeshSizeFactor");
    double cells = 0;
    measure_areas(surfaces, count);
    for (int s = 0; s < count; s++)
        cells += cells_of_size(surfaces[s].area, most * factor);
    for (size_t i = 0; i < sizeof coarseness / sizeof *coarseness && cells <= limit; i++) {
        mesh_curves(least, most, factor * coarseness[i]);
        cells = 0;
        for (int s = 0; s < count; s++)
            cells += cells_after_trial(&surfaces[s], coarseness[i]);
    }
    return cells;
}

typedef struct {
    double limit, cells;
} Estimate;

static Status try_model(void *context)
{
    Estimate *estimate = context;
    FROM_GMSH int *pairs = NULL; /* of dimension and tag */
    size_t length = 0;
    int error;
    gmshOptionSetNumber("General.NumThreads", 1, &error); /* a fork has no others */
    gmshOptionSetNumber("Mesh.MaxNumThreads1D", 1, &error);
    gmshOptionSetNumber("Mesh.ElementOrder", 1, &error);
    gmshOptionSetNumber("Mesh.LcIntegrationPrecision", 1e-4, &error);
    gmshModelGetEntities(&pairs, &length, DIMENSION, &error);
    const int count = (int)length / 2;
    SCRATCH Surface *surfaces = NEW(Surface, count);
    for (int s = 0; s < count; s++)
        surfaces[s].tag = pairs[2 * s + 1];
    estimate->cells = smaller(fewest_cells(surfaces, count, estimate->limit), DBL_MAX);
    return STATUS_OK;
}

static void pass_estimate(Channel *channel, void *estimate)
{
    channel_pass(channel, estimate, sizeof(Estimate));
}

/* In a child, since Gmsh cannot wholly undo a meshing. If that fails, the real one will say why. */
static double estimate_cells(double limit)
{
    enum { SECONDS = 600 };
    Estimate estimate = {limit, 0};
    const Isolated job = {try_model, pass_estimate, &estimate, SECONDS, (size_t)16 << 30, ""};
    return isolate(&job) == STATUS_OK ? estimate.cells : 0;
}

Status gmsh_refuse_too_many_cells(DrawingOptions options)
{
    const double limit = smaller(options.most_cells, options.cells_in_memory);
    const double cells = estimate_cells(limit);
    if (cells <= limit) return STATUS_OK;
    SCRATCH char *bound = cells > options.most_cells
                              ? text_format("the limit is %g", options.most_cells)
                              : text_format("the memory holds about %.2g", options.cells_in_memory);
    return FAIL(STATUS_BAD_INPUT,
                "its sizes give %.2g cells or more; %s, so raise %sthe sizes in the drawing%s",
                cells, bound, options.size > 0 ? "mesh.size or " : "",
                options.prelude ? ", and check mesh.parameters" : "");
}
