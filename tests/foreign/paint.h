/* Measures the stack that a call uses, by painting what lies below. */
#ifndef PAINT_H
#define PAINT_H

#include <stddef.h>
#include <stdint.h>

enum { PAINTED_WORDS = 16384 };
#define PAINT 0x5a3cc3a5u

static uintptr_t painted;

__attribute__((noinline)) static void paint(void) {
    volatile uint32_t words[PAINTED_WORDS];
    for (size_t k = 0; k < PAINTED_WORDS; k++) words[k] = PAINT;
    painted = (uintptr_t)words;
}

__attribute__((always_inline)) static inline void note_stack(size_t *most) {
    size_t clean = 0;
    while (clean < PAINTED_WORDS && ((volatile uint32_t *)painted)[clean] == PAINT) clean++;
    if (4 * (PAINTED_WORDS - clean) > *most) *most = 4 * (PAINTED_WORDS - clean);
}

/* Raises `most` to the bytes that the call used. */
#define MEASURE(most, call) (paint(), (void)(call), note_stack(&(most)))

#endif
