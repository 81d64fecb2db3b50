#include "measure/marking.h"

#include "base/memory.h"

/* A cell's parent lies within this many radii of the cell's centroid. */
static const double parent_reach = 2.5;

/* A parent must be this far under the size that is wanted, or it would soon be split again. */
static const double coarsening_margin = 0.85;

typedef struct {
    double weight;
    int cell;
} Entry;

/* Cells in rising order of their squared indicators. */
typedef struct {
    int count;
    double total;
    Entry *entries;
} Ranking;

static void ranking_free(Ranking *ranking)
{
    free(ranking->entries);
}

static void ranking_add(Ranking *ranking, const double *indicator, int cell)
{
    ranking->entries[ranking->count++] = (Entry){square(indicator[cell]), cell};
    ranking->total += square(indicator[cell]);
}

static int compare_entries(const void *left, const void *right)
{
    const Entry *a = left, *b = right;
    return a->weight != b->weight ? (a->weight < b->weight ? -1 : 1) : a->cell - b->cell;
}

static void ranking_sort(Ranking *ranking)
{
    qsort(ranking->entries, ranking->count, sizeof(Entry), compare_entries);
}

double refinable_error(const Mesh *mesh, const double *indicator, double min_size)
{
    double squares = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (simplex_size(&mesh->simplices[cell]) > min_size) squares += square(indicator[cell]);
    return sqrt(squares);
}

void mark_largest(const Mesh *mesh, const double *indicator, double share, double min_size,
                  double *marks)
{
    SCOPED(ranking_free) Ranking ranking = {.entries = NEW(Entry, mesh->cell_count)};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (simplex_size(&mesh->simplices[cell]) > min_size) ranking_add(&ranking, indicator, cell);
    ranking_sort(&ranking);
    double held = 0;
    for (int i = ranking.count - 1; i >= 0 && ranking.entries[i].weight > 0; i--) {
        if (share < 1 && held >= share * ranking.total) break;
        held += ranking.entries[i].weight;
        marks[ranking.entries[i].cell] = 1;
    }
}

/* Moves the entries below the middle one to the front, and that one after them. Returns how many
 * they are, and sets their total weight. */
static int split_at_middle(Entry *entries, int count, double *weight)
{
    const Entry pivot = entries[count / 2];
    entries[count / 2] = entries[count - 1];
    int below = 0;
    for (int i = 0; i < count - 1; i++) {
        const Entry entry = entries[i];
        entries[i] = entries[below], entries[below] = entry;
        below += (entry.weight < pivot.weight) |
                 ((entry.weight == pivot.weight) & (entry.cell < pivot.cell));
    }
    entries[count - 1] = entries[below], entries[below] = pivot;
    *weight = 0;
    for (int i = 0; i < below; i++)
        *weight += entries[i].weight;
    return below;
}

/* Moves the most of the smallest entries that fit in `budget` to the front, without sorting them.
 */
static int select_smallest(Ranking *ranking, double budget)
{
    int taken = 0;
    for (int end = ranking->count; taken < end;) {
        double weight;
        const int pivot = taken + split_at_middle(ranking->entries + taken, end - taken, &weight);
        weight += ranking->entries[pivot].weight;
        if (weight > budget)
            end = pivot;
        else
            taken = pivot + 1, budget -= weight;
    }
    return taken;
}

void mark_smallest(const Mesh *mesh, const double *indicator, double share, double *marks)
{
    SCOPED(ranking_free) Ranking ranking = {.entries = UNSET(Entry, mesh->cell_count)};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (indicator[cell] != 0)
            ranking_add(&ranking, indicator, cell);
        else if (marks[cell] == 0)
            marks[cell] = -1;
    const int count = share < 1 ? select_smallest(&ranking, share * ranking.total) : ranking.count;
    for (const Entry *entry = ranking.entries; entry < ranking.entries + count; entry++)
        if (marks[entry->cell] == 0) marks[entry->cell] = -1;
}

void mark_no_smaller(const Mesh *mesh, double min_size, double *marks)
{
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (marks[cell] > 0 && simplex_size(&mesh->simplices[cell]) <= min_size) marks[cell] = 0;
}

int mark_fewer(const Mesh *mesh, const double *indicator, double *marks)
{
    SCOPED(ranking_free) Ranking ranking = {.entries = NEW(Entry, mesh->cell_count)};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (marks[cell] > 0) ranking_add(&ranking, indicator, cell);
    ranking_sort(&ranking);
    const int left = ranking.count / 2;
    for (int i = 0; i < ranking.count - left; i++)
        marks[ranking.entries[i].cell] = 0;
    return left;
}

/* From the centroid to the farthest corner. */
static double cell_radius(const Mesh *mesh, int cell)
{
    const Vector centroid = mesh_centroid(mesh, cell);
    double farthest = 0;
    for (int a = 0; a < CELL_NODES; a++) {
        const Vector offset = vector_sub(mesh->points[mesh->cells[cell][a]], centroid);
        farthest = larger(farthest, vector_dot(offset, offset));
    }
    return sqrt(farthest);
}

int mark_band(const Mesh *mesh, const double *distance, Band band, double *marks)
{
    int too_large = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (marks[cell] >= 0 && simplex_size(&mesh->simplices[cell]) <= band.size) continue;
        const double size = simplex_size(&mesh->simplices[cell]), radius = cell_radius(mesh, cell);
        const double gap = fabs(distance[cell]) - band.width;
        if (gap < radius && size > band.size) {
            marks[cell] = 1;
            too_large++;
        } else if (marks[cell] < 0 && gap < parent_reach * radius && M_SQRT2 * size > band.size) {
            marks[cell] = 0;
        }
    }
    return too_large;
}

bool meets_large_cell(const Mesh *mesh, const double *phi, double level, double size)
{
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double v[] = AT_CORNERS(mesh, cell, phi);
        if ((int)(2 * mesh->simplices[cell].area > square(size)) &
            (smaller(v[0], smaller(v[1], v[2])) < level) &
            (larger(v[0], larger(v[1], v[2])) > -level))
            return true;
    }
    return false;
}

int mark_sizes(const Mesh *mesh, const double *sizes, double excess, double *marks)
{
    int too_large = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double ratio = simplex_size(&mesh->simplices[cell]) / sizes[cell];
        if (ratio > 1) marks[cell] = 1;
        if (marks[cell] < 0 && M_SQRT2 * ratio > coarsening_margin) marks[cell] = 0;
        too_large += ratio > excess;
    }
    return too_large;
}
