#include "io/h5.h"
#include "io/state_file.h"
#include "io/view.h"
#include "state/timestep.h"
#include "state/validity.h"

static Status write_header(hid_t file, const State *state)
{
    TRY(h5_write_text(file, "format", STATE_FORMAT));
    TRY(h5_write_numbers(file, "version", H5T_NATIVE_INT, 0, &(int){STATE_VERSION}));
    TRY(h5_write_numbers(file, "dimension", H5T_NATIVE_INT, 0, &(int){DIMENSION}));
    TRY(h5_write_numbers(file, "time", H5T_NATIVE_DOUBLE, 0, &state->time));
    TRY(h5_write_numbers(file, "step", H5T_NATIVE_LONG, 0, &state->step));
    if (step_is_open(state))
        TRY(h5_write_numbers(file, "within_step", H5T_NATIVE_INT, 0, &(int){1}));
    H5_SCOPED notes = h5_create_group(file, "notes");
    for (const Note *note = state->notes; note < state->notes + state->note_count; note++)
        TRY(h5_write_numbers(notes, note->name, H5T_NATIVE_DOUBLE, 0, &note->value));
    return STATUS_OK;
}

static Status write_group(hid_t file, const Group *group, int index)
{
    SCRATCH char *path = text_format("mesh/groups/%d", index);
    TRY(h5_write_checked_table(file, path, H5T_NATIVE_INT, (Shape){group->label_count, 1},
                               group->labels));
    H5_SCOPED table = H5Dopen2(file, path, H5P_DEFAULT);
    TRY(h5_write_bytes(table, "name", group->name));
    TRY(h5_write_numbers(table, "number", H5T_NATIVE_INT, 0, &group->number));
    return h5_write_numbers(table, "dimension", H5T_NATIVE_INT, 0, &group->dimension);
}

static Status write_mesh(hid_t file, const Mesh *mesh)
{
    const int nodes = mesh->node_count, cells = mesh->cell_count, facets = mesh->facet_count;
    const hid_t real = H5T_NATIVE_DOUBLE, whole = H5T_NATIVE_INT;
    TRY(h5_write_checked_table(file, "mesh/points", real, (Shape){nodes, DIMENSION}, mesh->points));
    TRY(h5_write_checked_table(file, "mesh/parents", whole, (Shape){nodes, 2}, mesh->parents));
    TRY(h5_write_checked_table(file, "mesh/cells", whole, (Shape){cells, CELL_NODES}, mesh->cells));
    TRY(h5_write_checked_table(file, "mesh/cell_labels", whole, (Shape){cells, 1},
                               mesh->cell_labels));
    TRY(h5_write_checked_table(file, "mesh/facets", whole, (Shape){facets, FACET_NODES},
                               mesh->facets));
    TRY(h5_write_checked_table(file, "mesh/facet_labels", whole, (Shape){facets, 1},
                               mesh->facet_labels));
    for (int g = 0; g < mesh->group_count; g++)
        TRY(write_group(file, &mesh->groups[g], g));
    return STATUS_OK;
}

Status state_encode(const State *state, Bytes *image)
{
    TRY(state_check(state, STATUS_SOLVE_FAILED));
    H5_SCOPED file = h5_create_in_memory(image);
    TRY(write_header(file, state));
    TRY(write_mesh(file, state->mesh));
    for (const Field *field = state->fields; field < state->fields + state->field_count; field++)
        TRY(h5_write_checked_table(file, field->name, H5T_NATIVE_DOUBLE,
                                   (Shape){state_rows(state, field->name), field->components},
                                   field->values));
    TRY(view_write(file, state));
    return h5_finish_image(&file, image);
}

Status state_write(const State *state, const char *path)
{
    SCOPED(bytes_free) Bytes image = {0};
    Status status = state_encode(state, &image);
    if (status == STATUS_OK) status = file_write(path, image.data, image.size);
    return failure_within(text_equals(path, "-") ? "standard output" : path, status);
}
