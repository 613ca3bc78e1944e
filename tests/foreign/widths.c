/* The Fortran 77 subroutines, given integers of the other width. */
#include "check.h"

int main(void) {
    const double nodes[12] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, reals[ISOPAR_REALS_LENGTH] = {0};
    int64_t wide[] = {ISOPAR_TET4, 4, 3, 1, 1, 2, 3, 4}, wide_layout[ISOPAR_LAYOUT_LENGTH] = {3, 4, 1, ISOPAR_TET4}, out[16];
    union {
        int32_t narrow[2 * ISOPAR_LAYOUT_LENGTH];
        int64_t wide[ISOPAR_LAYOUT_LENGTH];
    } layout = {{3, 4, 1, ISOPAR_TET4}}, numbers = {{1, 2, 3, 4}}, status = {{0, 77}};
    int32_t *narrow_out = (int32_t *)(void *)out;
#define NARROW(values) ((const int32_t *)(const void *)(values))
#define MESH(settings) settings, reals, nodes, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL
    isopar_check_mesh_(NARROW(wide), NARROW(wide + 1), NARROW(wide + 2), nodes, NARROW(wide + 3), NARROW(wide + 4), reals, narrow_out, narrow_out + 1, narrow_out + 8, status.narrow);
    CHECK(status.narrow[0] == ISOPAR_ERROR_INTEGER_WIDTH);
    isopar_mesh_check_(MESH(layout.narrow), narrow_out, narrow_out + 1, narrow_out + 8, status.narrow);
    CHECK(status.narrow[0] == ISOPAR_OK);
    isopar_mesh_check_(MESH(NARROW(wide_layout)), narrow_out, narrow_out + 1, narrow_out + 8, status.narrow);
    CHECK(status.narrow[0] == ISOPAR_ERROR_INTEGER_WIDTH);
    for (int call = 0; call < 3; call++) {
        status.narrow[0] = 0;
        if (call == 0) isopar_mesh_check_64_(MESH(layout.wide), out, out + 1, out + 8, status.wide);
        if (call == 1) isopar_check_mesh_64_(wide, wide + 1, wide + 2, nodes, wide + 3, numbers.wide, reals, out, out + 1, out + 8, status.wide);
        if (call == 2) isopar_map_64_(numbers.wide, nodes, nodes, NULL, status.wide);
        CHECK(status.narrow[0] == ISOPAR_ERROR_INTEGER_WIDTH && status.narrow[1] == 77);
    }
    isopar_check_mesh_64_(wide, wide + 1, wide + 2, nodes, wide + 3, wide + 4, reals, out, out + 1, out + 8, status.wide);
    CHECK(status.wide[0] == ISOPAR_OK && out[0] == ISOPAR_VALID);
    return failures > 0;
}
