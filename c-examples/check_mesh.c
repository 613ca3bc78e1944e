/* Checks a shaken grid of hexahedra, and shows an element that the usual tests pass although it folds. */
#include "grid.h"

/* The least det J at the corners of the cube [-reach, reach]^3, which is all that a sampling test sees. */
static double least_sample(const double *nodes, double reach) {
    double least = 0, j[9];
    for (int k = 0; k < 8; k++) {
        const double xi[3] = {k & 1 ? reach : -reach, k & 2 ? reach : -reach, k & 4 ? reach : -reach};
        require(isopar_jacobian(ISOPAR_HEX8, nodes, xi, j));
        const double det = j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) +
                           j[2] * (j[3] * j[7] - j[4] * j[6]);
        if (k == 0 || det < least) least = det;
    }
    return least;
}

int main(void) {
    const isopar_mesh mesh = make_grid(ISOPAR_HEX8, 30, 0.5);
    const double *coords = mesh.coords;
    const int32_t *connectivity = mesh.connectivity;
    const int elements = (int)mesh.element_count;
    int8_t *verdicts = zeroed(elements, sizeof *verdicts);
    isopar_summary summary;
    double nodes[24];
    int unseen = 0;

    require(isopar_check_mesh(&mesh, 0, elements, NULL, verdicts, &summary));
    printf("%d hexahedra: %ld valid, %ld tangled, %ld degenerate, %ld mirrored, %ld undecided\n", elements,
           (long)summary.valid, (long)summary.tangled, (long)summary.degenerate, (long)summary.mirrored,
           (long)summary.undecided);

    for (int element = 0; element < elements; element++) {
        if (verdicts[element] != ISOPAR_TANGLED) continue;
        for (int k = 0; k < 24; k++) nodes[k] = coords[3 * connectivity[8 * element + k / 3] + k % 3];
        const double corners = least_sample(nodes, 1), gauss = least_sample(nodes, 0.57735026918962576);
        if (corners <= 0 || gauss <= 0 || unseen++ > 0) continue;
        isopar_bounds bounds;
        require(isopar_det_bounds(ISOPAR_HEX8, nodes, NULL, &bounds));
        printf("\nElement %d:\n", element);
        printf("  corner test       passes   least det J %10.3e\n", corners);
        printf("  Gauss-point test  passes   least det J %10.3e\n", gauss);
        printf("  isopar            %-8s least det J %10.3e at (%.3f, %.3f, %.3f)\n\n",
               isopar_answer_name(verdicts[element]), bounds.min_upper, bounds.xi[0], bounds.xi[1], bounds.xi[2]);
    }
    printf("%d tangled elements pass both the corner and the Gauss-point test.\n", unseen);
    free(verdicts);
    free_grid(&mesh);
    return unseen > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
