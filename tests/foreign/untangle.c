/* Regions, sliding, progress and the limit on work, from C. */
#include "check.h"

/* Four quadrilaterals in two materials that meet at x = 1. The middle node has slid out along that line. */
static const double COORDS[18] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 2.5, 2, 1, 0, 2, 1, 2, 2, 2};
static const int32_t NUMBERS[16] = {0, 1, 4, 3, 1, 2, 5, 4, 3, 4, 7, 6, 4, 5, 8, 7}, REGIONS[4] = {5, 6, 5, 6};
static double workspace[10000], motion[18];

static int32_t stop_when_told(void *context, int64_t evaluations, int64_t bad) {
    int64_t *heard = context;
    heard[0]++, heard[1] = bad;
    return evaluations < 0 || heard[2];
}

int main(void) {
    isopar_mesh mesh = {.node_count = 9, .element_count = 4, .kind = ISOPAR_QUAD4, .coords = COORDS, .connectivity = NUMBERS, .regions = REGIONS};
    int64_t heard[3] = {0};
    isopar_options options = {.progress = stop_when_told, .progress_context = heard};
    isopar_untangling out;
    uint8_t freedom[9];
    for (int k = 0; k < 9; k++) freedom[k] = ISOPAR_SLIDING;

    OK(isopar_untangle(&mesh, NULL, &options, workspace, sizeof workspace, motion, &out));
    CHECK(out.bad_before == 2 && out.impossible == 2 && out.moved_nodes == 0 && heard[0] > 0 && heard[1] == 2);
    OK(isopar_untangle(&mesh, freedom, &options, workspace, sizeof workspace, motion, &out));
    CHECK(out.bad_after == 0 && !out.stopped && out.evaluations > 3 && motion[8] == 0 && motion[9] < -0.5);

    heard[2] = 1;
    OK(isopar_untangle(&mesh, freedom, &options, workspace, sizeof workspace, motion, &out));
    CHECK(out.bad_after == 2 && out.stopped == 1 && out.moved_nodes == 0);
    options.progress = NULL, options.max_evaluations = 3;
    OK(isopar_untangle(&mesh, freedom, &options, workspace, sizeof workspace, motion, &out));
    CHECK(out.bad_after == 2 && out.stopped == 1 && out.evaluations == 3 && out.moved_nodes == 0);

    options.max_evaluations = -1;
    CHECK(isopar_untangle(&mesh, freedom, &options, workspace, sizeof workspace, motion, &out) == ISOPAR_ERROR_BAD_ARGUMENT);
    freedom[8] = ISOPAR_SLIDING + 1;
    CHECK(isopar_untangle(&mesh, freedom, NULL, workspace, sizeof workspace, motion, &out) == ISOPAR_ERROR_BAD_ARGUMENT);
    return failures > 0;
}
