/* The C interface's own work: the fields of its structs, its layouts and its errors. */
#include "check.h"

#include <math.h>
#include <string.h>

static const double CUBE[24] = {0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 2, 2, 0, 2, 2, 2, 2, 0, 2, 2};
static const double TET[12] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
static const double FIGURE_8[16] = {0, 0, 6, 1, 5, 5, 0, 4, 3, 1.5, 5, 3, 2.5, 3.5, -0.5, 2};

static void errors(void) {
    isopar_validity validity;
    isopar_options options = {0};
    isopar_roots roots;
    double value;
    CHECK(isopar_check(ISOPAR_HEX8, NULL, NULL, &validity) == ISOPAR_ERROR_NULL_POINTER);
    CHECK(isopar_check(ISOPAR_HEX8, CUBE, NULL, NULL) == ISOPAR_ERROR_NULL_POINTER);
    CHECK(isopar_check(11, CUBE, NULL, &validity) == ISOPAR_ERROR_UNKNOWN_KIND);
    CHECK(isopar_preimages(ISOPAR_TET4, TET, TET, NULL, &roots) == ISOPAR_ERROR_UNSUPPORTED_KIND);
    CHECK(isopar_measure(ISOPAR_HEX8, CUBE, 0, NULL, &value) == ISOPAR_ERROR_BAD_ARGUMENT);
    CHECK(isopar_measure(ISOPAR_TET4, CUBE, ISOPAR_MEASURE_SIGMA_MIN, NULL, &value) == ISOPAR_ERROR_DEGENERATE);
    options.zero_band = NAN;
    CHECK(isopar_check(ISOPAR_HEX8, CUBE, &options, &validity) == ISOPAR_ERROR_BAD_ARGUMENT);
    options.zero_band = 0, options.budget = -1;
    CHECK(isopar_check(ISOPAR_HEX8, CUBE, &options, &validity) == ISOPAR_ERROR_BAD_ARGUMENT);
    for (int status = 0; status >= ISOPAR_ERROR_SKIPPED; status--)
        for (int other = 1; other > status; other--) CHECK(strcmp(isopar_status_message(status), isopar_status_message(other)) != 0);
}

static void one_element(void) {
    const double point[3] = {0.5, 1, 1.5}, beyond[3] = {5, 6, 1};
    double motion[24], step, value, coefficients[20];
    float singles[24], single_point[3] = {0.5f, 1, 1.5f}, single;
    isopar_validity_f32 validity;
    isopar_location_f32 location;
    isopar_options_f32 wide = {0};
    isopar_bounds bounds;
    isopar_roots roots;
    isopar_series series;
    isopar_closest closest;
    isopar_distortion distortion;
    isopar_subtetrahedra tests;
    for (int k = 0; k < 24; k++) motion[k] = k % 3 ? 0 : -4 * CUBE[k], singles[k] = (float)CUBE[k];

    OK(isopar_det_bounds(ISOPAR_HEX8, CUBE, NULL, &bounds));
    CHECK(bounds.min_lower < 1 && bounds.min_lower > 1 - 1e-12 && bounds.max_upper > 1 && bounds.converged);
    OK(isopar_safe_step(ISOPAR_HEX8, CUBE, motion, NULL, &step));
    CHECK(step < 0.25 && step > 0.2475);
    CHECK(isopar_safe_step(ISOPAR_HEX8, motion, CUBE, NULL, &step) == ISOPAR_ERROR_NOT_VALID && step == 0);
    OK(isopar_check_f32(ISOPAR_HEX8, singles, NULL, &validity));
    CHECK(validity.verdict == ISOPAR_VALID && validity.det_j == 1);
    wide.inside_tolerance = 0.1f, single_point[2] = 2.0625f;
    OK(isopar_invert_f32(ISOPAR_HEX8, singles, single_point, &wide, &location));
    CHECK(location.place == ISOPAR_INSIDE && location.xi[0] == -0.5f && location.xi[2] == 1.0625f);
    OK(isopar_scaled_jacobian_f32(ISOPAR_HEX8, singles, &single));
    CHECK(single == 1);
    OK(isopar_preimages(ISOPAR_HEX8, CUBE, beyond, NULL, &roots));
    CHECK(roots.count == 1 && roots.coverage == ISOPAR_COMPLETE && roots.xi[0][1] == 5);
    OK(isopar_hex_inverse_series(CUBE, point, 8, &series));
    CHECK(series.xi[2] == 0.5 && series.residual == 0);
    OK(isopar_closest_point(ISOPAR_QUAD4, 3, CUBE, point, NULL, &closest));
    CHECK(closest.distance == 1.5 && closest.xi[0] == -0.5 && closest.converged);
    CHECK(isopar_closest_point(ISOPAR_HEX8, 2, CUBE, point, NULL, &closest) == ISOPAR_ERROR_BAD_ARGUMENT);
    OK(isopar_measure(ISOPAR_HEX8, CUBE, ISOPAR_MEASURE_VOLUME, NULL, &value));
    OK(isopar_hex_det_polynomial(CUBE, coefficients));
    CHECK(value == 8 && coefficients[0] == 1 && coefficients[19] == 0);
    OK(isopar_hex_distortion(CUBE, &distortion));
    CHECK(distortion.lengths[2] == 1 && distortion.aspect_ratios[1] == 1 && distortion.parameters[3][2] == 0);
    OK(isopar_hex_subtetrahedra(CUBE, &tests));
    CHECK(tests.corners[7] == 8 && tests.edges[23] == 8 && tests.all_32_positive);
}

static void tetrahedra_and_quadrilaterals(void) {
    const double convex[8] = {0, 0, 1, 0, 1.3, 1.2, -0.2, 1};
    const float singles[12] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    double children[96], square[16], bound;
    int32_t answer, permutation[10];
    isopar_tet_measures shape;
    isopar_tet_measures_f32 single_shape;
    isopar_level levels[3];
    isopar_assumptions assumptions;
    isopar_overspill overspill;
    isopar_semirectangle semirectangle;

    OK(isopar_tet_shape(TET, &shape));
    OK(isopar_tet_shape_f32(singles, &single_shape));
    NEAR(shape.sigma_min, 1, 1e-15), NEAR(shape.max_solid_angle, 1.5707963, 1e-7), NEAR(single_shape.edge_to_inradius, 6.6921, 1e-4);
    OK(isopar_tet_refine(TET, ISOPAR_SHORT_EDGE, children));
    CHECK(children[3] == 0.5 && children[47] == 1);
    CHECK(isopar_tet_refine(TET, 0, children) == ISOPAR_ERROR_BAD_ARGUMENT);
    OK(isopar_tet_refinement_levels(TET, ISOPAR_LABELLED_EDGE, ISOPAR_MEASURE_INVERSE_SIGMA_MIN, 2, levels));
    NEAR(levels[2].least, 0.967, 5e-4), NEAR(levels[2].mean, 1.119, 5e-4), NEAR(levels[2].greatest, 1.414, 5e-4);
    OK(isopar_mending_permutation(ISOPAR_TET10, ISOPAR_ORDER_VTK, permutation));
    CHECK(memcmp(permutation, (int32_t[]){0, 2, 1, 3, 6, 5, 4, 7, 9, 8}, sizeof permutation) == 0);

    OK(isopar_quad_perturbation_bound(convex, &bound));
    NEAR(bound, 0.09747, 5e-6);
    OK(isopar_quad_assumptions(FIGURE_8, &assumptions));
    CHECK(assumptions.a1 && assumptions.a2 && assumptions.a3);
    NEAR(assumptions.side_curvature, 4.0 / 27, 1e-15), NEAR(assumptions.across_curvature, 8.0 / 125, 1e-15);
    OK(isopar_quad_overspill(FIGURE_8, &overspill));
    CHECK(overspill.perturbation[0] == 0.5 && overspill.limit[1] == 1 && !overspill.passes);
    CHECK(isopar_quad_semirectangle(FIGURE_8, &semirectangle) == ISOPAR_ERROR_HYPOTHESES);
    OK(isopar_reference_nodes(ISOPAR_QUAD8, square));
    OK(isopar_quad_semirectangle(square, &semirectangle));
    CHECK(semirectangle.passes && semirectangle.greatest_product == 0);
    OK(isopar_is_proved_bijective(ISOPAR_QUAD8, FIGURE_8, NULL, &answer));
    CHECK(answer == 1);
    square[9] = 1.5;
    OK(isopar_boundary_is_simple(ISOPAR_QUAD8, square, &answer));
    CHECK(answer == 0);
}

/* Three triangles: valid, mirrored and with a node out of range. */
static void layouts(void) {
    const float x[4] = {0, 1, 1, 0}, y[4] = {0, 0, 1, 1}, still[4] = {0}, down[4] = {0, 0, -1, -1};
    const int64_t listed[10] = {9, 1, 2, 3, 1, 4, 3, 1, 2, 5}, offsets[4] = {2, 5, -1, 8};
    const uint8_t kinds[4] = {ISOPAR_TRI3, ISOPAR_TRI3, 0, ISOPAR_TRI3};
    isopar_mesh mesh = {.node_count = 4, .element_count = 4, .coords = x, .coords_y = y, .dimension = 2, .coord_type = ISOPAR_FLOAT32};
    isopar_summary whole, merged = {0}, part;
    int8_t verdicts[4], statuses[4];
    double areas[4] = {7, 7, 7, 7};
    mesh.connectivity = listed, mesh.index_type = ISOPAR_INT64, mesh.index_base = 1;
    mesh.offsets = offsets, mesh.offset_base = 1, mesh.kinds = kinds, mesh.kind_type = ISOPAR_UINT8;

    CHECK(isopar_check_mesh(&mesh, 0, 4, NULL, verdicts, &whole) == ISOPAR_ERROR_BAD_MESH);
    mesh.connectivity_length = 10;
    OK(isopar_check_mesh(&mesh, 0, 4, NULL, verdicts, &whole));
    CHECK(memcmp(verdicts, (int8_t[]){ISOPAR_VALID, ISOPAR_MIRRORED, ISOPAR_SKIPPED, ISOPAR_BAD_INPUT}, 4) == 0);
    CHECK(whole.valid == 1 && whole.mirrored == 1 && whole.skipped == 1 && whole.bad_input == 1 && whole.first_bad == 1);
    for (int first = 3; first >= 0; first--) {
        OK(isopar_check_mesh(&mesh, first, 1, NULL, NULL, &part));
        OK(isopar_summary_merge(&merged, &part));
    }
    CHECK(memcmp(&merged, &whole, sizeof whole) == 0 && part.first_bad == ISOPAR_NO_ELEMENT);
    OK(isopar_measure_mesh(&mesh, 0, 4, ISOPAR_MEASURE_VOLUME, NULL, areas, statuses));
    CHECK(areas[0] == 0.5 && areas[1] == -0.5 && areas[2] == 7 && statuses[1] == ISOPAR_OK);
    CHECK(statuses[2] == ISOPAR_ERROR_SKIPPED && statuses[3] == ISOPAR_ERROR_BAD_INPUT);
    CHECK(isopar_measure_mesh(&mesh, 3, 1, ISOPAR_MEASURE_VOLUME, NULL, areas, NULL) == ISOPAR_ERROR_BAD_INPUT);

    mesh.displacement = still, mesh.displacement_y = down, mesh.displacement_scale = 2;
    OK(isopar_check_mesh(&mesh, 0, 2, NULL, verdicts, NULL));
    CHECK(verdicts[0] == ISOPAR_MIRRORED && verdicts[1] == ISOPAR_VALID);
    CHECK(isopar_check_mesh(&mesh, 2, 3, NULL, verdicts, NULL) == ISOPAR_ERROR_BAD_RANGE);
    CHECK(isopar_check_mesh(&mesh, -1, 1, NULL, verdicts, NULL) == ISOPAR_ERROR_BAD_RANGE);
    CHECK(isopar_check_mesh(&mesh, 1, INT64_MAX, NULL, verdicts, NULL) == ISOPAR_ERROR_BAD_RANGE);
    CHECK(isopar_check_mesh(NULL, 0, 0, NULL, NULL, NULL) == ISOPAR_ERROR_NULL_POINTER);
    mesh.node_count = INT64_MAX;
    CHECK(isopar_check_mesh(&mesh, 0, 1, NULL, verdicts, NULL) == ISOPAR_ERROR_OVERFLOW);
}

static void locator_and_step(void) {
    const isopar_mesh mesh = {.node_count = 8, .element_count = 1, .kind = ISOPAR_HEX8, .coords = CUBE};
    const double points[9] = {1, 1, 0.5, 1, 1, 3, NAN, 0, 0};
    char workspace[512] = {0};
    double xi[9], values[9] = {0}, motion[32] = {0};
    int64_t elements[3];
    isopar_closest closest[3];
    isopar_mesh_step step;

    CHECK(isopar_locate(&mesh, workspace, 3, points, NULL, elements, xi) == ISOPAR_ERROR_NOT_BUILT);
    CHECK(isopar_locator_build(&mesh, workspace, 100) == ISOPAR_ERROR_BUFFER_TOO_SMALL);
    OK(isopar_locator_build(&mesh, workspace, sizeof workspace));
    OK(isopar_locate(&mesh, workspace, 3, points, NULL, elements, xi));
    CHECK(elements[0] == 0 && xi[2] == -0.5 && elements[1] == ISOPAR_NO_ELEMENT && elements[2] == ISOPAR_BAD_POINT);
    OK(isopar_interpolate(&mesh, 3, elements, xi, 3, CUBE, values));
    CHECK(values[0] == 1 && values[2] == 0.5 && values[5] == 0);
    OK(isopar_locate_closest(&mesh, workspace, 3, points, 1.5, NULL, elements, closest));
    CHECK(closest[0].distance == 0 && elements[1] == 0 && closest[1].distance == 1 && elements[2] == ISOPAR_BAD_POINT);
    motion[4 * 6 + 2] = -8;
    OK(isopar_safe_step_mesh(&mesh, 0, 1, motion, 4, NULL, &step));
    CHECK(step.element == 0 && step.step < 0.25 && step.step > 0.2475 && step.first_not_valid == ISOPAR_NO_ELEMENT);
}

static void version(void) {
    int32_t major, minor, patch;
    OK(isopar_version(&major, &minor, &patch));
    CHECK(major == ISOPAR_VERSION_MAJOR && minor == ISOPAR_VERSION_MINOR && patch == ISOPAR_VERSION_PATCH);
    CHECK(isopar_version(&major, NULL, &patch) == ISOPAR_ERROR_NULL_POINTER);
}

int main(void) {
    version();
    errors();
    one_element();
    tetrahedra_and_quadrilaterals();
    layouts();
    locator_and_step();
    return failures > 0;
}
