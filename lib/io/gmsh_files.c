/* The files that Gmsh opens while it runs a drawing.
 *
 * Gmsh parses only UTF-8 with LF, takes no text from memory, and finds what a drawing includes or
 * merges from that drawing's own path, so decoded copies elsewhere would not do. But it opens every
 * file through one exported function, Fopen. This module comes before Gmsh in the loader's search,
 * and so its function of that name is the one that Gmsh calls. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "io/encoding.h"
#include "io/gmsh_session.h"
#include "io/spelling.h"

static bool has_been_called;

bool gmsh_reads_decoded_text(void)
{
    return has_been_called;
}

/* Of a last line without an end, Gmsh would run only the first statement. */
static FILE *stream_of(Bytes text)
{
    FILE *stream = fmemopen(NULL, text.size + 2, "w+");
    if (!stream) return NULL;
    fwrite(text.data, 1, text.size, stream);
    if (text.size > 0 && text.data[text.size - 1] != '\n') fputc('\n', stream);
    rewind(stream);
    return stream;
}

FILE *gmsh_open_file(const char *name, const char *mode) __asm__("_Z5FopenPKcS0_");

FILE *gmsh_open_file(const char *name, const char *mode)
{
    has_been_called = true;
    if (mode[0] != 'r' || strchr(mode, '+')) return fopen(name, mode);
    SCRATCH char *path = file_locate(name);
    SCOPED(bytes_free) Bytes bytes = {0};
    struct stat found;
    if (stat(path, &found) != 0 || !S_ISREG(found.st_mode) ||
        file_read(path, &bytes) != STATUS_OK || !encoding_decode(&bytes))
        return fopen(path, mode);
    encoding_plain_spaces(&bytes);
    return stream_of(bytes);
}
