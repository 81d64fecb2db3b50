/* The nodes and elements of MSH 1 and 2. Each element carries its own group and entity. */
#include "io/gmsh_msh.h"

static Status read_nodes(MshFile *file, bool parametric)
{
    Scanner *scanner = &file->scanner;
    for (size_t left = scan_count_line(scanner); left > 0 && !scanner->failed; left--) {
        scan_node(scanner, file->draft, scan_int(scanner), 0);
        if (!parametric) continue;
        const int dimension = scan_int(scanner);
        scan_int(scanner); /* the entity */
        for (int k = 0; k < dimension && dimension < 3; k++)
            scan_double(scanner);
    }
    return STATUS_OK;
}

Status msh2_read_nodes(MshFile *file)
{
    return read_nodes(file, false);
}

Status msh2_read_parametric_nodes(MshFile *file)
{
    return read_nodes(file, true);
}

/* The tags are the group, the entity, and then partitions or, in MSH 1, the count of nodes. */
static Status read_tags_and_nodes(MshFile *file, int type_number, int tag_count)
{
    Scanner *scanner = &file->scanner;
    int group = tag_count > 0 ? scan_int(scanner) : 0;
    const int entity = tag_count > 1 ? scan_int(scanner) : 0;
    for (int k = 2; k < tag_count && !scanner->failed; k++)
        scan_int(scanner);
    if (scanner->failed) return STATUS_OK;
    ElementType type;
    TRY(element_type_find(type_number, &type));
    return scan_element(scanner, file->draft, type, false, entity, (Physicals){group != 0, &group});
}

static Status read_text_element(MshFile *file)
{
    Scanner *scanner = &file->scanner;
    scan_int(scanner); /* its number */
    const int type = scan_int(scanner);
    return read_tags_and_nodes(file, type, file->version < 20 ? 3 : scan_int(scanner));
}

static Status read_binary_block(MshFile *file, size_t *left)
{
    Scanner *scanner = &file->scanner;
    const int type = scan_int(scanner), count = scan_int(scanner), tag_count = scan_int(scanner);
    if (count < 0 || (size_t)count > *left) scanner->failed = true;
    for (int i = 0; i < count && !scanner->failed; i++, --*left) {
        scan_int(scanner); /* its number */
        TRY(read_tags_and_nodes(file, type, tag_count));
    }
    return STATUS_OK;
}

Status msh2_read_elements(MshFile *file)
{
    Scanner *scanner = &file->scanner;
    file->has_elements = true;
    size_t left = scan_count_line(scanner);
    while (scanner->binary && left > 0 && !scanner->failed)
        TRY(read_binary_block(file, &left));
    for (; left > 0 && !scanner->failed; left--)
        TRY(read_text_element(file));
    return STATUS_OK;
}
