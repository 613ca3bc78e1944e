/* A firmware that only checks hex8. It prints its stack, and fails above 4 KiB. */
#include "../foreign/paint.h"
#include "papers.h"

int main(void) {
    static PRECISE(isopar_validity) validity;
    size_t stack = 0;
    int failed = 0;
    for (int k = 0; k < HEXAHEDRON_COUNT; k++) {
        MEASURE(stack, PRECISE(isopar_check)(ISOPAR_HEX8, HEXAHEDRA[k], NULL, &validity));
        failed |= validity.verdict != VERDICTS[k];
    }
    put("stack"), put_number((long)stack), put("\n");
    return failed || stack > 4096;
}
