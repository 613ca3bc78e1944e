/* The experiment of Tsukerman and Plaks (1998), section V.B: Laplace's equation in a cube with linear tetrahedra,
 * refined by each scheme. It prints the error in the energy seminorm and its estimate (4), relative to the coarse mesh.
 * Link with -lm. */
#include "grid.h"

#include <math.h>
#include <string.h>

#define HALF_PI 1.5707963267948966
enum { LEVELS = 4 };

/* sin(pi x / 2) cos(pi y / 2) cosh(pi z / sqrt 2), and its gradient. */
static double exact(const double *p, double *gradient) {
    const double k = HALF_PI * sqrt(2), x = HALF_PI * p[0], y = HALF_PI * p[1], z = k * p[2];
    gradient[0] = HALF_PI * cos(x) * cos(y) * cosh(z);
    gradient[1] = -HALF_PI * sin(x) * sin(y) * cosh(z);
    gradient[2] = k * sin(x) * cos(y) * sinh(z);
    return sin(x) * cos(y) * cosh(z);
}

static double dot(const double *a, const double *b, int64_t count) {
    double sum = 0;
    for (int64_t k = 0; k < count; k++) sum += a[k] * b[k];
    return sum;
}

typedef struct {
    const int32_t *numbers;
    double nodes[12], gradients[4][3], volume;
} tetrahedron;

static tetrahedron element_of(const isopar_mesh *mesh, int64_t element) {
    tetrahedron t = {(const int32_t *)mesh->connectivity + 4 * element, {0}, {{0}}, 0};
    const double origin[3] = {0, 0, 0};
    double j[3][3];
    for (int k = 0; k < 12; k++) t.nodes[k] = ((const double *)mesh->coords)[3 * t.numbers[k / 3] + k % 3];
    require(isopar_jacobian(ISOPAR_TET4, t.nodes, origin, j[0]));
    require(isopar_measure(ISOPAR_TET4, t.nodes, ISOPAR_MEASURE_VOLUME, NULL, &t.volume));
    for (int a = 0; a < 3; a++)
        for (int c = 0; c < 3; c++) {
            const double *p = j[(a + 1) % 3], *q = j[(a + 2) % 3];
            t.gradients[a + 1][c] = (p[(c + 1) % 3] * q[(c + 2) % 3] - p[(c + 2) % 3] * q[(c + 1) % 3]) / (6 * t.volume);
            t.gradients[0][c] -= t.gradients[a + 1][c];
        }
    t.volume = fabs(t.volume);
    return t;
}

static void gradient_in(const tetrahedron *t, const double *u, double *gradient) {
    for (int c = 0; c < 3; c++) {
        gradient[c] = 0;
        for (int k = 0; k < 4; k++) gradient[c] += u[t->numbers[k]] * t->gradients[k][c];
    }
}

static int on_boundary(const isopar_mesh *mesh, int64_t node) {
    const double *p = (const double *)mesh->coords + 3 * node;
    return p[0] * p[1] * p[2] * (1 - p[0]) * (1 - p[1]) * (1 - p[2]) == 0;
}

/* The stiffness matrix times u, at the inner nodes. */
static void multiply(const isopar_mesh *mesh, const tetrahedron *elements, const double *u, double *out) {
    memset(out, 0, mesh->node_count * sizeof *out);
    for (const tetrahedron *t = elements; t < elements + mesh->element_count; t++) {
        double gradient[3];
        gradient_in(t, u, gradient);
        for (int k = 0; k < 4; k++)
            if (!on_boundary(mesh, t->numbers[k])) out[t->numbers[k]] += t->volume * dot(gradient, t->gradients[k], 3);
    }
}

/* Conjugate gradients, from the boundary values. */
static void solve(const isopar_mesh *mesh, const tetrahedron *elements, double *u) {
    const int64_t n = mesh->node_count;
    double *residual = zeroed(3 * n, sizeof(double)), *direction = residual + n, *image = direction + n, unused[3];
    for (int64_t k = 0; k < n; k++) u[k] = on_boundary(mesh, k) ? exact((const double *)mesh->coords + 3 * k, unused) : 0;
    multiply(mesh, elements, u, residual);
    memcpy(direction, residual, n * sizeof(double));
    for (double square = dot(residual, residual, n); square > 1e-16;) {
        multiply(mesh, elements, direction, image);
        const double length = square / dot(direction, image, n), before = square;
        for (int64_t k = 0; k < n; k++) u[k] -= length * direction[k], residual[k] -= length * image[k];
        square = dot(residual, residual, n);
        for (int64_t k = 0; k < n; k++) direction[k] = residual[k] + square / before * direction[k];
    }
    free(residual);
}

/* The error, by a four-point rule, and the root of the sum of the squared estimates. */
static void assess(const isopar_mesh *mesh, double results[2]) {
    tetrahedron *elements = zeroed(mesh->element_count, sizeof *elements);
    double *u = zeroed(mesh->node_count, sizeof *u), error = 0, estimate = 0;
    for (int64_t e = 0; e < mesh->element_count; e++) elements[e] = element_of(mesh, e);
    solve(mesh, elements, u);
    for (const tetrahedron *t = elements; t < elements + mesh->element_count; t++) {
        isopar_tet_measures shape;
        require(isopar_tet_shape(t->nodes, &shape));
        estimate += shape.error_factor * shape.error_factor;
        for (int q = 0; q < 4; q++) {
            double xi[3], point[3], found[3], wanted[3];
            for (int a = 0; a < 3; a++) xi[a] = a == q ? 0.5854101966249685 : 0.1381966011250105;
            require(isopar_map(ISOPAR_TET4, t->nodes, xi, point));
            gradient_in(t, u, found);
            exact(point, wanted);
            for (int c = 0; c < 3; c++) error += t->volume / 4 * pow(found[c] - wanted[c], 2);
        }
    }
    results[0] = sqrt(error), results[1] = sqrt(estimate);
    free(u), free(elements);
}

static void refine(isopar_mesh *mesh, int32_t scheme) {
    isopar_refinement size;
    size_t bytes;
    require(isopar_refine_workspace(mesh, &bytes));
    void *workspace = zeroed(bytes, 1);
    require(isopar_refine_size(mesh, workspace, bytes, &size));
    double *coords = zeroed(3 * size.node_count, sizeof(double));
    int32_t *connectivity = zeroed(4 * size.element_count, sizeof(int32_t));
    require(isopar_refine_mesh(mesh, scheme, workspace, bytes, size.node_count, coords, size.element_count, connectivity, &size));
    free(workspace), free_grid(mesh);
    mesh->node_count = size.node_count, mesh->element_count = size.element_count;
    mesh->coords = coords, mesh->connectivity = connectivity;
}

/* As in the paper, the first labelling is at random. */
static void shuffle_labels(const isopar_mesh *mesh) {
    int32_t *numbers = (int32_t *)mesh->connectivity;
    uint32_t seed = 7;
    for (int64_t k = 0; k < 4 * mesh->element_count; k++) {
        const int64_t other = k + (int)(next_random(&seed) * (4 - k % 4));
        const int32_t held = numbers[k];
        numbers[k] = numbers[other], numbers[other] = held;
    }
}

int main(void) {
    double results[2][LEVELS][2];
    for (int s = 0; s < 2; s++) {
        isopar_mesh mesh = make_grid(ISOPAR_TET4, 2, 0);
        shuffle_labels(&mesh);
        for (int level = 0; level < LEVELS; level++) {
            if (level > 0) refine(&mesh, s == 0 ? ISOPAR_LABELLED_EDGE : ISOPAR_SHORT_EDGE);
            assess(&mesh, results[s][level]);
        }
        free_grid(&mesh);
    }
    printf("        labelled edge      short edge\nlevel   error  estimate    error  estimate\n");
    for (int level = 0; level < LEVELS; level++) {
        printf("%5d", level);
        for (int k = 0; k < 4; k++) printf(" %8.4f", results[k / 2][level][k % 2] / results[0][0][k % 2]);
        printf("\n");
    }
    const double *labelled = results[0][LEVELS - 1], *shortest = results[1][LEVELS - 1];
    return shortest[0] < labelled[0] && shortest[1] < labelled[1] ? EXIT_SUCCESS : EXIT_FAILURE;
}
