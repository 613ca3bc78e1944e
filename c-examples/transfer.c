/* Transfers a nodal field and its gradient from a mesh of hexahedra to the nodes of an unrelated mesh of tetrahedra. A
 * linear field arrives exactly. Then the transpose takes loads back, and keeps their total. */
#include "grid.h"

static const double slope[3] = {2, -3, 0.5};

static double linear(const double *x) { return 1 + slope[0] * x[0] + slope[1] * x[1] + slope[2] * x[2]; }

static double worse(double worst, double error) { return error > worst ? error : -error > worst ? -error : worst; }

int main(void) {
    const isopar_mesh from = make_grid(ISOPAR_HEX8, 12, 0.25), to = make_grid(ISOPAR_TET4, 17, 0.2);
    const double *sources = from.coords, *targets = to.coords;
    const int64_t count = to.node_count;
    double *nodal = zeroed(from.node_count, sizeof(double)), *xi = zeroed(3 * count, sizeof(double));
    double *values = zeroed(count, sizeof(double)), *gradients = zeroed(3 * count, sizeof(double)), worst = 0, total = 0;
    int64_t *elements = zeroed(count, sizeof(int64_t)), lost = 0;
    const isopar_field field = {.values = nodal, .components = 1};
    size_t bytes;

    /* The points are found once, for any number of fields. */
    require(isopar_locator_size(&from, &bytes));
    void *locator = zeroed(bytes, 1);
    require(isopar_locator_build(&from, locator, bytes));
    require(isopar_locate(&from, locator, count, targets, NULL, elements, xi));

    for (int64_t n = 0; n < from.node_count; n++) nodal[n] = linear(&sources[3 * n]);
    require(isopar_sample(&from, &field, count, elements, xi, NULL, values, gradients));
    for (int64_t n = 0; n < count; n++) {
        lost += elements[n] < 0;
        worst = worse(worst, values[n] - linear(&targets[3 * n]));
        for (int c = 0; c < 3; c++) worst = worse(worst, gradients[3 * n + c] - slope[c]);
    }
    printf("%ld nodes, %ld lost, greatest error %.1e\n", (long)count, (long)lost, worst);

    for (int64_t n = 0; n < from.node_count; n++) nodal[n] = 0;
    for (int64_t n = 0; n < count; n++) values[n] = 1.0 / count;
    require(isopar_deposit(&from, &field, count, elements, xi, NULL, values));
    for (int64_t n = 0; n < from.node_count; n++) total += nodal[n];
    printf("of a total load of 1, %.12f came back\n", total);

    free(locator), free(elements), free(xi), free(values), free(gradients), free(nodal);
    free_grid(&from), free_grid(&to);
    return lost == 0 && worse(worst, total - 1) < 1e-12 ? EXIT_SUCCESS : EXIT_FAILURE;
}
