/* Curves a boundary layer onto a cylinder, finds the folds and mends them. With an argument, it also prints the sides
 * and verdict of each element before and after, for tools/draw_mending.py. */
#include "isopar.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AROUND = 3, LAYERS = 7, ACROSS = 2 * LAYERS + 1, NODES = ACROSS * (2 * AROUND + 1), ELEMENTS = AROUND * LAYERS };

static double coords[NODES][2], motion[NODES][2];
static int32_t connectivity[ELEMENTS][9];

/* Straight-sided quad9 round a quarter of the unit circle, of which only the wall's mid-side nodes are put on the wall. */
static void make_mesh(void) {
    for (int node = 0; node < NODES; node++) {
        const int i = node % ACROSS, j = node / ACROSS;
        const double half_side = atan(1.0) / AROUND, radius = 1 + 0.004 * (pow(1.9, i / 2) + pow(1.9, (i + 1) / 2) - 2);
        const double reach = j % 2 == 1 && i > 0 ? radius * cos(half_side) : radius;
        coords[node][0] = reach * cos(j * half_side), coords[node][1] = reach * sin(j * half_side);
    }
    for (int element = 0; element < ELEMENTS; element++)
        for (int k = 0; k < 9; k++) connectivity[element][k] = 2 * (element % LAYERS) + k % 3 + ACROSS * (2 * (element / LAYERS) + k / 3);
}

static void check(const char *when, const isopar_mesh *mesh, int draws) {
    int8_t verdicts[ELEMENTS];
    isopar_summary summary;
    if (isopar_check_mesh(mesh, 0, ELEMENTS, NULL, verdicts, &summary) != ISOPAR_OK) exit(1);
    printf("%s: %d valid, %d tangled\n", when, (int)summary.valid, (int)summary.tangled);
    for (int element = 0; draws && element < ELEMENTS; element++) {
        static const int round_the_sides[8] = {0, 1, 2, 5, 8, 7, 6, 3};
        printf("%s", isopar_answer_name(verdicts[element]));
        for (int k = 0; k < 16; k++) {
            const int node = connectivity[element][round_the_sides[k / 2]];
            printf(" %f", coords[node][k % 2] + mesh->displacement_scale * motion[node][k % 2]);
        }
        printf("\n");
    }
}

int main(int argc, char **argv) {
    isopar_mesh mesh = {.node_count = NODES, .element_count = ELEMENTS, .kind = ISOPAR_QUAD9, .coords = coords, .connectivity = connectivity};
    isopar_untangling out;
    size_t bytes;
    (void)argv;
    make_mesh();
    mesh.node_order = ISOPAR_ORDER_TENSOR;
    check("curved", &mesh, argc > 1);

    if (isopar_untangle_size(&mesh, &bytes) != ISOPAR_OK) return 1;
    void *workspace = malloc(bytes);
    if (isopar_untangle(&mesh, NULL, NULL, workspace, bytes, motion[0], &out) != ISOPAR_OK) return 1;
    free(workspace);
    mesh.displacement = motion, mesh.displacement_scale = 1;
    check("mended", &mesh, argc > 1);
    printf("%d nodes moved, by at most %.3f\n", (int)out.moved_nodes, out.greatest_move);
    return 0;
}
