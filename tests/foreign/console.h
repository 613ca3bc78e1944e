/* Output for the programs that also run on a board, where tests/embedded/board.c supplies `put`. */
#ifndef CONSOLE_H
#define CONSOLE_H

#ifdef ON_BOARD
void put(const char *text);
#else
#include <stdio.h>
static void put(const char *text) { fputs(text, stdout); }
#endif

/* A space and a number. */
static inline void put_number(long number) {
    char digits[24], *first = digits + sizeof digits;
    unsigned long rest = number < 0 ? -(unsigned long)number : (unsigned long)number;
    *--first = 0;
    do *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0) *--first = '-';
    *--first = ' ';
    put(first);
}

#endif
