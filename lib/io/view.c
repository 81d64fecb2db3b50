#include "io/view.h"

#include <stdio.h>
#include <string.h>

#include "io/encoding.h"
#include "io/h5.h"
#include "io/shades.h"

enum { SPACE = 3, VTK_TRIANGLE = 5 };

typedef struct {
    char *name, *path;
    int components;
    bool on_cells;
    const char *same_as; /* the field that holds these values, or NULL if they are made here */
    double *values;
} Array;

typedef struct {
    int count;
    Array *arrays;
} View;

static void view_free(View *view)
{
    for (int i = 0; i < view->count; i++) {
        free(view->arrays[i].name);
        free(view->arrays[i].path);
        free(view->arrays[i].values);
    }
    free(view->arrays);
}

static bool view_has(const View *view, const char *name)
{
    for (int i = 0; i < view->count; i++)
        if (text_equals(view->arrays[i].name, name)) return true;
    return false;
}

/* The name ends a path in HDF5 and an address in XDMF, where a few signs have a meaning. */
static void view_add(View *view, const char *wanted, Array array)
{
    array.name = encoding_normal_name(wanted);
    for (char *c = array.name; *c; c++)
        if (strchr("/\\:|", *c) || (unsigned char)*c < ' ') *c = '_';
    while (view_has(view, array.name)) {
        SCRATCH char *taken = array.name;
        array.name = text_format("%s_", taken);
    }
    array.path = text_format("/VTKHDF/%sData/%s", array.on_cells ? "Cell" : "Point", array.name);
    RESIZE(view->arrays, view->count + 1);
    view->arrays[view->count++] = array;
}

static double *in_space(const Vector *vectors, int count)
{
    double *values = NEW(double, count *(size_t)SPACE);
    for (size_t i = 0; i < (size_t)count; i++)
        values[SPACE * i] = vectors[i].x, values[SPACE * i + 1] = vectors[i].y;
    return values;
}

/* The B that goes with a field, if that is a solid's phi. */
static const Field *strain_beside(const State *state, const Field *field)
{
    if (!shades_is_phi(field)) return NULL;
    SCRATCH char *name = text_format("%.*sB", (int)strlen(field->name) - 3, field->name);
    return state_field(state, name);
}

/* Lets a further solid take the nodes where its phi is larger. */
static void merge_solid(Array *phi, Array *b, int nodes, const double *own_phi, const Sym *own_b)
{
    for (int node = 0; node < nodes; node++)
        if (own_phi[node] > phi->values[node])
            phi->values[node] = own_phi[node], ((Sym *)b->values)[node] = own_b[node];
}

static void make_own_copy(Array *array, const State *state)
{
    if (array->values) return;
    const Field *field = state_field(state, array->same_as);
    array->values = COPY(field->values, state_length(state, field));
    array->same_as = NULL;
}

/* One phi and one B for all solids: at each node, those of the solid with the largest phi. */
static void add_merged_solids(View *view, const State *state)
{
    Array phi = {.components = 1}, b = {.components = SYM_COMPONENTS};
    int count = 0;
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        const Field *strain = strain_beside(state, field);
        if (!strain) continue;
        if (count++ == 0) {
            phi.same_as = field->name, b.same_as = strain->name;
            continue;
        }
        make_own_copy(&phi, state);
        make_own_copy(&b, state);
        merge_solid(&phi, &b, state->mesh->node_count, field->values, (const Sym *)strain->values);
    }
    if (count == 0) return;
    view_add(view, "phi", phi);
    view_add(view, "B", b);
}

static View view_of(const State *state)
{
    View view = {0};
    add_merged_solids(&view, state);
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++) {
        if (text_starts_with(field->name, "rates/") || text_starts_with(field->name, "previous/") ||
            text_equals(field->name, FINE_VELOCITY) || text_equals(field->name, FINE_COMPLIANCE))
            continue;
        Array array = {.components = field->components, .on_cells = field_is_on_cells(field->name)};
        if (field->components == DIMENSION) { /* ParaView's vectors have three components */
            array.components = SPACE;
            array.values = in_space((const Vector *)field->values, state_rows(state, field->name));
        } else {
            array.same_as = field->name;
        }
        view_add(&view, strchr(field->name, '/') + 1, array);
    }
    return view;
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

static int rows_of(const Mesh *mesh, const Array *array)
{
    return array->on_cells ? mesh->cell_count : mesh->node_count;
}

static Status write_array(hid_t file, const Mesh *mesh, const Array *array)
{
    if (!array->same_as)
        return h5_write_table(file, array->path, H5T_NATIVE_DOUBLE,
                              (Shape){rows_of(mesh, array), array->components}, array->values);
    SCRATCH char *target = text_format("/%s", array->same_as);
    if (H5Lcreate_soft(target, file, array->path, H5P_DEFAULT, H5P_DEFAULT) < 0)
        return FAIL(STATUS_ERROR, "HDF5 could not write %s", array->path);
    return STATUS_OK;
}

Status view_write(hid_t file, const State *state)
{
    static const char kind[] = "UnstructuredGrid";
    H5_SCOPED group = h5_create_group(file, "VTKHDF");
    H5_SCOPED on_points = h5_create_group(group, "PointData");
    H5_SCOPED on_cells = h5_create_group(group, "CellData");
    if (on_points < 0 || on_cells < 0) return FAIL(STATUS_ERROR, "HDF5 could not write /VTKHDF");
    H5_SCOPED fixed_text = H5Tcopy(H5T_C_S1);
    H5Tset_size(fixed_text, strlen(kind));
    H5Tset_strpad(fixed_text, H5T_STR_NULLPAD);
    TRY(h5_write_numbers(group, "Type", fixed_text, 0, kind));
    TRY(h5_write_numbers(group, "Version", H5T_NATIVE_INT, 2, (int[]){1, 0}));
    TRY(write_topology(group, state->mesh));

    SCOPED(view_free) View view = view_of(state);
    for (int i = 0; i < view.count; i++)
        TRY(write_array(file, state->mesh, &view.arrays[i]));
    return STATUS_OK;
}

static void print_escaped(FILE *xml, const char *text)
{
    for (const char *c = text; *c; c++)
        if (strchr("&<>\"", *c))
            fprintf(xml, "&#%d;", *c);
        else
            fputc(*c, xml);
}

static void print_data_item(FILE *xml, const char *file, const char *path, Shape shape, bool whole)
{
    fprintf(xml, "  <DataItem Format=\"HDF\" NumberType=\"%s\" Precision=\"%d\" Dimensions=\"%d",
            whole ? "Int" : "Float", whole ? 4 : 8, shape.rows);
    if (shape.columns > 1) fprintf(xml, " %d", shape.columns);
    fputs("\">", xml);
    if (*file == ' ') fputs("./", xml); /* a reader trims the address */
    print_escaped(xml, file);
    fputc(':', xml);
    print_escaped(xml, path);
    fputs("</DataItem>\n", xml);
}

char *view_xdmf_grid(const State *state, const char *path)
{
    const Mesh *mesh = state->mesh;
    char *text = NULL;
    size_t size;
    FILE *xml = open_memstream(&text, &size);
    fprintf(xml, "<Grid Name=\"state\" GridType=\"Uniform\">\n <Time Value=\"%.15g\"/>\n",
            state->time);
    fprintf(xml, " <Topology TopologyType=\"Triangle\" NumberOfElements=\"%d\">\n",
            mesh->cell_count);
    print_data_item(xml, path, "/mesh/cells", (Shape){mesh->cell_count, CELL_NODES}, true);
    fputs(" </Topology>\n <Geometry GeometryType=\"XY\">\n", xml);
    print_data_item(xml, path, "/mesh/points", (Shape){mesh->node_count, DIMENSION}, false);
    fputs(" </Geometry>\n", xml);

    SCOPED(view_free) View view = view_of(state);
    for (const Array *array = view.arrays; array < view.arrays + view.count; array++) {
        const int width = array->components;
        const char *type = width == 1 ? "Scalar" : width == SPACE ? "Vector" : "Matrix";
        fputs(" <Attribute Name=\"", xml);
        print_escaped(xml, array->name);
        fprintf(xml, "\" AttributeType=\"%s\" Center=\"%s\">\n", type,
                array->on_cells ? "Cell" : "Node");
        print_data_item(xml, path, array->path, (Shape){rows_of(mesh, array), width}, false);
        fputs(" </Attribute>\n", xml);
    }
    fputs("</Grid>\n", xml);
    fclose(xml);
    return text;
}
