/* Carries particles once round a vortex whose velocity is given at the nodes of a mesh that wobbles. At each step the
 * locator is refitted, and each particle is looked for first where it was. */
#include "grid.h"

#include <math.h>

enum { PARTICLES = 2000, STEPS = 200 };

static const double turn = 6.283185307179586;
static double at[PARTICLES][3], start[PARTICLES][3], half_way[PARTICLES][3], xi[PARTICLES][3], speeds[PARTICLES][3];
static int64_t elements[PARTICLES];

/* Moves the inner nodes, and gives every node the velocity of a rigid turn about the cube's upright axis. */
static void solve(int64_t nodes, const double *rest, double time, double *displacement, double *velocity) {
    for (int64_t n = 0; n < nodes; n++) {
        const double *x = &rest[3 * n], bump = 4 * sin(turn * time) * x[0] * (1 - x[0]) * x[1] * (1 - x[1]) * x[2] * (1 - x[2]);
        for (int c = 0; c < 3; c++) displacement[3 * n + c] = bump;
        velocity[3 * n] = -turn * (x[1] + bump - 0.5), velocity[3 * n + 1] = turn * (x[0] + bump - 0.5);
    }
}

/* Samples the velocity at some points, and takes each particle so long a step along it. */
static void advance(const isopar_mesh *mesh, const void *locator, const isopar_field *velocity, double (*points)[3], double time, double (*to)[3]) {
    require(isopar_relocate(mesh, locator, PARTICLES, *points, NULL, elements, *xi));
    require(isopar_sample(mesh, velocity, PARTICLES, elements, *xi, NULL, *speeds, NULL));
    for (int p = 0; p < PARTICLES; p++)
        for (int c = 0; c < 3; c++) to[p][c] = at[p][c] + time * speeds[p][c];
}

int main(void) {
    isopar_mesh mesh = make_grid(ISOPAR_HEX8, 12, 0.2);
    double *displacement = zeroed(3 * mesh.node_count, sizeof(double)), drift = 0;
    const isopar_field velocity = {.values = zeroed(3 * mesh.node_count, sizeof(double)), .components = 3};
    uint32_t seed = 7;
    int lost = 0;
    size_t bytes;

    for (int p = 0; p < PARTICLES; p++)
        for (int c = 0; c < 3; c++) at[p][c] = start[p][c] = 0.2 + 0.6 * next_random(&seed);
    mesh.displacement = displacement, mesh.displacement_scale = 1;
    require(isopar_locator_size(&mesh, &bytes));
    void *locator = zeroed(bytes, 1);
    require(isopar_locator_build(&mesh, locator, bytes));

    for (int step = 0; step < STEPS; step++) {
        solve(mesh.node_count, mesh.coords, (double)step / STEPS, displacement, velocity.values);
        require(isopar_locator_refit(&mesh, locator));
        /* The midpoint rule. The first guesses are all element 0, which costs only time. */
        advance(&mesh, locator, &velocity, at, 0.5 / STEPS, half_way);
        advance(&mesh, locator, &velocity, half_way, 1.0 / STEPS, at);
    }

    for (int p = 0; p < PARTICLES; p++) {
        lost += elements[p] < 0;
        drift = fmax(drift, hypot(at[p][0] - start[p][0], at[p][1] - start[p][1]));
    }
    printf("%d particles, %d lost; after one turn each is within %.1e of its start\n", PARTICLES, lost, drift);
    free(locator), free(displacement), free(velocity.values), free_grid(&mesh);
    return lost == 0 && drift < 1e-3 ? EXIT_SUCCESS : EXIT_FAILURE;
}
