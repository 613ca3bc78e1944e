/* Hexahedra from the papers, and one whose det J touches zero on a whole plane. SINGLE chooses the f32 entry points. */
#include "../foreign/console.h"
#include "isopar.h"

#ifdef SINGLE
#define REAL float
#define PRECISE(name) name##_f32
#else
#define REAL double
#define PRECISE(name) name
#endif

static const REAL HEXAHEDRA[][24] = {
    /* Zhang's (13) and (14), and the counterexample to his Theorem 4.1. */
    {0, 0, 0, 1, 0, 0.5, 1, 1, 0, 0, 1, 0.5, 0.3, 0.3, 2, 1.5, 0.5, 2, 2, 2, -0.1, 0.5, 1.5, 2},
    {0, 0.002, -0.01, 1, 1, 0, 0, 0.3, -0.3, -1, 1, 0, 0, 0.1, -0.1, -1.5, 1.2, 0.02, 0, 0.0485, -0.05, 1.5, 1.2, 0.02},
    {7, -7, -10, 10, 10, 7, 7, 10, 10, -10, 10, -10, -10, -10, 7, 10, -10, -9, 9, -9, -7, -10, -7, 10},
    /* Johnen, Weill and Remacle's Fig. 6. */
    {0, 0, 0, 1, 0, 0, 1.539, 0.704696, 1.84011, 0.166589, 1.08208, 0.162539, 0.0501127, 1.96347, 1.56559, 0.422336,
     0.00419138, 1.43038, 0.509917, 0.0214216, 1.55322, 0.40783, 1.73452, 1.93234},
    /* Yuan, Huang, Yang and Pian's Example 4. */
    {0, 0, 0, 1.1, 0, 0, 0.85, 1.18, 0.18, 0, 1.08, 0, 0.15, 0.12, 0.75, 0.95, 0.25, 0.85, 0.78, 0.77, 0.68, 0.35, 0.84, 0.73},
    {-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, 2, 2, 1, -2, 2, 1, -2, -2, 1, 2, -2, 1},
};
static const int32_t VERDICTS[] = {ISOPAR_VALID, ISOPAR_TANGLED, ISOPAR_TANGLED, ISOPAR_VALID, ISOPAR_VALID, ISOPAR_DEGENERATE};
enum { HEXAHEDRON_COUNT = sizeof HEXAHEDRA / sizeof *HEXAHEDRA };
