#include <limits.h>

#include "io/h5.h"
#include "io/state_file.h"
#include "state/timestep.h"

/* What HDF5's iterations pass to their callbacks. */
typedef struct {
    State *state;
    Status status;
} Visit;

static Status read_count(hid_t object, const char *name, int *count)
{
    double value;
    TRY(h5_read_number(object, name, &value));
    if (value < 0 || value > INT_MAX || value != floor(value))
        return FAIL(STATUS_BAD_INPUT, "the attribute %s is %g, not a whole number", name, value);
    *count = (int)value;
    return STATUS_OK;
}

static Status read_header(hid_t file, State *state)
{
    SCRATCH char *format = NULL;
    if (h5_read_text(file, "format", &format) != STATUS_OK || !text_equals(format, STATE_FORMAT))
        return FAIL(STATUS_BAD_INPUT, "it is an HDF5 file, but not a Pliant state");
    int version, dimension, step;
    TRY(read_count(file, "version", &version));
    if (version != STATE_VERSION)
        return FAIL(STATUS_BAD_INPUT, "it has format version %d, and this Pliant reads version %d",
                    version, STATE_VERSION);
    TRY(read_count(file, "dimension", &dimension));
    if (dimension != DIMENSION)
        return FAIL(STATUS_BAD_INPUT, "it has %d dimensions; Pliant works in 2", dimension);
    TRY(read_count(file, "step", &step));
    state->step = step;
    return h5_read_number(file, "time", &state->time);
}

static Status read_group(hid_t file, const char *path, Mesh *mesh)
{
    Shape shape;
    TRY(h5_table_shape(file, path, &shape));
    SCRATCH int *labels = NEW(int, shape.rows);
    TRY(h5_read_table(file, path, H5T_NATIVE_INT, (Shape){shape.rows, 1}, labels));
    H5_SCOPED table = H5Dopen2(file, path, H5P_DEFAULT);
    SCRATCH char *name = NULL;
    TRY(h5_read_text(table, "name", &name));
    Group group = {.name = name, .label_count = shape.rows, .labels = labels};
    TRY(read_count(table, "number", &group.number));
    TRY(read_count(table, "dimension", &group.dimension));
    mesh_add_group(mesh, group);
    return STATUS_OK;
}

/* A table that a state made by hand may leave out. */
static Status read_optional(hid_t file, const char *path, Shape shape, void *values)
{
    return h5_exists(file, path) ? h5_read_table(file, path, H5T_NATIVE_INT, shape, values)
                                 : STATUS_OK;
}

static Status read_mesh(hid_t file, State *state)
{
    Shape points, cells, facets = {0};
    TRY(h5_table_shape(file, "mesh/points", &points));
    TRY(h5_table_shape(file, "mesh/cells", &cells));
    const bool has_facets = h5_exists(file, "mesh/facets");
    if (has_facets) TRY(h5_table_shape(file, "mesh/facets", &facets));

    Mesh *mesh = state->mesh = mesh_new(points.rows, cells.rows, facets.rows);
    TRY(h5_read_table(file, "mesh/points", H5T_NATIVE_DOUBLE, (Shape){points.rows, DIMENSION},
                      mesh->points));
    TRY(h5_read_table(file, "mesh/cells", H5T_NATIVE_INT, (Shape){cells.rows, CELL_NODES},
                      mesh->cells));
    TRY(read_optional(file, "mesh/parents", (Shape){points.rows, 2}, mesh->parents));
    TRY(read_optional(file, "mesh/cell_labels", (Shape){cells.rows, 1}, mesh->cell_labels));
    TRY(read_optional(file, "mesh/facets", (Shape){facets.rows, FACET_NODES}, mesh->facets));
    TRY(read_optional(file, "mesh/facet_labels", (Shape){facets.rows, 1}, mesh->facet_labels));
    for (;;) {
        SCRATCH char *path = text_format("mesh/groups/%d", mesh->group_count);
        if (!h5_exists(file, path)) break;
        TRY(read_group(file, path, mesh));
    }
    return failure_within("/mesh",
                          has_facets ? mesh_finish(mesh) : mesh_finish_with_boundary(mesh));
}

static Status read_field(hid_t file, const char *name, State *state)
{
    Shape shape;
    TRY(h5_table_shape(file, name, &shape));
    const int required = field_required_components(name), rows = state_rows(state, name);
    const Shape wanted = {rows, required ? required : shape.columns};
    double *values = shape.rows == rows ? state_reset(state, name, wanted.columns) : NULL;
    return h5_read_table(file, name, H5T_NATIVE_DOUBLE, wanted, values);
}

static herr_t visit_link(hid_t file, const char *name, const H5L_info_t *link, void *context)
{
    Visit *visit = context;
    if (link->type == H5L_TYPE_HARD && field_name_is_valid(name))
        visit->status = read_field(file, name, visit->state);
    return visit->status != STATUS_OK;
}

static herr_t visit_note(hid_t notes, const char *name, const H5A_info_t *info, void *context)
{
    (void)info;
    Visit *visit = context;
    double value;
    visit->status = h5_read_number(notes, name, &value);
    if (visit->status == STATUS_OK) state_set_note(visit->state, name, value);
    return visit->status != STATUS_OK;
}

static Status read_fields_and_notes(hid_t file, State *state)
{
    Visit visit = {state, STATUS_OK};
    herr_t result = H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, visit_link, &visit);
    if (result == 0 && h5_exists(file, "notes"))
        result = H5Aiterate_by_name(file, "notes", H5_INDEX_NAME, H5_ITER_INC, NULL, visit_note,
                                    &visit, H5P_DEFAULT);
    return result < 0 ? FAIL(STATUS_BAD_INPUT, "its list of datasets is damaged") : visit.status;
}

static Status check_open_step(const State *state)
{
    if (!step_is_open(state)) return STATUS_OK;
    const Scheme scheme = scheme_of(state);
    if (!(scheme.dt > 0 && scheme.alpha > 0 && scheme.alpha_m > 0 && scheme.varsigma > 0))
        return FAIL(STATUS_BAD_INPUT, "it is within a step, but /notes lacks the step's size");
    return STATUS_OK;
}

Status state_decode(const Bytes *image, State *state)
{
    if (image->size == 0)
        return FAIL(STATUS_BAD_INPUT, "it is empty, and should be a Pliant state");
    H5_SCOPED file = h5_open_image(image);
    if (file < 0) return FAIL(STATUS_BAD_INPUT, "it is not a Pliant state, or is cut short");
    TRY(read_header(file, state));
    TRY(read_mesh(file, state));
    TRY(read_fields_and_notes(file, state));
    TRY(check_open_step(state));
    return state_check_finite(state, STATUS_BAD_INPUT);
}

Status state_read(const char *path, State *state)
{
    SCOPED(bytes_free) Bytes image = {0};
    Status status = file_read(path, &image);
    if (status == STATUS_OK) status = state_decode(&image, state);
    return failure_within(text_equals(path, "-") ? "standard input" : path, status);
}
