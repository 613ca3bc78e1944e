/* Transfers a nodal field from a mesh of hexahedra to an unrelated mesh of tetrahedra. A linear field arrives exactly. */
#include "grid.h"

static double linear(const double *x) { return 1 + 2 * x[0] - 3 * x[1] + 0.5 * x[2]; }

int main(void) {
    const isopar_mesh from = make_grid(ISOPAR_HEX8, 12, 0.25), to = make_grid(ISOPAR_TET4, 17, 0.2);
    const double *sources = from.coords, *targets = to.coords;
    double *field = zeroed(from.node_count, sizeof(double)), *values = zeroed(to.node_count, sizeof(double));
    double *xi = zeroed(3 * to.node_count, sizeof(double)), worst = 0;
    int64_t *elements = zeroed(to.node_count, sizeof(int64_t)), lost = 0;
    size_t bytes;

    for (int64_t n = 0; n < from.node_count; n++) field[n] = linear(&sources[3 * n]);
    require(isopar_locator_size(&from, &bytes));
    void *workspace = zeroed(bytes, 1);
    require(isopar_locator_build(&from, workspace, bytes));
    require(isopar_locate(&from, workspace, to.node_count, targets, NULL, elements, xi));
    require(isopar_interpolate(&from, to.node_count, elements, xi, 1, field, values));

    for (int64_t n = 0; n < to.node_count; n++) {
        const double error = values[n] - linear(&targets[3 * n]);
        lost += elements[n] < 0;
        if (error * error > worst * worst) worst = error < 0 ? -error : error;
    }
    printf("%ld nodes, %ld lost, greatest error %.1e\n", (long)to.node_count, (long)lost, worst);
    free(workspace), free(elements), free(xi), free(values), free(field);
    free_grid(&from), free_grid(&to);
    return lost == 0 && worst < 1e-13 ? EXIT_SUCCESS : EXIT_FAILURE;
}
