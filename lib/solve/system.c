/* The layout and assembly of a System. */
#include "solve/system.h"

#include <string.h>

#include "base/memory.h"
#include "solve/krylov.h"

static void insert_sorted(int *row, int *length, int column)
{
    int at = (*length)++;
    for (; at > 0 && row[at - 1] > column; at--)
        row[at] = row[at - 1];
    row[at] = column;
}

/* A row has a block for its own node, and one for each edge at it. */
static void lay_out_rows(System *system, const Mesh *mesh)
{
    const int rows = system->end - system->first;
    Pair *edges = mesh->edges.nodes;
    int *start = system->row_start = NEW(int, rows + 1);
    for (int edge = 0; edge < mesh->edges.count; edge++)
        for (int end = 0; end < 2; end++)
            if (system_owns(system, edges[edge][end]))
                start[edges[edge][end] - system->first + 1]++;
    for (int row = 0; row < rows; row++)
        start[row + 1] += start[row] + 1;

    system->columns = NEW(int, start[rows]);
    SCRATCH int *length = NEW(int, rows);
    for (int row = 0; row < rows; row++)
        insert_sorted(system->columns + start[row], &length[row], system->first + row);
    for (int edge = 0; edge < mesh->edges.count; edge++)
        for (int end = 0; end < 2; end++) {
            const int row = edges[edge][end] - system->first;
            if (system_owns(system, edges[edge][end]))
                insert_sorted(system->columns + start[row], &length[row], edges[edge][1 - end]);
        }
}

static int find_slot(const System *system, int node, int column)
{
    if (!system_owns(system, node)) return NONE;
    int slot = system->row_start[node - system->first];
    while (system->columns[slot] != column)
        slot++;
    return slot;
}

static size_t block_size(const System *system)
{
    return (size_t)system->width * system->width;
}

static Status lay_out(System *system, const Mesh *mesh)
{
    system_free(system);
    system->node_count = mesh->node_count;
    krylov_share(mesh->node_count, &system->first, &system->end);
    lay_out_rows(system, mesh);
    RESIZE(system->slots, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a < CELL_NODES; a++)
            for (int b = 0; b < CELL_NODES; b++)
                system->slots[cell][a][b] =
                    find_slot(system, mesh->cells[cell][a], mesh->cells[cell][b]);
    const size_t rows = system->end - system->first, width = system->width;
    RESIZE(system->blocks, system->row_start[rows] * block_size(system));
    RESIZE(system->residual, rows * width);
    RESIZE(system->update, mesh->node_count * width);
    TRY(krylov_new(system));
    system->revision = mesh->revision;
    return STATUS_OK;
}

Status system_clear(System *system, const Mesh *mesh)
{
    if (system->revision != mesh->revision) TRY(lay_out(system, mesh));
    const size_t rows = system->end - system->first;
    memset(system->blocks, 0, system->row_start[rows] * block_size(system) * sizeof(double));
    memset(system->residual, 0, rows * system->width * sizeof(double));
    return STATUS_OK;
}

void system_free(System *system)
{
    krylov_free(system);
    free(system->row_start);
    free(system->columns);
    free(system->slots);
    free(system->blocks);
    free(system->residual);
    free(system->update);
    *system = (System){
        .name = system->name, .width = system->width, .preconditioner = system->preconditioner};
}

/* Summing before storing lets the compiler use vectors, though the arrays might overlap. */
static inline void add_values(double *to, const double *from, size_t count)
{
    double sums[MAX_UNKNOWNS];
    for (size_t i = 0; i < count; i++)
        sums[i] = to[i] + from[i];
    memcpy(to, sums, count * sizeof *sums);
}

static inline void add_rows(System *system, const Mesh *mesh, int cell, const Element *element,
                            size_t width)
{
    double *blocks = system->blocks;
    /* Refinement scatters neighbouring rows in memory, so fetch the next cell's blocks early. */
    const int next = cell + 1 < mesh->cell_count ? cell + 1 : cell;
    for (int a = 0; a < CELL_NODES; a++)
        for (int b = 0; b < CELL_NODES && system->slots[next][a][b] != NONE; b++) {
            const double *block = blocks + system->slots[next][a][b] * width * width;
            __builtin_prefetch(block);
            __builtin_prefetch(block + width * width - 1);
        }
    for (int a = 0; a < CELL_NODES; a++) {
        if (!system_owns(system, mesh->cells[cell][a])) continue;
        const int *slots = system->slots[cell][a];
        add_values(system->residual + (mesh->cells[cell][a] - system->first) * width,
                   element->residual[a], width);
        for (int b = 0; b < CELL_NODES; b++)
            for (size_t i = 0; i < width; i++)
                add_values(blocks + (slots[b] * width + i) * width, element->jacobian[a][b][i],
                           width);
    }
}

void system_add(System *system, const Mesh *mesh, int cell, const Element *element)
{
    if (system->width == MAX_UNKNOWNS) /* a constant width lets the loops unroll */
        add_rows(system, mesh, cell, element, MAX_UNKNOWNS);
    else if (system->width == 1)
        add_rows(system, mesh, cell, element, 1);
    else
        add_rows(system, mesh, cell, element, system->width);
}

/* Projects `count` vectors, which start `apart` from each other and have entries `stride` apart. */
static void project(Projector projector, size_t width, double *vectors, size_t count, size_t apart,
                    size_t stride)
{
    for (double *vector = vectors; vector < vectors + count * apart; vector += apart) {
        double result[MAX_UNKNOWNS] = {0};
        for (size_t i = 0; i < width; i++)
            for (size_t j = 0; j < width; j++)
                result[i] += projector[i][j] * vector[j * stride];
        for (size_t i = 0; i < width; i++)
            vector[i * stride] = result[i];
    }
}

/* Makes a diagonal block regular again with I - P, at the size of its own unknowns. */
static void restore_diagonal(Projector projector, size_t width, const double *diagonal,
                             double *block)
{
    for (size_t i = 0; i < width; i++)
        for (size_t j = 0; j < width; j++)
            block[i * width + j] +=
                ((i == j) - projector[i][j]) * sqrt(fabs(diagonal[i] * diagonal[j]));
}

void system_constrain(System *system, const bool *held, Projector *projectors)
{
    const size_t width = system->width;
    for (int node = system->first; node < system->end; node++) {
        const size_t row = node - system->first;
        for (int slot = system->row_start[row]; slot < system->row_start[row + 1]; slot++) {
            const int column = system->columns[slot];
            if (!held[node] && !held[column]) continue;
            double *block = system->blocks + slot * block_size(system), diagonal[MAX_UNKNOWNS];
            for (size_t i = 0; i < width; i++)
                diagonal[i] = block[i * width + i];
            if (held[node]) project(projectors[node], width, block, width, 1, width);
            if (held[column]) project(projectors[column], width, block, width, width, 1);
            if (column == node) restore_diagonal(projectors[node], width, diagonal, block);
        }
        if (held[node]) project(projectors[node], width, system->residual + row * width, 1, 1, 1);
    }
}
