/* A box of 2 by 1 by 1 and its mirror image: verdicts, bounds, a step, a measure and a point. */
#include <assert.h>
#include <isopar.h>
#include <stdlib.h>

int main(void) {
    const double x[24] = {0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0, 0, 0, 1, 2, 0, 1, 2, 1, 1, 0, 1, 1}, point[3] = {1.5, 0.5, 0.25};
    const int32_t cells[16] = {0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3};
    double motion[24], step, volume, xi[3];
    isopar_options options = {0};
    isopar_mesh mesh = {0};
    isopar_summary summary;
    isopar_bounds bounds;
    isopar_location location;
    int8_t verdicts[2];
    int64_t element;
    size_t bytes;
    void *tree;

    options.zero_band = 1e-9, options.budget = 1000;
    assert(isopar_det_bounds(ISOPAR_HEX8, x, &options, &bounds) == ISOPAR_OK);
    assert(0.2499 < bounds.min_lower && bounds.min_lower <= 0.25 && 0.25 <= bounds.max_upper);
    assert(isopar_invert(ISOPAR_HEX8, x, point, NULL, &location) == ISOPAR_OK && location.place == ISOPAR_INSIDE);
    assert(isopar_measure(ISOPAR_HEX8, x, ISOPAR_MEASURE_VOLUME, NULL, &volume) == ISOPAR_OK && 1.999 < volume && volume < 2.001);
    for (int k = 0; k < 24; k++) motion[k] = k % 3 == 0 ? -4 * x[k] : 0;
    assert(isopar_safe_step(ISOPAR_HEX8, x, motion, NULL, &step) == ISOPAR_OK && 0.24 < step && step < 0.25);
    assert(isopar_safe_step(0, x, motion, NULL, &step) == ISOPAR_ERROR_UNKNOWN_KIND);

    mesh.kind = ISOPAR_HEX8, mesh.node_count = 8, mesh.element_count = 2, mesh.coords = x, mesh.connectivity = cells;
    assert(isopar_check_mesh(&mesh, 0, 2, &options, verdicts, &summary) == ISOPAR_OK);
    assert(verdicts[0] == ISOPAR_VALID && verdicts[1] == ISOPAR_MIRRORED && summary.valid == 1 && summary.first_bad == 1);
    mesh.element_count = 1;
    assert(isopar_locator_size(&mesh, &bytes) == ISOPAR_OK && (tree = malloc(bytes)));
    assert(isopar_locator_build(&mesh, tree, bytes) == ISOPAR_OK);
    assert(isopar_locate(&mesh, tree, 1, point, NULL, &element, xi) == ISOPAR_OK && element == 0 && xi[0] == 0.5);
    free(tree);
    return 0;
}
