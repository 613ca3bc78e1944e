/* What docs/ranks.md says of memory and messages, on 64 ranks. Each figure is that of the rank with the most. */
#include "watched.h"

enum { SIDE = 48, POINTS = 2000, OWN_ELEMENTS = SIDE * SIDE * SIDE / 64 };

static int compact(const Block *block, int64_t element) {
    const int64_t side = block->side, x = element % side, y = element / side % side, z = element / side / side;
    return (int)(4 * x / side + 4 * (4 * y / side) + 16 * (4 * z / side));
}

static int scattered(const Block *block, int64_t element) { return (int)(ranks * noise(element, block->side)); }

static void start_counting(void) {
    watched.messages = watched.items = watched.reductions = 0;
    watched.most_bytes = watched.bytes;
}

/* The points are spread as the elements are; or with `beyond`, lie up to so far beyond one side. */
static isopar_mpi_points *find(const Block *block, isopar_mpi_mesh *mesh, double beyond) {
    static double points[3 * POINTS];
    static int64_t ids[POINTS];
    isopar_mpi_points *located;
    for (int k = 0; k < POINTS; k++) {
        double unit[3];
        for (int c = 0; c < 3; c++) unit[c] = 0.01 + 0.98 * noise(rank * POINTS + k, c);
        if (beyond > 0) unit[k % 3] = 1;
        shape(block, 3, unit, points + 3 * k);
        points[3 * k + k % 3] += beyond * noise(k, rank);
    }
    start_counting();
    OK(isopar_mpi_locate(mesh, POINTS, points, beyond > 0 ? INFINITY : 0, &located));
    OK(isopar_mpi_places(located, NULL, ids, NULL, NULL));
    for (int k = 0; k < POINTS; k++) CHECK(ids[k] >= 0);
    return located;
}

static double greatest_share(int64_t count, int64_t whole) { return (double)greatest_on_any_rank(count) / (double)whole; }

static void count(const char *name, double grading, int (*owner)(const Block *, int64_t)) {
    static double values[2 * POINTS];
    const Block block = {ISOPAR_HEX8, BY_ELEMENT, SIDE, grading, grading > 1 ? 0 : 0.05};
    Part part = make_part(&block, owner);
    isopar_mpi_mesh *mesh;
    start_counting();
    OK(isopar_mpi_create(MPI_COMM_WORLD, &part.mesh, NULL, &mesh));
    const double kept = greatest_share(watched.bytes, OWN_ELEMENTS), peak = greatest_share(watched.most_bytes, OWN_ELEMENTS);
    CHECK(watched.items == part.mesh.element_count && kept < 300 && peak < 600);

    isopar_mpi_points *located = find(&block, mesh, 0);
    const double inside = greatest_share(watched.items, POINTS);
    CHECK(inside < 12 && watched.reductions == 5);
    for (int call = 0; call < 2; call++) {
        start_counting();
        OK(call ? isopar_mpi_deposit(located, &part.field, values) : isopar_mpi_sample(located, &part.field, values, NULL));
        const End *end = call ? &located->route.out : &located->route.in;
        CHECK(watched.reductions == 1 && watched.messages == end->run_count && watched.items == end->total);
    }
    isopar_mpi_free_points(located);

    isopar_mpi_free_points(find(&block, mesh, 0.001));
    int64_t near = watched.items;
    MPI_Allreduce(MPI_IN_PLACE, &near, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    CHECK(near < 16 * POINTS * ranks);
    if (rank == 0) {
        printf("figure: %s: bytes for each own element: %.0f kept, %.0f at most; items sent for each point: %.1f, and off a wall %.1f on average\n",
               name, kept, peak, inside, (double)near / (POINTS * ranks));
    }
    isopar_mpi_free_mesh(mesh);
    free_part(&part);
}

int main(void) {
    begin();
    CHECK(ranks == 64);
    count("compact", 1, compact);
    count("scattered", 1, scattered);
    count("graded, compact", 5, compact);
    count("graded, scattered", 5, scattered);
    return end();
}
