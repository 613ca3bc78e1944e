/* Prints the most stack that each call takes over every kind and instruction set, on elements that drive it down its
 * deepest paths, and fails above 32 KiB. */
#include "console.h"
#include "isopar.h"
#include "paint.h"

#define CALLS(X) X(check_f32) X(invert_f32) X(check) X(det_bounds) X(safe_step) X(invert) X(invert_many) X(preimages) X(closest_point) \
    X(boundary) X(frey_tests) X(measures) X(refinement) X(check_mesh) X(safe_step_mesh) X(locator_build) X(locate) X(locate_closest) \
    X(sample) X(deposit) X(weights) X(joins) X(untangle)
#define DECLARE(name) static size_t name;
CALLS(DECLARE)

/* A board has room for orders to 4. */
#ifdef ON_BOARD
enum { MOST_VALUES = 3 * 126, ROOM = 700000 };
#else
enum { MOST_VALUES = 3 * 1332, ROOM = 8 << 20 };
#endif

static double nodes[MOST_VALUES], motion[MOST_VALUES], point[3], values[MOST_VALUES];
static float singles[MOST_VALUES], single_point[3];
static char workspace[2 * ROOM], scratch[ROOM];
static uint8_t freedom[MOST_VALUES / 3] = {ISOPAR_FREE, ISOPAR_RELUCTANT, ISOPAR_SLIDING, ISOPAR_FIXED, ISOPAR_SLIDING, ISOPAR_SLIDING};
static union {
    isopar_validity validity;
    isopar_validity_f32 single_validity;
    isopar_location location;
    isopar_location_f32 single_location;
    isopar_bounds bounds;
    isopar_roots roots;
    isopar_closest closest;
    isopar_mesh_step step;
    isopar_overspill overspill;
    isopar_series series;
    isopar_subtetrahedra subtetrahedra;
    isopar_level levels[3];
    isopar_refinement refinement;
    isopar_untangling untangling;
    isopar_join_counts joins;
    int32_t answer;
} out;

/* Shapes 0 to 2 have a waist that is open, nearly shut and shut; 3 is folded, 4 collapsed, and 5 flat. */
static void make_element(int32_t kind, int n, int d, int shape) {
    isopar_reference_nodes(kind, nodes);
    for (int k = 0; k < n; k++) {
        double *x = nodes + k * d;
        const double height = x[d - 1] + 1, shrink = 1 - 1.5 * height, twist = (shape == 0 ? 0.3 : shape == 1 ? 1e-4 : 0) * height;
        const double a = x[0], b = x[1];
        if (shape < 3 && d == 3) x[0] = shrink * a - twist * b, x[1] = twist * a + shrink * b;
        else if (shape < 4) x[0] += 0.4 * shape * b * b, x[1] += 0.3 * shape * a * a + 0.1 * a * b;
        else if (shape == 4) x[0] *= 1 - b;
        else x[1] = a;
        for (int c = 0; c < d; c++) singles[k * d + c] = (float)x[c], motion[k * d + c] = c == 0 ? -3 * x[1] * x[1] - 2 * a : 0.1 * a * b;
    }
    for (int c = 0; c < d; c++) single_point[c] = (float)(point[c] = nodes[2 * d + c] + (shape % 2 ? 1e-3 : 0));
}

static void measure_points(const isopar_mesh *mesh, const isopar_options *options) {
    static int64_t numbers[MOST_VALUES / 3], named[MOST_VALUES / 3];
    static const int64_t elements[4];
    static const double xi[12] = {0.1, 0.2, 0.1};
    int64_t element = 0, starts[2];
    /* The lanes take four points at a time, and only of a mesh that has node numbers. */
    isopar_mesh listed = *mesh;
    const isopar_field field = {.values = motion, .components = 1}, sums = {.values = values, .components = 1};
    listed.connectivity = numbers, listed.index_type = ISOPAR_INT64;
    for (int n = 0; n < mesh->node_count; n++) numbers[n] = n;
    MEASURE(locator_build, isopar_locator_build(&listed, workspace, sizeof workspace));
    MEASURE(locator_build, isopar_locator_refit(&listed, workspace));
    MEASURE(locate, isopar_relocate(&listed, workspace, 1, point, options, &element, values));
    MEASURE(locate, isopar_locate(&listed, workspace, 1, point, options, &element, values));
    MEASURE(locate, isopar_locate_in_part(&listed, workspace, 1, point, options, &element, values, values + 3));
    MEASURE(locator_build, isopar_element_boxes(&listed, 0, 1, options, values));
    MEASURE(locate, isopar_locate_all(&listed, workspace, 1, point, options, 1, starts, &element, values));
    MEASURE(locate_closest, isopar_locate_closest(&listed, workspace, 1, point, 10, options, &element, &out.closest));
    MEASURE(sample, isopar_sample(&listed, &field, 4, elements, xi, options, values, NULL));
    MEASURE(sample, isopar_sample(&listed, &field, 4, elements, xi, options, values, values + 4));
    MEASURE(deposit, isopar_deposit(&listed, &sums, 4, elements, xi, options, xi));
    MEASURE(weights, isopar_weights(&listed, NULL, 1, elements, xi, options, MOST_VALUES / 3, starts, named, values));
}

/* Two elements that all but coincide, so that each is searched for the other. */
static void measure_joins(int32_t kind, int n, int d, const isopar_options *options) {
    static double both[2 * 3 * 40];
    static int32_t numbers[2 * 40];
    const isopar_mesh mesh = {.node_count = 2 * n, .element_count = 2, .kind = kind, .coords = both, .connectivity = numbers};
    for (int k = 0; k < 2 * n * d; k++) numbers[k / d] = k / d, both[k] = nodes[k % (n * d)] + (k < n * d ? 0 : 0.01);
    MEASURE(joins, isopar_find_joins(&mesh, options, workspace, sizeof workspace, 0, NULL, &out.joins));
}

static void measure_element(int32_t kind, int n, int d, const isopar_options *options) {
    /* A spare node lets the lanes load the last one directly. */
    const isopar_mesh mesh = {.node_count = n + 1, .element_count = 1, .kind = kind, .coords = nodes};
    const isopar_mesh shell = {.node_count = n, .element_count = 1, .kind = kind, .coords = nodes, .dimension = 3, .check_shells = 1, .reduce_collapsed = 1};
    MEASURE(check, isopar_check(kind, nodes, options, &out.validity));
    MEASURE(invert_many, isopar_invert_many(kind, nodes, 1, point, options, &out.location));
    MEASURE(check_mesh, isopar_check_mesh(&mesh, 0, 1, options, NULL, NULL));
    MEASURE(safe_step_mesh, isopar_safe_step_mesh(&mesh, 0, 1, motion, 0, options, &out.step));
    if (d == 2) MEASURE(safe_step_mesh, isopar_safe_step_mesh(&shell, 0, 1, motion, 0, options, &out.step));
    if (n < 40) MEASURE(untangle, isopar_untangle(&mesh, freedom, options, workspace, sizeof workspace, values, &out.untangling));
    if (n < 40) measure_joins(kind, n, d, options);
    measure_points(&mesh, options);
    if (options->simd != ISOPAR_SIMD_PORTABLE) return;
    MEASURE(check_f32, isopar_check_f32(kind, singles, NULL, &out.single_validity));
    MEASURE(invert_f32, isopar_invert_f32(kind, singles, single_point, NULL, &out.single_location));
    MEASURE(det_bounds, isopar_det_bounds(kind, nodes, options, &out.bounds));
    MEASURE(safe_step, isopar_safe_step(kind, nodes, motion, options, values));
    MEASURE(invert, isopar_invert(kind, nodes, point, options, &out.location));
    MEASURE(preimages, isopar_preimages(kind, nodes, point, options, &out.roots));
    MEASURE(closest_point, isopar_closest_point(kind, d, nodes, point, options, &out.closest));
    MEASURE(boundary, isopar_is_proved_bijective(kind, nodes, options, &out.answer));
    for (int measure = ISOPAR_MEASURE_VOLUME; measure <= ISOPAR_MEASURE_SHAPE; measure++)
        MEASURE(measures, isopar_measure_mesh(&mesh, 0, 1, measure, options, values, NULL));
    if (kind == ISOPAR_QUAD8) MEASURE(frey_tests, isopar_quad_overspill(nodes, &out.overspill));
    if (kind == ISOPAR_HEX8) {
        MEASURE(measures, isopar_hex_inverse_series(nodes, point, 32, &out.series));
        MEASURE(measures, isopar_hex_subtetrahedra(nodes, &out.subtetrahedra));
    }
    if (kind == ISOPAR_TET4) {
        MEASURE(refinement, isopar_tet_refinement_levels(nodes, ISOPAR_SHORT_EDGE, ISOPAR_MEASURE_MAX_SOLID_ANGLE, 2, out.levels));
        MEASURE(refinement, isopar_refine_mesh(&mesh, ISOPAR_SHORT_EDGE, workspace, 96, 10, values, 8, workspace + 96, &out.refinement));
    }
}

int main(void) {
    int failed = 0;
    for (int32_t kind = 0, n, d, available; kind < 256; kind++)
        /* The stack does not grow with the order, so orders 3 and 10 stand for the rest, on two shapes. */
        for (int shape = kind > ISOPAR_SKIP ? 3 : 0; shape < (kind > ISOPAR_SKIP ? 5 : 6) && isopar_kind_info(kind, &n, &d) == ISOPAR_OK; shape++) {
            if (kind > ISOPAR_SKIP && (n * d >= MOST_VALUES || (kind % 10 != 3 && n != 121))) break;
#ifdef ON_BOARD
            /* Emulated doubles are slow, and the kinds above order 2 all run the same code. */
            if (n > 40) break;
#endif
            make_element(kind, n, d, shape);
            for (isopar_options options = {.budget = n > 27 ? 10 : 1000, .simd = ISOPAR_SIMD_PORTABLE, .workspace = scratch, .workspace_bytes = sizeof scratch};
                 options.simd <= ISOPAR_SIMD_NEON; options.simd++)
                if (isopar_simd_is_available(options.simd, &available) == ISOPAR_OK && available) measure_element(kind, n, d, &options);
        }
#define REPORT(name) put(#name), put_number((long)name), put("\n"), failed |= name == 0 || name > 32768;
    CALLS(REPORT)
    return failed;
}
