/* Points and fields from C: a quadratic velocity and a linear pressure on two tri6, which halve the square [0, 2]^2. */
#include "check.h"

#include <math.h>
#include <string.h>

static double coords[18];
static const int32_t numbers[12] = {0, 2, 8, 1, 5, 4, 0, 8, 6, 4, 7, 3}, corners[6] = {0, 1, 2, 0, 2, 3};
static const int64_t ids[2] = {9, 4};
static const isopar_mesh mesh = {.node_count = 9, .element_count = 2, .kind = ISOPAR_TRI6, .coords = coords, .connectivity = numbers, .element_ids = ids};
static const isopar_mesh linear = {.node_count = 4, .element_count = 2, .kind = ISOPAR_TRI3, .connectivity = corners};
/* In the first, on the diagonal, and outside. */
static const double points[6] = {1.5, 0.5, 0.5, 0.5, 5, 5};
static double tree[1000], xi[6];
static int64_t elements[3];

static void finding(void) {
    int64_t starts[4], holders[3];
    OK(isopar_locator_build(&mesh, tree, sizeof tree));
    OK(isopar_locate(&mesh, tree, 3, points, NULL, elements, xi));
    CHECK(elements[0] == 0 && elements[1] == 1 && elements[2] == ISOPAR_NO_ELEMENT);
    CHECK(isopar_locate_all(&mesh, tree, 3, points, NULL, 0, starts, NULL, NULL) == ISOPAR_ERROR_BUFFER_TOO_SMALL && starts[3] == 3);
    OK(isopar_locate_all(&mesh, tree, 3, points, NULL, 3, starts, holders, NULL));
    CHECK(starts[1] == 1 && starts[2] == 3 && holders[0] == 0 && holders[1] == 1 && holders[2] == 0);
}

/* u = (x^2 + x y, y), in single precision, with each component a whole array. */
static void sampling(void) {
    float velocity[2][9];
    double values[3][2], gradients[3][2][2], pressure[4] = {1, 3, -1, -3};
    isopar_field field = {.values = velocity, .components = 2, .type = ISOPAR_FLOAT32, .component_stride = 9};
    for (int n = 0; n < 9; n++) velocity[0][n] = n % 3 * (n % 3 + n / 3), velocity[1][n] = n / 3;
    OK(isopar_sample(&mesh, &field, 3, elements, xi, NULL, *values, **gradients));
    for (int p = 0; p < 2; p++) {
        const double x = points[2 * p], y = points[2 * p + 1], expected[2][3] = {{x * x + x * y, 2 * x + y, x}, {y, 0, 1}};
        for (int c = 0; c < 2; c++) {
            NEAR(values[p][c], expected[c][0], 1e-14);
            NEAR(gradients[p][c][0], expected[c][1], 1e-14), NEAR(gradients[p][c][1], expected[c][2], 1e-14);
        }
    }
    CHECK(isnan(values[2][1]) && isnan(gradients[2][1][1]));

    field = (isopar_field){.values = pressure, .components = 1, .space = &linear};
    OK(isopar_sample(&mesh, &field, 3, elements, xi, NULL, *values, **gradients));
    NEAR(values[0][0], 1.5, 1e-14), NEAR(values[0][1], 0.5, 1e-14), NEAR(gradients[0][1][1], -2, 1e-14);
    /* One that jumps: each element has values of its own. */
    const isopar_mesh apart = {.node_count = 6, .element_count = 2, .kind = ISOPAR_TRI3};
    double steps[6] = {1, 1, 1, 7, 7, 7};
    field.values = steps, field.space = &apart;
    OK(isopar_sample(&mesh, &field, 3, elements, xi, NULL, *values, NULL));
    NEAR(values[0][0], 1, 1e-14), NEAR(values[0][1], 7, 1e-14);
    field.components = -1;
    CHECK(isopar_sample(&mesh, &field, 3, elements, xi, NULL, *values, NULL) == ISOPAR_ERROR_BAD_ARGUMENT);
    CHECK(isopar_sample(&mesh, NULL, 3, elements, xi, NULL, *values, NULL) == ISOPAR_ERROR_NULL_POINTER);
}

static void depositing(void) {
    const double loads[3] = {4, 8, 100}, expected[4] = {7, 2, 3, 0};
    double nodal[4] = {0}, weights[6], by_matrix[4] = {0};
    int64_t starts[4], nodes[6];
    const isopar_field field = {.values = nodal, .components = 1, .space = &linear};
    OK(isopar_deposit(&mesh, &field, 3, elements, xi, NULL, loads));
    CHECK(isopar_weights(&mesh, &linear, 3, elements, xi, NULL, 5, starts, nodes, weights) == ISOPAR_ERROR_BUFFER_TOO_SMALL && starts[3] == 6);
    OK(isopar_weights(&mesh, &linear, 3, elements, xi, NULL, 6, starts, nodes, weights));
    for (int p = 0; p < 3; p++)
        for (int64_t k = starts[p]; k < starts[p + 1]; k++) by_matrix[nodes[k]] += weights[k] * loads[p];
    for (int n = 0; n < 4; n++) NEAR(nodal[n], expected[n], 1e-14), NEAR(by_matrix[n], expected[n], 1e-14);
}

static void moving(void) {
    int64_t fresh[3];
    for (int n = 0; n < 9; n++) coords[2 * n] = 3 * coords[2 * n] - 0.25, coords[2 * n + 1] *= 3;
    CHECK(isopar_locate(&mesh, tree, 3, points, NULL, fresh, NULL) == ISOPAR_ERROR_MOVED);
    OK(isopar_locator_refit(&mesh, tree));
    OK(isopar_relocate(&mesh, tree, 3, points, NULL, elements, xi));
    OK(isopar_locate(&mesh, tree, 3, points, NULL, fresh, NULL));
    CHECK(elements[1] == 0 && elements[2] == 0 && memcmp(elements, fresh, sizeof fresh) == 0);
}

int main(void) {
    for (int n = 0; n < 9; n++) coords[2 * n] = n % 3, coords[2 * n + 1] = n / 3;
    finding(), sampling(), depositing(), moving();
    return failures != 0;
}
