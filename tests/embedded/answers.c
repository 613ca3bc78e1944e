/* Checks and inverts the papers' examples. The board must print what the host prints. */
#include "papers.h"

/* Frey, Hall and Porsching's Example 1. */
static const REAL QUADRILATERAL[16] = {0, 0, 1, 0.2, 1.1, 1, -0.1, 0.9, 0.6, 0.2, 1.3, 0.75, 0.25, 0.8, -0.2, 0.25};
static const REAL POINTS[][3] = {{0.5, 0.5, 0.5}, {0.1, 0.3, 0.2}, {1, 0.2, 0}, {0.9, 0.8, 0.6}, {0.2, 0.7, 0.7}, {0.5, 0.1, 0.9}};

static int report(int32_t kind, const REAL *nodes, int32_t expected) {
    PRECISE(isopar_validity) validity;
    PRECISE(isopar_location) location;
    int failed = PRECISE(isopar_check)(kind, nodes, NULL, &validity) != ISOPAR_OK || validity.verdict != expected;
    put(isopar_answer_name(validity.verdict)), put("\n");
    for (size_t p = 0; p < sizeof POINTS / sizeof *POINTS; p++) {
        failed |= PRECISE(isopar_invert)(kind, nodes, POINTS[p], NULL, &location) != ISOPAR_OK;
        put("  "), put(isopar_answer_name(location.place));
        for (int c = 0; c < 3; c++) put_number((long)(location.xi[c] * (REAL)1e9));
        put("\n");
    }
    return failed;
}

int main(void) {
    int failed = report(ISOPAR_QUAD8, QUADRILATERAL, ISOPAR_VALID);
    for (int k = 0; k < HEXAHEDRON_COUNT; k++) failed |= report(ISOPAR_HEX8, HEXAHEDRA[k], VERDICTS[k]);
    return failed;
}
