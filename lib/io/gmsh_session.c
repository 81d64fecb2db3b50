#include "io/gmsh_session.h"

#include <string.h>

enum { NO_FORMAT = -1, MOST_WARNINGS = 5 };

void gmsh_start(void)
{
    int error;
    gmshInitialize(0, NULL, 0, &error);
    gmshOptionSetNumber("General.Terminal", 0, &error);
    gmshOptionSetNumber("General.AbortOnError", 1, &error); /* stop meshing, but keep running */
    gmshOptionSetNumber("General.ExpertMode", 1, &error);   /* ask no questions */
    gmshOptionSetNumber("Mesh.Format", NO_FORMAT, &error);  /* a drawing's Save writes nothing */
    gmshOnelabClear("", &error); /* or a constant would keep its value from the last drawing */
    gmshLoggerStart(&error);
}

Status gmsh_stop(Status status)
{
    int error;
    gmshLoggerStop(&error);
    gmshFinalize(&error);
    return status;
}

double gmsh_option(const char *name)
{
    double value = 0;
    int error;
    gmshOptionGetNumber(name, &value, &error);
    return value;
}

static const char *cure_for(const char *message)
{
    static const char open_loop[] = "each curve of a Curve Loop must start where the last ends, "
                                    "and the loop must close: add the missing curve, or its sign";
    static const char crossing[] = "curves cross or lie on each other: move them apart, use "
                                   "smaller cells there, or cut them with BooleanFragments";
    static const struct {
        const char *symptom, *cure;
    } cures[] = {
        {"closed loop", open_loop},
        {"is wrong", open_loop},
        {"not closed", open_loop},
        {"Could not create wire", open_loop},
        {"Unable to recover the edge", crossing},
        {"intersections in the 1D mesh", crossing},
        {"Identical points", "remove doubled points, or, if the drawing is very far from the "
                             "origin for its size, draw it nearer"},
        {"Unable to open file", "a drawing's Include and Merge start from its own folder"},
        {"End of file in string", "close every \" with another, and not with a curly quote"},
        {"already exists", "give each a number of its own, or extend a physical group with +="},
        {"OpenCASCADE exception", "check its sizes; OpenCASCADE cannot draw lengths near 1e-7, so "
                                  "for those use larger units and Mesh.ScalingFactor"},
    };
    for (size_t i = 0; i < sizeof cures / sizeof *cures; i++)
        if (strstr(message, cures[i].symptom)) return cures[i].cure;
    return "mend the drawing until Gmsh meshes it without an error";
}

/* The text after `prefix`, or NULL. */
static const char *after(const char *line, const char *prefix)
{
    return text_starts_with(line, prefix) ? line + strlen(prefix) : NULL;
}

/* Gmsh ends with a summary of its errors and warnings, as more of them. */
static bool is_news(const char *message)
{
    static const char *const noise[] = {
        "Unknown output file format", "-----", "Mesh generation error summary",
        "Check the full log",         " ",     "Abort"};
    for (size_t i = 0; message && i < sizeof noise / sizeof *noise; i++)
        if (text_starts_with(message, noise[i])) return false;
    return message != NULL;
}

Status gmsh_check_log(int failed, Import *import)
{
    FROM_GMSH char **log = NULL;
    size_t count = 0;
    int error;
    gmshLoggerGet(&log, &count, &error);
    Status status = STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        const char *fault = after(log[i], "Error: "), *warning = after(log[i], "Warning: ");
        if (status == STATUS_OK && is_news(fault)) /* the first is the cause of the rest */
            status = FAIL(STATUS_BAD_INPUT, "Gmsh: %s; %s", fault, cure_for(fault));
        if (is_news(warning) && import->warning_count < MOST_WARNINGS)
            import_warn(import, text_format("Gmsh: %s", warning));
        gmshFree(log[i]);
    }
    gmshLoggerStop(&error);
    gmshLoggerStart(&error);
    if (status != STATUS_OK || !failed) return status;
    return FAIL(STATUS_BAD_INPUT, "Gmsh failed, and gave no reason; %s", cure_for(""));
}
