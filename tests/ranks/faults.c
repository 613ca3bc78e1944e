/* An error on one rank comes back on all, and leaves nothing behind. It needs three ranks, or one. */
#include "watched.h"

enum { POINTS = 100 };

#define ON_ALL(call, expected) CHECK(same_on_all(call) == (expected))

static const Block BLOCK = {ISOPAR_HEX27, OWN_ORDER, 4, 1, 0.05};
static double points[3 * POINTS], values[2 * 3 * POINTS], gradients[6 * POINTS];
static Part part;
/* Whether this is the rank that goes wrong. */
static bool is_culprit;

static int in_turn(const Block *block, int64_t element) { return (int)((element + block->side) % ranks); }

static int32_t same_on_all(int32_t status) {
    CHECK(greatest_on_any_rank(status) == -greatest_on_any_rank(-status));
    return status;
}

static void nothing_is_left(void) { CHECK(watched.bytes == 0 && watched.communicators == 0 && watched.types == 0); }

static int32_t make_every_call(void) {
    isopar_mpi_mesh *mesh;
    isopar_mpi_points *located = NULL;
    int32_t status = same_on_all(isopar_mpi_create(MPI_COMM_WORLD, &part.mesh, NULL, &mesh));
    CHECK((status == ISOPAR_OK) == (mesh != NULL));
    if (status == ISOPAR_OK && (status = same_on_all(isopar_mpi_refit(mesh))) != ISOPAR_OK) {
        ON_ALL(isopar_mpi_locate(mesh, POINTS, points, 0, &located), ISOPAR_ERROR_NOT_BUILT);
        ON_ALL(isopar_mpi_refit(mesh), ISOPAR_OK);
    }
    if (status == ISOPAR_OK) status = same_on_all(isopar_mpi_locate(mesh, POINTS, points, 1, &located));
    CHECK((status == ISOPAR_OK) == (located != NULL));
    if (status == ISOPAR_OK) status = same_on_all(isopar_mpi_send(located, 1, points, values));
    if (status == ISOPAR_OK) status = same_on_all(isopar_mpi_deposit(located, &part.field, values));
    if (status == ISOPAR_OK) status = same_on_all(isopar_mpi_sample(located, &part.field, values, gradients));
    if (located) ON_ALL(isopar_mpi_sample(located, &part.field, values, status == ISOPAR_OK ? gradients : NULL), ISOPAR_OK);
    isopar_mpi_free_points(located);
    isopar_mpi_free_mesh(mesh);
    nothing_is_left();
    return status;
}

static void each_allocation_may_fail(int culprit) {
    watched.allocations = watched.failing_allocation = 0;
    OK(make_every_call());
    const int64_t allocations = greatest_on_any_rank(rank == culprit ? watched.allocations : 0);
    CHECK(allocations > 10);
    for (int64_t k = 1; k <= allocations; k++) {
        watched.allocations = 0;
        watched.failing_allocation = rank == culprit ? k : 0;
        CHECK(make_every_call() == ISOPAR_ERROR_NO_MEMORY);
    }
    watched.failing_allocation = 0;
}

static void a_mesh_is_refused(isopar_mesh bad, isopar_options options, int32_t expected) {
    isopar_mpi_mesh *mesh = (void *)&part;
    ON_ALL(isopar_mpi_create(MPI_COMM_WORLD, is_culprit ? &bad : &part.mesh, is_culprit ? &options : NULL, &mesh), expected);
    CHECK(mesh == NULL);
    nothing_is_left();
}

static void bad_meshes_are_refused(void) {
    static const int64_t NEGATIVE_IDS[64] = {0, -5};
    const isopar_options none = {0};
    isopar_mesh bad;
    isopar_mpi_mesh *mesh;
    bad = part.mesh, bad.kind = 0, a_mesh_is_refused(bad, none, ISOPAR_ERROR_UNKNOWN_KIND);
    bad = part.mesh, bad.coords = NULL, a_mesh_is_refused(bad, none, ISOPAR_ERROR_NULL_POINTER);
    bad = part.mesh, bad.element_count = -1, a_mesh_is_refused(bad, none, ISOPAR_ERROR_BAD_MESH);
    bad = part.mesh, bad.element_count = INT64_MAX, a_mesh_is_refused(bad, none, ISOPAR_ERROR_OVERFLOW);
    bad = part.mesh, bad.element_ids = NEGATIVE_IDS, a_mesh_is_refused(bad, none, ISOPAR_ERROR_BAD_MESH);
    a_mesh_is_refused(part.mesh, (isopar_options){.tolerance = -1}, ISOPAR_ERROR_BAD_ARGUMENT);
    ON_ALL(isopar_mpi_create(MPI_COMM_WORLD, is_culprit ? NULL : &part.mesh, NULL, &mesh), ISOPAR_ERROR_NULL_POINTER);
    ON_ALL(isopar_mpi_create(MPI_COMM_WORLD, &part.mesh, NULL, is_culprit ? NULL : &mesh), ISOPAR_ERROR_NULL_POINTER);
    ON_ALL(isopar_mpi_create(MPI_COMM_NULL, &part.mesh, NULL, &mesh), ISOPAR_ERROR_BAD_ARGUMENT);
    if (ranks == 1) return;
    bad = part.mesh, bad.element_ids = NULL, a_mesh_is_refused(bad, none, ISOPAR_ERROR_BAD_MESH);
    bad = part.mesh, bad.kind = ISOPAR_QUAD4, bad.dimension = 2, a_mesh_is_refused(bad, none, ISOPAR_ERROR_BAD_MESH);
    a_mesh_is_refused(part.mesh, (isopar_options){.inside_tolerance = 0.1}, ISOPAR_ERROR_BAD_ARGUMENT);
    a_mesh_is_refused(part.mesh, (isopar_options){.simd = ISOPAR_SIMD_PORTABLE}, ISOPAR_ERROR_BAD_ARGUMENT);
}

static void bad_points_are_refused(isopar_mpi_mesh *mesh) {
    isopar_mpi_points *located;
    ON_ALL(isopar_mpi_locate(mesh, is_culprit ? -1 : POINTS, points, 0, &located), ISOPAR_ERROR_BAD_ARGUMENT);
    ON_ALL(isopar_mpi_locate(mesh, is_culprit ? INT64_MAX : POINTS, points, 0, &located), ISOPAR_ERROR_OVERFLOW);
    ON_ALL(isopar_mpi_locate(mesh, POINTS, is_culprit ? NULL : points, 0, &located), ISOPAR_ERROR_NULL_POINTER);
    ON_ALL(isopar_mpi_locate(mesh, POINTS, points, is_culprit ? NAN : 0, &located), ISOPAR_ERROR_BAD_ARGUMENT);
    for (int64_t k = 0; k < 3 * part.mesh.node_count && is_culprit; k++) part.places[k] *= 2;
    ON_ALL(isopar_mpi_locate(mesh, POINTS, points, 0, &located), ISOPAR_ERROR_MOVED);
    for (int64_t k = 0; k < 3 * part.mesh.node_count && is_culprit; k++) part.places[k] /= 2;
    isopar_mesh smaller = part.mesh;
    smaller.element_count -= is_culprit;
    ON_ALL(isopar_mpi_refit_to(mesh, &smaller), ISOPAR_ERROR_BAD_MESH);
    ON_ALL(isopar_mpi_refit(mesh), ISOPAR_OK);
}

static void a_field_is_refused(isopar_mpi_points *located, isopar_field bad, int32_t expected) {
    ON_ALL(isopar_mpi_sample(located, is_culprit ? &bad : &part.field, values, gradients), expected);
    ON_ALL(isopar_mpi_deposit(located, is_culprit ? &bad : &part.field, points), expected);
}

static void bad_fields_are_refused(isopar_mpi_points *located) {
    isopar_field bad;
    bad = part.field, bad.values = NULL, a_field_is_refused(located, bad, ISOPAR_ERROR_NULL_POINTER);
    bad = part.field, bad.type = 7, a_field_is_refused(located, bad, ISOPAR_ERROR_BAD_ARGUMENT);
    bad = part.field, bad.components = 0, a_field_is_refused(located, bad, ISOPAR_ERROR_BAD_ARGUMENT);
    bad = part.field, bad.components = 1;
    if (ranks > 1) a_field_is_refused(located, bad, ISOPAR_ERROR_BAD_ARGUMENT);
    if (ranks > 1) ON_ALL(isopar_mpi_send(located, 1 + is_culprit, points, values), ISOPAR_ERROR_BAD_ARGUMENT);
    ON_ALL(isopar_mpi_reply(located, is_culprit ? (size_t)INT_MAX + 1 : 1, values, points), ISOPAR_ERROR_OVERFLOW);
    ON_ALL(isopar_mpi_send(located, 1, points, is_culprit ? NULL : values), ISOPAR_ERROR_NULL_POINTER);

    /* The culprit's space has too few nodes. The points of the other ranks are done all the same. */
    isopar_mesh space = part.mesh;
    int32_t holders[POINTS];
    space.node_count = 1;
    bad = part.field, bad.space = &space, a_field_is_refused(located, bad, ISOPAR_ERROR_BAD_INPUT);
    OK(isopar_mpi_places(located, holders, NULL, NULL, NULL));
    for (int k = 0; k < POINTS; k++) CHECK(!isnan(values[2 * k]) == (holders[k] >= 0 && holders[k] != ranks - 1));
}

/* No test has the memory for so many points. */
static void a_count_beyond_an_int_is_refused(void) {
    End end = {0};
    CHECK(list_runs(ISOPAR_OK, (int64_t[]){INT_MAX, (int64_t)INT_MAX + 1}, 2, &end) == ISOPAR_ERROR_OVERFLOW);
    OK(list_runs(ISOPAR_OK, (int64_t[]){INT_MAX, INT_MAX}, 2, &end));
    CHECK(end.total == 2 * (int64_t)INT_MAX);
    watched_free(end.runs);
}

/* Without ids, on half the ranks, beside a message of the caller's that is still on its way; and with no mesh at all. */
static void the_communicator_is_the_callers_own(void) {
    MPI_Comm half;
    MPI_Request request;
    isopar_mpi_mesh *mesh;
    isopar_mpi_points *located;
    isopar_mesh unnumbered = part.mesh;
    int64_t id, before = 0;
    int sent = 5, received = 0, own_rank;
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    MPI_Comm_rank(half, &own_rank);
    MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, half, &request);
    MPI_Scan(&part.mesh.element_count, &before, 1, MPI_INT64_T, MPI_SUM, half);
    unnumbered.element_ids = NULL;
    OK(isopar_mpi_create(half, &unnumbered, NULL, &mesh));
    OK(isopar_mpi_locate(mesh, 1, part.places + 3 * (2 * 27 - 1), 0, &located));
    OK(isopar_mpi_places(located, NULL, &id, NULL, NULL));
    CHECK(id == before - part.mesh.element_count + 1);
    isopar_mpi_free_points(located), isopar_mpi_free_mesh(mesh);
    MPI_Send(&sent, 1, MPI_INT, own_rank, 0, half);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    CHECK(received == 5);

    OK(isopar_mpi_create(half, &(isopar_mesh){0}, NULL, &mesh));
    MPI_Comm_free(&half);
    OK(isopar_mpi_locate(mesh, 1, points, INFINITY, &located));
    OK(isopar_mpi_places(located, NULL, &id, NULL, NULL));
    OK(isopar_mpi_sample(located, &(isopar_field){.components = 1}, values, NULL));
    CHECK(id == ISOPAR_NO_ELEMENT && isnan(values[0]));
    isopar_mpi_free_points(located), isopar_mpi_free_mesh(mesh);
}

int main(void) {
    isopar_mpi_mesh *mesh;
    isopar_mpi_points *located;
    CHECK(isopar_mpi_create_fortran(0, &part.mesh, NULL, &mesh) == ISOPAR_ERROR_BAD_ARGUMENT);
    begin();
    is_culprit = rank == ranks - 1;
    part = make_part(&BLOCK, in_turn);
    for (int k = 0; k < 3 * POINTS; k++) points[k] = 1.2 * noise(rank, k) - 0.1;
    each_allocation_may_fail(0);
    each_allocation_may_fail(ranks - 1);
    bad_meshes_are_refused();
    OK(isopar_mpi_create(MPI_COMM_WORLD, &part.mesh, NULL, &mesh));
    bad_points_are_refused(mesh);
    OK(isopar_mpi_locate(mesh, POINTS, points, 0, &located));
    bad_fields_are_refused(located);
    isopar_mpi_free_points(located), isopar_mpi_free_mesh(mesh);
    a_count_beyond_an_int_is_refused();
    the_communicator_is_the_callers_own();
    nothing_is_left();
    free_part(&part);
    return end();
}
