#include "io/coder.h"

#include <string.h>

#include "base/memory.h"

/* Chances are in 4096ths, and are stored as their excess over a half. */
enum { CERTAIN = 4096, EVEN = CERTAIN / 2, INERTIA = 32, TOP_BYTE = 24 };

Coder coder_new(void)
{
    return (Coder){.span = UINT32_MAX};
}

void coder_free(Coder *coder)
{
    bytes_free(&coder->bytes);
}

static void shift_out(Coder *coder)
{
    if (coder->bytes.size == coder->capacity)
        RESIZE(coder->bytes.data, coder->capacity = 2 * coder->capacity + 1024);
    coder->bytes.data[coder->bytes.size++] = (char)(coder->low >> TOP_BYTE);
    coder->low <<= 8;
    coder->span = coder->span << 8 | UINT8_MAX;
}

static inline void put_bit(Coder *coder, int chance, bool bit)
{
    const uint32_t share = coder->span / CERTAIN * chance;
    coder->low += bit ? 0 : share + 1;
    coder->span = bit ? share : coder->span - share - 1;
    while (coder->low >> TOP_BYTE == (coder->low + coder->span) >> TOP_BYTE)
        shift_out(coder);
}

static inline void put_learnt_bit(Coder *coder, int16_t *excess, bool bit)
{
    const int chance = EVEN + *excess;
    put_bit(coder, chance, bit);
    *excess += bit ? (CERTAIN - chance) / INERTIA : -(chance / INERTIA);
}

/* The length in unary, by the odds; then the sign and the lower bits, as they are. */
void coder_put(Coder *coder, Odds *odds, int value)
{
    const unsigned size = abs(value);
    int16_t *longer =
        odds->longer[odds->recent < CODER_CONTEXTS ? odds->recent : CODER_CONTEXTS - 1];
    int length = 0;
    while (size >> length)
        put_learnt_bit(coder, &longer[length++], true);
    put_learnt_bit(coder, &longer[length], false);
    odds->recent = odds->recent / 2 + length;
    if (length > 0) put_bit(coder, EVEN, value < 0);
    for (int bit = length - 2; bit >= 0; bit--)
        put_bit(coder, EVEN, size >> bit & 1);
}

void coder_put_count(Coder *coder, int count)
{
    coder_put(coder, &(Odds){0}, count);
}

void coder_put_real(Coder *coder, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    for (int bit = 63; bit >= 0; bit--)
        put_bit(coder, EVEN, bits >> bit & 1);
}

void coder_finish(Coder *coder)
{
    for (size_t i = 0; i < sizeof coder->low; i++)
        shift_out(coder);
}
