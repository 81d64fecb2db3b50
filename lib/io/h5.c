#include "io/h5.h"

#include <limits.h>
#include <string.h>

/* Long tables of integers pack to a fraction at little cost. Floating-point ones do not. */
enum { FEWEST_PACKED_ROWS = 2048, CHUNK_ROWS = 65536 };

void h5_close(const hid_t *id)
{
    if (*id >= 0) H5Idec_ref(*id);
}

static hid_t memory_access(void)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL); /* our messages replace its stack traces */
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, 1 << 20, false);
    return access;
}

/* HDF5 first looks for a file of this name on disk, where none can be. */
static const char memory_name[] = "/dev/null/state";

/* Without time stamps, equal states are equal files. */
static hid_t timeless(hid_t class)
{
    const hid_t creation = H5Pcreate(class);
    H5Pset_obj_track_times(creation, false);
    return creation;
}

static hid_t with_parents(void)
{
    const hid_t link = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(link, 1);
    H5Pset_char_encoding(link, H5T_CSET_UTF8);
    return link;
}

hid_t h5_create_in_memory(void)
{
    H5_SCOPED access = memory_access();
    H5_SCOPED creation = timeless(H5P_FILE_CREATE);
    return H5Fcreate(memory_name, H5F_ACC_TRUNC, creation, access);
}

hid_t h5_open_image(const Bytes *image)
{
    H5_SCOPED access = memory_access();
    if (H5Pset_file_image(access, image->data, image->size) < 0) return H5I_INVALID_HID;
    return H5Fopen(memory_name, H5F_ACC_RDONLY, access);
}

hid_t h5_create_group(hid_t file, const char *path)
{
    H5_SCOPED link = with_parents();
    H5_SCOPED creation = timeless(H5P_GROUP_CREATE);
    return H5Gcreate2(file, path, link, creation, H5P_DEFAULT);
}

static Status written(bool done, const char *name)
{
    return done ? STATUS_OK : FAIL(STATUS_ERROR, "HDF5 could not write %s", name);
}

Status h5_get_image(hid_t file, Bytes *image)
{
    const ssize_t size =
        H5Fflush(file, H5F_SCOPE_LOCAL) < 0 ? -1 : H5Fget_file_image(file, NULL, 0);
    TRY(written(size > 0, "the file"));
    RESIZE(image->data, image->size = size);
    return written(H5Fget_file_image(file, image->data, size) == size, "the file");
}

Status h5_write_table(hid_t file, const char *path, hid_t type, Shape shape, const void *values)
{
    H5_SCOPED link = with_parents();
    H5_SCOPED creation = timeless(H5P_DATASET_CREATE);
    const int rank = shape.columns > 1 ? 2 : 1;
    H5_SCOPED space = H5Screate_simple(rank, (hsize_t[]){shape.rows, shape.columns}, NULL);
    if (H5Tget_class(type) == H5T_INTEGER && shape.rows >= FEWEST_PACKED_ROWS) {
        const int rows = shape.rows < CHUNK_ROWS ? shape.rows : CHUNK_ROWS;
        H5Pset_chunk(creation, rank, (hsize_t[]){rows, shape.columns});
        H5Pset_shuffle(creation);
        H5Pset_deflate(creation, 1);
    }
    H5_SCOPED table = H5Dcreate2(file, path, type, space, link, creation, H5P_DEFAULT);
    return written(H5Dwrite(table, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0, path);
}

Status h5_write_numbers(hid_t object, const char *name, hid_t type, int count, const void *values)
{
    H5_SCOPED space = count ? H5Screate_simple(1, (hsize_t[]){count}, NULL) : H5Screate(H5S_SCALAR);
    H5_SCOPED attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    return written(H5Awrite(attribute, type, values) >= 0, name);
}

Status h5_write_text(hid_t object, const char *name, const char *text)
{
    H5_SCOPED type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return h5_write_numbers(object, name, type, 0, &text);
}

bool h5_exists(hid_t file, const char *path)
{
    return H5Lexists(file, path, H5P_DEFAULT) > 0;
}

Status h5_table_shape(hid_t file, const char *path, Shape *shape)
{
    H5_SCOPED table = H5Dopen2(file, path, H5P_DEFAULT);
    if (table < 0) return FAIL(STATUS_BAD_INPUT, "/%s is missing", path);
    H5_SCOPED space = H5Dget_space(table);
    const int rank = H5Sget_simple_extent_ndims(space);
    hsize_t extent[] = {0, 1};
    if (rank < 1 || rank > 2 || H5Sget_simple_extent_dims(space, extent, NULL) < 0)
        return FAIL(STATUS_BAD_INPUT, "/%s is not a list or a table", path);
    if (extent[1] == 0 || extent[0] > INT_MAX / 4 / extent[1])
        return FAIL(STATUS_BAD_INPUT, "/%s has an impossible size", path);
    *shape = (Shape){(int)extent[0], (int)extent[1]};
    return STATUS_OK;
}

Status h5_read_table(hid_t file, const char *path, hid_t type, Shape shape, void *values)
{
    Shape found;
    TRY(h5_table_shape(file, path, &found));
    if (found.rows != shape.rows || found.columns != shape.columns)
        return FAIL(STATUS_BAD_INPUT, "/%s is %d by %d, and should be %d by %d", path, found.rows,
                    found.columns, shape.rows, shape.columns);
    H5_SCOPED table = H5Dopen2(file, path, H5P_DEFAULT);
    if (H5Dread(table, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
        return FAIL(STATUS_BAD_INPUT, "/%s cannot be read as numbers", path);
    return STATUS_OK;
}

/* Opens an attribute that holds exactly one value. */
static hid_t open_single(hid_t object, const char *name)
{
    const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    H5_SCOPED space = H5Aget_space(attribute);
    if (H5Sget_simple_extent_npoints(space) == 1) return attribute;
    h5_close(&attribute);
    return H5I_INVALID_HID;
}

Status h5_read_number(hid_t object, const char *name, double *value)
{
    H5_SCOPED attribute = open_single(object, name);
    if (H5Aread(attribute, H5T_NATIVE_DOUBLE, value) < 0 || *value - *value != 0)
        return FAIL(STATUS_BAD_INPUT, "the attribute %s is missing, or is not a finite number",
                    name);
    return STATUS_OK;
}

Status h5_read_text(hid_t object, const char *name, char **text)
{
    H5_SCOPED attribute = open_single(object, name);
    H5_SCOPED type = H5Aget_type(attribute);
    bool done = H5Tget_class(type) == H5T_STRING;
    if (done && H5Tis_variable_str(type) > 0) {
        char *stored = NULL;
        done = H5Aread(attribute, type, &stored) >= 0;
        *text = text_copy(stored ? stored : "");
        H5free_memory(stored);
    } else if (done) {
        *text = NEW(char, H5Tget_size(type) + 1);
        done = H5Aread(attribute, type, *text) >= 0;
    }
    return done ? STATUS_OK
                : FAIL(STATUS_BAD_INPUT, "the attribute %s is missing, or is not text", name);
}
