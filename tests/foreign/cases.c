/* Holds case files and meshes against their listed answers, through the C interface.
 *
 *     cases [--legacy] validity.txt inverse.txt [mesh.txt ...]
 *
 * --legacy runs with floating-point flush-to-zero and, on x86-64, with floating-point traps on. */
#define _GNU_SOURCE
#include "check.h"

#include <fenv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

static const char *const NAMES[30] = {
    [ISOPAR_TRI3] = "tri3",   [ISOPAR_TRI6] = "tri6",   [ISOPAR_QUAD4] = "quad4",   [ISOPAR_QUAD8] = "quad8",     [ISOPAR_QUAD9] = "quad9",
    [ISOPAR_TET4] = "tet4",   [ISOPAR_TET10] = "tet10", [ISOPAR_WEDGE6] = "wedge6", [ISOPAR_WEDGE15] = "wedge15", [ISOPAR_HEX8] = "hex8",
    [ISOPAR_HEX20] = "hex20", [ISOPAR_HEX27] = "hex27", [ISOPAR_PYRAMID5] = "pyramid5"};

static int32_t kind_named(const char *name, int32_t *nodes, int32_t *dimension) {
    int32_t kind = 29;
    while (kind > 0 && (NAMES[kind] == NULL || strcmp(NAMES[kind], name) != 0)) kind--;
    OK(isopar_kind_info(kind, nodes, dimension));
    return kind;
}

static FILE *opened(const char *path) {
    FILE *file = fopen(path, "r");
    if (file == NULL) perror(path), exit(2);
    return file;
}

static void read_numbers(FILE *file, double *numbers, long count) {
    for (long k = 0; k < count; k++) CHECK(fscanf(file, "%lf", &numbers[k]) == 1);
}

static void expect(const char *name, const char *kind, const char *allowed, int32_t answer) {
    if (strstr(allowed, isopar_answer_name(answer)) != NULL) return;
    printf("%s %s: %s, not %s\n", name, kind, isopar_answer_name(answer), allowed);
    failures++;
}

static void check_lines(const char *path, int has_point) {
    FILE *file = opened(path);
    char name[64], kind_name[16], allowed[64];
    int lines = 0;
    for (; fscanf(file, "%63s %15s %63s", name, kind_name, allowed) == 3; lines++) {
        int32_t count, dimension;
        const int32_t kind = kind_named(kind_name, &count, &dimension);
        double point[3], nodes[81];
        read_numbers(file, point, has_point ? dimension : 0);
        read_numbers(file, nodes, count * dimension);
        if (has_point) {
            isopar_location one, many;
            OK(isopar_invert(kind, nodes, point, NULL, &one));
            OK(isopar_invert_many(kind, nodes, 1, point, NULL, &many));
            expect(name, kind_name, allowed, one.place);
            expect(name, kind_name, allowed, many.place);
        } else {
            const isopar_mesh mesh = {.node_count = count, .element_count = 1, .kind = kind, .coords = nodes};
            isopar_validity validity;
            isopar_bounds bounds;
            int8_t verdict;
            OK(isopar_check(kind, nodes, NULL, &validity));
            OK(isopar_check_mesh(&mesh, 0, 1, NULL, &verdict, NULL));
            OK(isopar_det_bounds(kind, nodes, NULL, &bounds));
            expect(name, kind_name, allowed, validity.verdict);
            CHECK(verdict == validity.verdict && bounds.min_lower <= bounds.min_upper);
            /* The tolerance is met unless it is finer than the rounding errors, as on a flat element. */
            const double width = fmax(bounds.min_upper - bounds.min_lower, bounds.max_upper - bounds.max_lower);
            const double greatest = fmax(-bounds.min_lower, bounds.max_upper);
            double extent = 1e-30;
            int32_t n, d;
            OK(isopar_kind_info(kind, &n, &d));
            for (int k = 0; k < n * d; k++) extent = fmax(extent, fabs(nodes[k] - nodes[k % d]));
            if (greatest > 1e-300 && greatest < 1e300) CHECK(bounds.converged == (width <= 1e-6 * greatest));
            CHECK(bounds.converged || width <= 1e-11 * pow(extent, d));
            CHECK(verdict != ISOPAR_TANGLED || (validity.det_j < 0 && bounds.min_lower < 0 && bounds.max_upper > 0));
        }
    }
    CHECK(lines > 0 && feof(file));
    fclose(file);
}

/* Every node of an element must be found. */
static void locate_nodes(const isopar_mesh *mesh) {
    size_t bytes;
    OK(isopar_locator_size(mesh, &bytes));
    void *workspace = malloc(bytes);
    int64_t *elements = malloc(mesh->node_count * sizeof *elements);
    OK(isopar_locator_build(mesh, workspace, bytes));
    OK(isopar_locate(mesh, workspace, mesh->node_count, mesh->coords, NULL, elements, NULL));
    for (int64_t node = 0; node < mesh->node_count; node++) CHECK(elements[node] >= 0);
    free(elements), free(workspace);
}

static void check_mesh(const char *path) {
    FILE *file = opened(path);
    char kind_name[16], listing[4096];
    long nodes, elements, index;
    int32_t count, dimension, available;
    CHECK(fscanf(file, "%15s %ld %ld", kind_name, &nodes, &elements) == 3);
    const int32_t kind = kind_named(kind_name, &count, &dimension);
    double *coords = malloc(nodes * dimension * sizeof *coords);
    int32_t *connectivity = malloc(elements * count * sizeof *connectivity);
    int8_t *verdicts = malloc(elements);
    char(*allowed)[32] = calloc(elements, sizeof *allowed);
    read_numbers(file, coords, nodes * dimension);
    for (long k = 0; k < elements * count; k++) CHECK(fscanf(file, "%d", &connectivity[k]) == 1);
    fclose(file);
    snprintf(listing, sizeof listing, "%.*s.verdicts", (int)strlen(path) - 4, path);
    for (file = opened(listing); fscanf(file, "%ld", &index) == 1;) CHECK(fscanf(file, "%31s", allowed[index]) == 1);
    fclose(file);

    const isopar_mesh mesh = {.node_count = nodes, .element_count = elements, .kind = kind, .coords = coords, .connectivity = connectivity};
    for (isopar_options options = {0}; options.simd <= ISOPAR_SIMD_NEON; options.simd++) {
        OK(isopar_simd_is_available(options.simd, &available));
        CHECK(isopar_check_mesh(&mesh, 0, elements, &options, verdicts, NULL) == (available ? ISOPAR_OK : ISOPAR_ERROR_BAD_ARGUMENT));
        for (long e = 0; e < elements; e++) expect(path, kind_name, allowed[e][0] ? allowed[e] : "valid", verdicts[e]);
    }
    locate_nodes(&mesh);
    free(allowed), free(verdicts), free(connectivity), free(coords);
}

/* A cube whose volume is too small for single precision raises no flag. */
static void check_flags(void) {
    double coords[27] = {0};
    const isopar_mesh mesh = {.node_count = 9, .element_count = 1, .kind = ISOPAR_HEX8, .coords = coords};
    isopar_summary summary;
    isopar_mesh_step step;
    const int32_t kind = ISOPAR_HEX8, nodes = 9, stride = 3, elements = 1, numbers[8] = {1, 2, 3, 4, 5, 6, 7, 8};
    const double band = 0;
    int32_t verdict, counts[7], first_bad, status;
    OK(isopar_reference_nodes(ISOPAR_HEX8, coords));
    for (int k = 0; k < 24; k++) coords[k] *= 1e-16;
    feclearexcept(FE_ALL_EXCEPT);
    OK(isopar_check_mesh(&mesh, 0, 1, NULL, NULL, &summary));
    OK(isopar_safe_step_mesh(&mesh, 0, 1, coords, 0, NULL, &step));
    isopar_check_mesh_(&kind, &nodes, &stride, coords, &elements, numbers, &band, &verdict, counts, &first_bad, &status);
    CHECK(status == ISOPAR_OK && verdict == ISOPAR_VALID);
    CHECK(!fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT) && summary.valid == 1 && step.step == 1);
}

/* No call so far, and none of these, may leave a flag raised. */
static void check_flags_of_every_kind(void) {
    const double above[3] = {0.25, -0.25, 1.5};
    double nodes[81];
    float singles[81];
    isopar_closest closest;
    isopar_location_f32 location;
    isopar_tet_measures_f32 shape;
    for (int32_t kind = 0, n, d; kind < ISOPAR_SKIP; kind++) {
        if (isopar_kind_info(kind, &n, &d) != ISOPAR_OK) continue;
        OK(isopar_reference_nodes(kind, nodes));
        OK(isopar_closest_point(kind, d, nodes, above, NULL, &closest));
        for (int k = 0; k < n * d; k++) singles[k] = (float)nodes[k] + 0.01f * (float)(k * k % 7);
        for (int k = 0; k < n; k++) OK(isopar_invert_f32(kind, singles, singles + k * d, NULL, &location));
        if (kind == ISOPAR_TET4) OK(isopar_tet_shape_f32(singles, &shape));
    }
    CHECK(!fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO));
}

int main(int argc, char **argv) {
    const int legacy = argc > 1 && strcmp(argv[1], "--legacy") == 0;
    if (argc < 3 + legacy) return 2;
#ifdef __x86_64__
    if (legacy) _mm_setcsr(0x9940);
#endif
#ifdef __aarch64__
    enum { FLUSH_TO_ZERO = 1 << 24 };
    if (legacy) __builtin_aarch64_set_fpcr(FLUSH_TO_ZERO);
#elif defined(__GLIBC__)
    if (legacy) feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    check_flags();
    check_lines(argv[1 + legacy], 0);
    check_lines(argv[2 + legacy], 1);
    check_flags_of_every_kind();
    for (int k = 3 + legacy; k < argc; k++) check_mesh(argv[k]);
#ifdef __aarch64__
    CHECK(__builtin_aarch64_get_fpcr() == (legacy ? FLUSH_TO_ZERO : 0));
#endif
#ifdef __x86_64__
    /* The caller's settings must survive the calls. */
    CHECK((_mm_getcsr() & 0xffc0) == (legacy ? 0x9940 : 0x1f80));
#endif
    return failures > 0;
}
