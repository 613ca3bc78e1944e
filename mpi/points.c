/* Located points: what the rank that asked knows of each, what the rank that holds it does, and the route between. */

struct isopar_mpi_points {
    isopar_mpi_mesh *mesh;
    struct {
        int64_t count;
        /* The index in the holder's part, or what stands for none. */
        int64_t *elements;
        double *xi;
        /* As isopar_locate_in_part gives them; for a closest point, its distance. */
        double *claims;
        /* Null on a single rank, where they follow from the elements. */
        int32_t *ranks;
        int64_t *ids;
    } asked;
    struct {
        int64_t *elements;
        double *xi;
    } held;
    /* Whether the route and `held` are made. A single rank seldom needs them, and waits until it does. */
    bool has_route;
    Route route;
    /* For items in the order of the route's two ends, and for the samples at the held points. */
    Buffer out, in, values, gradients;
    /* Whether any rank wanted gradients of the last sample. */
    bool had_gradients;
};

static int32_t rank_of(const isopar_mpi_points *points, int64_t k) {
    return points->asked.elements[k] < 0 ? NO_RANK : points->asked.ranks ? points->asked.ranks[k] : 0;
}

static int64_t id_of(const isopar_mpi_points *points, int64_t k) {
    const int64_t element = points->asked.elements[k];
    return element >= 0 && points->asked.ids ? points->asked.ids[k] : own_id(points->mesh, element);
}

/* Tells each holder of its points. The status is agreed. */
static int32_t make_route(isopar_mpi_points *points, int32_t status) {
    if (points->has_route) return status;
    const Team *team = &points->mesh->team;
    const size_t xi_size = (size_t)points->mesh->dimension * sizeof(double);
    Route *route = &points->route;
    int32_t *ranks = allocate(&status, points->asked.count, sizeof(int32_t));
    for (int64_t k = 0; k < points->asked.count && status == ISOPAR_OK; k++) ranks[k] = rank_of(points, k);
    status = plan_route(team, status, points->asked.count, ranks, route);
    free(ranks);
    void *packed = allocate(&status, route->out.total, xi_size);
    int64_t *elements = allocate(&status, route->in.total, sizeof(int64_t));
    double *xi = allocate(&status, route->in.total, xi_size);
    status = agree(team, status);
    if (status == ISOPAR_OK) {
        pack(route, sizeof(int64_t), points->asked.elements, packed);
        status = exchange(team, route, OUTWARD, sizeof(int64_t), packed, elements);
        pack(route, xi_size, points->asked.xi, packed);
        status = either(status, exchange(team, route, OUTWARD, xi_size, packed, xi));
    }
    free(packed);
    points->has_route = status == ISOPAR_OK;
    if (points->has_route) {
        points->held.elements = elements;
        points->held.xi = xi;
    } else {
        free(elements);
        free(xi);
        free_route(route);
    }
    return status;
}

static double distance_of(const isopar_mpi_points *points, int64_t k) {
    return points->asked.elements[k] < 0 ? HUGE_VAL : greater(points->asked.claims[k], 0);
}

int32_t isopar_mpi_places(const isopar_mpi_points *points, int32_t *ranks, int64_t *ids, double *xi, double *distances) {
    if (!points) return ISOPAR_ERROR_NULL_POINTER;
    const int64_t count = points->asked.count;
    for (int64_t k = 0; k < count && ranks; k++) ranks[k] = rank_of(points, k);
    for (int64_t k = 0; k < count && ids; k++) ids[k] = id_of(points, k);
    for (int64_t k = 0; k < count && distances; k++) distances[k] = distance_of(points, k);
    if (xi) copy(xi, points->asked.xi, count * points->mesh->dimension, sizeof(double));
    return ISOPAR_OK;
}

int32_t isopar_mpi_held_count(isopar_mpi_points *points, int64_t *count) {
    if (!points || !count) return ISOPAR_ERROR_NULL_POINTER;
    const int32_t status = make_route(points, ISOPAR_OK);
    *count = points->route.in.total;
    return status;
}

int32_t isopar_mpi_held(isopar_mpi_points *points, int32_t *ranks, int64_t *elements, double *xi) {
    int64_t count;
    const int32_t status = isopar_mpi_held_count(points, &count);
    if (status != ISOPAR_OK) return status;
    for (int k = 0; k < points->route.in.run_count && ranks; k++) {
        for (int left = points->route.in.runs[k].count; left > 0; left--) *ranks++ = points->route.in.runs[k].rank;
    }
    if (elements) copy(elements, points->held.elements, count, sizeof(int64_t));
    if (xi) copy(xi, points->held.xi, count * points->mesh->dimension, sizeof(double));
    return ISOPAR_OK;
}

/* Takes room for items of some size at the askers' end of the route. */
static void *reserve_out(int32_t *status, isopar_mpi_points *points, size_t size) {
    *status = make_route(points, either(*status, unless(size <= INT_MAX, ISOPAR_ERROR_OVERFLOW)));
    return reserve(status, &points->out, points->route.out.total, size);
}

/* The caller's own bytes, either way. */
static int32_t carry(isopar_mpi_points *points, Way way, size_t size, const void *from, void *to) {
    if (!points) return ISOPAR_ERROR_NULL_POINTER;
    const Team *team = &points->mesh->team;
    const Route *route = &points->route;
    int32_t status = ISOPAR_OK;
    void *packed = reserve_out(&status, points, size);
    const bool has_asked = (way == OUTWARD ? from : to) || points->asked.count == 0;
    const bool has_held = (way == OUTWARD ? to : from) || route->in.total == 0;
    status = either(status, unless((has_asked && has_held) || size == 0, ISOPAR_ERROR_NULL_POINTER));
    Span sizes = span_of((int64_t)size);
    status = agree_on(team, status, &sizes, 1);
    status = either(status, unless(!differs(sizes), ISOPAR_ERROR_BAD_ARGUMENT));
    if (status != ISOPAR_OK) return status;
    if (way == OUTWARD) {
        pack(route, size, from, packed);
        return exchange(team, route, way, size, packed, to);
    }
    status = exchange(team, route, way, size, from, packed);
    if (status == ISOPAR_OK) unpack(route, size, size, packed, to);
    return status;
}

int32_t isopar_mpi_send(isopar_mpi_points *points, size_t bytes, const void *asked, void *held) {
    return carry(points, OUTWARD, bytes, asked, held);
}

int32_t isopar_mpi_reply(isopar_mpi_points *points, size_t bytes, const void *held, void *asked) {
    return carry(points, BACK, bytes, held, asked);
}

void isopar_mpi_free_points(isopar_mpi_points *points) {
    if (!points) return;
    void *const owned[] = {points->asked.elements, points->asked.xi,      points->asked.claims,    points->asked.ranks,
                           points->asked.ids,      points->held.elements, points->held.xi,         points->out.memory,
                           points->in.memory,      points->values.memory, points->gradients.memory};
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++) free(owned[k]);
    free_route(&points->route);
    isopar_mpi_free_mesh(points->mesh);
    free(points);
}
