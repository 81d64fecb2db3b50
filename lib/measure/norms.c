#include "measure/norms.h"

#include "state/state.h"

StrainChange strain_change(const double *phi, const Sym *b, const Sym *other, int count)
{
    double change = 0, size = 0, inside = 0;
    for (int node = 0; node < count; node++) {
        if (phi[node] <= 0) continue;
        const Sym difference = sym_sub(b[node], other[node]);
        change += sym_contract(difference, difference), size += sym_contract(b[node], b[node]);
        inside++;
    }
    return size == 0 ? (StrainChange){0}
                     : (StrainChange){sqrt(change / inside), sqrt(change / size)};
}

static inline Norms add_up(const double *values, const double *base, size_t rows, size_t components)
{
    Norms norms = {0};
    for (size_t row = 0; row < rows; row++) {
        double squares = 0;
        for (size_t i = row * components; i < (row + 1) * components; i++)
            squares += square(values[i] - (base ? base[i] : 0));
        norms.squares += squares;
        norms.largest = larger(norms.largest, squares);
    }
    norms.largest = sqrt(norms.largest);
    return norms;
}

INLINING Norms measure_norms(const double *values, const double *base, int rows, int components)
{
    if (!base && components == DIMENSION) return add_up(values, NULL, rows, DIMENSION);
    switch (components) { /* a constant lets the inner loop unroll */
    case 1:
        return add_up(values, base, rows, 1);
    case DIMENSION:
        return add_up(values, base, rows, DIMENSION);
    case SYM_COMPONENTS:
        return add_up(values, base, rows, SYM_COMPONENTS);
    default:
        return add_up(values, base, rows, components);
    }
}
