/* The VTKHDF group. Its arrays take no room of their own: each is a hard link to a field, or a
 * virtual dataset that pads one with zeros. */
#include "io/view.h"

#include <string.h>

#include "io/h5.h"
#include "io/view_arrays.h"

enum { VTK_TRIANGLE = 5 };

#define STRAIN_ZZ VIEW_SOURCES "/one"
#define STRESS_ZZ VIEW_SOURCES "/stress_zz"

static double *in_space(const Vector *vectors, int count)
{
    double *values = NEW(double, count *(size_t)SPACE);
    for (size_t i = 0; i < (size_t)count; i++)
        values[SPACE * i] = vectors[i].x, values[SPACE * i + 1] = vectors[i].y;
    return values;
}

static Status write_topology(hid_t group, const Mesh *mesh)
{
    const int cells = mesh->cell_count, corners = CELL_NODES * cells;
    const hid_t whole = H5T_NATIVE_INT;
    SCRATCH double *points = in_space(mesh->points, mesh->node_count);
    SCRATCH int *offsets = NEW(int, cells + 1);
    SCRATCH unsigned char *types = NEW(unsigned char, cells);
    for (int cell = 0; cell < cells; cell++)
        offsets[cell + 1] = CELL_NODES * (cell + 1), types[cell] = VTK_TRIANGLE;
    TRY(h5_write_table(group, "NumberOfPoints", whole, (Shape){1, 1}, &mesh->node_count));
    TRY(h5_write_table(group, "NumberOfCells", whole, (Shape){1, 1}, &cells));
    TRY(h5_write_table(group, "NumberOfConnectivityIds", whole, (Shape){1, 1}, &corners));
    TRY(h5_write_table(group, "Points", H5T_NATIVE_DOUBLE, (Shape){mesh->node_count, SPACE},
                       points));
    TRY(h5_write_table(group, "Connectivity", whole, (Shape){corners, 1}, mesh->cells));
    TRY(h5_write_table(group, "Offsets", whole, (Shape){cells + 1, 1}, offsets));
    return h5_write_table(group, "Types", H5T_NATIVE_UCHAR, (Shape){cells, 1}, types);
}

/* Nothing stretches or flows across the plane, so there B is 1 and the stress is minus the
 * pressure. */
static Status write_zz(hid_t file, const State *state, const char *path)
{
    const int nodes = state->mesh->node_count;
    if (h5_exists(file, path)) return STATUS_OK;
    if (text_equals(path, STRAIN_ZZ)) return h5_write_constant(file, path, nodes, 1);
    const Field *pressure = state_field(state, PRESSURE);
    SCRATCH double *stress = NEW(double, nodes);
    for (int node = 0; pressure && node < nodes; node++)
        stress[node] = -pressure->values[node];
    return h5_write_table(file, path, H5T_NATIVE_DOUBLE, (Shape){nodes, 1}, stress);
}

static Status write_padded(hid_t file, const State *state, const ViewArray *array,
                           const char *source)
{
    const Shape shape = {array->rows, view_components(array)};
    if (array->kind == ARRAY_VECTOR)
        return h5_write_virtual(file, array->path, shape, 1,
                                &(Columns){source, DIMENSION, 0, DIMENSION, 0});
    const char *zz = array->kind == ARRAY_STRAIN ? STRAIN_ZZ : STRESS_ZZ;
    TRY(write_zz(file, state, zz));
    const Columns rows[SPACE] = {{source, SYM_COMPONENTS, 0, DIMENSION, 0},     /* xx, xy */
                                 {source, SYM_COMPONENTS, 1, DIMENSION, SPACE}, /* xy, yy */
                                 {zz, 1, 0, 1, TENSOR_COMPONENTS - 1}};
    return h5_write_virtual(file, array->path, shape, SPACE, rows);
}

static Status write_array(hid_t file, const State *state, const ViewArray *array)
{
    SCRATCH char *source = array->field ? text_format("/%s", array->field)
                                        : text_format(VIEW_SOURCES "/%s", array->name);
    if (!array->field)
        TRY(h5_write_table(file, source, H5T_NATIVE_DOUBLE, (Shape){array->rows, array->components},
                           array->values));
    if (array->kind == ARRAY_PLAIN) return h5_link(file, array->path, source);
    return write_padded(file, state, array, source);
}

/* VTK reads only text of fixed length. */
static Status write_word(hid_t object, const char *name, const char *word)
{
    H5_SCOPED fixed_text = H5Tcopy(H5T_C_S1);
    H5Tset_size(fixed_text, strlen(word));
    H5Tset_strpad(fixed_text, H5T_STR_NULLPAD);
    return h5_write_numbers(object, name, fixed_text, 0, word);
}

/* Makes the first array on points with that many components the active one. */
static Status mark_first(hid_t on_points, const char *role, const View *view, int components)
{
    for (const ViewArray *array = view->arrays; array < view->arrays + view->count; array++)
        if (!array->on_cells && view_components(array) == components)
            return write_word(on_points, role, array->name);
    return STATUS_OK;
}

Status view_write(hid_t file, const State *state)
{
    H5_SCOPED group = h5_create_group(file, "VTKHDF");
    H5_SCOPED on_points = h5_create_group(group, "PointData");
    H5_SCOPED on_cells = h5_create_group(group, "CellData");
    H5_SCOPED sources = h5_create_group(file, VIEW_SOURCES);
    if (on_points < 0 || on_cells < 0 || sources < 0)
        return FAIL(STATUS_ERROR, "HDF5 could not write /VTKHDF");
    TRY(write_word(group, "Type", "UnstructuredGrid"));
    TRY(h5_write_numbers(group, "Version", H5T_NATIVE_INT, 2, (int[]){1, 0}));
    TRY(write_topology(group, state->mesh));

    SCOPED(view_free) View view = view_of(state);
    for (int i = 0; i < view.count; i++)
        TRY(write_array(file, state, &view.arrays[i]));
    TRY(mark_first(on_points, "Scalars", &view, 1));
    TRY(mark_first(on_points, "Vectors", &view, SPACE));
    return mark_first(on_points, "Tensors", &view, TENSOR_COMPONENTS);
}
