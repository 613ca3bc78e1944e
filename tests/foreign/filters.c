/* Holds the filters of each instruction set against the search, on elements at the very edge of validity. It prints a
 * digest of the verdicts, which must be the same on every machine. */
#include "check.h"

#include <math.h>

enum { ELEMENTS = 48, MOST_VALUES = 3 * 64, ROUNDS = 6 };

static uint64_t state = 1;
static char scratch[1 << 21];
static isopar_options options = {.workspace = scratch, .workspace_bytes = sizeof scratch};

static double uniform(void) { return (double)((state = state * 6364136223846793005 + 1442695040888963407) >> 40) / (1 << 23) - 1; }

static int32_t verdict(int32_t kind, const double *nodes) {
    isopar_validity validity;
    OK(isopar_check(kind, nodes, &options, &validity));
    return validity.verdict;
}

static uint64_t digest_of(int32_t kind) {
    static double coords[ELEMENTS * MOST_VALUES];
    double reference[MOST_VALUES], motion[MOST_VALUES];
    int32_t n, d, available;
    int8_t verdicts[ELEMENTS], expected[ELEMENTS];
    uint64_t digest = 0;
    OK(isopar_kind_info(kind, &n, &d));
    OK(isopar_reference_nodes(kind, reference));
    for (int round = 0; round < ROUNDS; round++) {
        /* Halve towards the first failure along a random motion, and then close in on it from both sides. */
        double low = 0, high = 4;
        const double scale = ldexp(1, 12 * (round - 2)), offset = round % 2 ? 1000 : 0;
        for (int k = 0; k < n * d; k++) motion[k] = uniform();
        for (int e = 0; e < ELEMENTS; e++) {
            const double t = e < 6 ? high * e / 200 : (low + high) / 2;
            double *nodes = coords + e * n * d;
            for (int k = 0; k < n * d; k++) nodes[k] = scale * (offset + reference[k] + t * motion[k]);
            expected[e] = (int8_t)verdict(kind, nodes);
            if (e >= 6) *(expected[e] == ISOPAR_VALID ? &low : &high) = t;
            /* The last halvings lie within the rounding of the zero band's edge. */
            if (e < 36) digest = digest * 31 + (uint64_t)expected[e];
        }
        const isopar_mesh mesh = {.node_count = ELEMENTS * n, .element_count = ELEMENTS, .kind = kind, .coords = coords};
        for (isopar_options lanes = options; lanes.simd <= ISOPAR_SIMD_NEON; lanes.simd++) {
            OK(isopar_simd_is_available(lanes.simd, &available));
            if (!available) continue;
            OK(isopar_check_mesh(&mesh, 0, ELEMENTS, &lanes, verdicts, NULL));
            for (int e = 0; e < ELEMENTS; e++) CHECK(verdicts[e] == expected[e]);
        }
    }
    return digest;
}

int main(void) {
    int32_t n, d, has_neon = 0;
    for (int32_t kind = 0; kind < 256; kind++)
        if (isopar_kind_info(kind, &n, &d) == ISOPAR_OK && n * d <= MOST_VALUES) printf("%d %lu\n", kind, (unsigned long)(digest_of(kind) % 1000000007));
    OK(isopar_simd_is_available(ISOPAR_SIMD_NEON, &has_neon));
#ifdef __aarch64__
    CHECK(has_neon);
#else
    CHECK(!has_neon);
#endif
    return failures > 0;
}
