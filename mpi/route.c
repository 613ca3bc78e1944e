/* Carrying items to the ranks that they name, with a message only between ranks that have something for each other. */

/* The items that go to one rank, or come from it. */
typedef struct {
    int rank, count;
} Run;

/* One end of a route, by rising rank. */
typedef struct {
    Run *runs;
    int run_count;
    int64_t total;
} End;

typedef struct {
    End out, in;
    /* Which item takes each place among those that go out. Items for one rank keep their order. */
    int64_t *order;
    MPI_Request *requests;
    MPI_Status *outcomes;
} Route;

static int32_t list_runs(int32_t status, const int64_t *counts, int ranks, End *end) {
    int64_t runs = 0;
    for (int rank = 0; rank < ranks; rank++) {
        runs += counts[rank] > 0;
        status = either(status, unless(counts[rank] <= INT_MAX, ISOPAR_ERROR_OVERFLOW));
    }
    end->runs = allocate(&status, runs, sizeof(Run));
    for (int rank = 0; rank < ranks && status == ISOPAR_OK; rank++) {
        if (counts[rank] > 0) end->runs[end->run_count++] = (Run){rank, (int)counts[rank]};
        end->total += counts[rank];
    }
    return status;
}

/* Fills a zeroed route. An item whose rank is negative goes nowhere. It is collective, but the status is not agreed. */
static int32_t plan_route(const Team *team, int32_t status, int64_t count, const int32_t *ranks, Route *route) {
    int64_t *sent = team->tallies, *received = sent + team->size;
    memset(sent, 0, (size_t)team->size * sizeof *sent);
    for (int64_t k = 0; k < count && status == ISOPAR_OK; k++) {
        if (ranks[k] >= 0) sent[ranks[k]]++;
    }
    status = either(status, checked(MPI_Alltoall(sent, 1, MPI_INT64_T, received, 1, MPI_INT64_T, team->comm)));
    status = list_runs(status, sent, team->size, &route->out);
    status = list_runs(status, received, team->size, &route->in);
    const int64_t messages = (int64_t)route->out.run_count + route->in.run_count;
    status = either(status, unless(messages <= INT_MAX, ISOPAR_ERROR_OVERFLOW));
    route->requests = allocate(&status, messages, sizeof(MPI_Request));
    route->outcomes = allocate(&status, messages, sizeof(MPI_Status));
    route->order = allocate(&status, route->out.total, sizeof(int64_t));
    if (status != ISOPAR_OK) return status;

    int64_t *next_place = received, place = 0;
    for (int rank = 0; rank < team->size; rank++) {
        next_place[rank] = place;
        place += sent[rank];
    }
    for (int64_t k = 0; k < count; k++) {
        if (ranks[k] >= 0) route->order[next_place[ranks[k]]++] = k;
    }
    return ISOPAR_OK;
}

static void free_route(Route *route) {
    free(route->out.runs);
    free(route->in.runs);
    free(route->order);
    free(route->requests);
    free(route->outcomes);
    *route = (Route){0};
}

/* Puts items in the order in which they go out. A size that is known here is copied in line. */
static void pack(const Route *route, size_t size, const void *items, void *packed) {
    for (int64_t k = 0; k < route->out.total && size > 0; k++) {
        const char *item = (const char *)items + (size_t)route->order[k] * size;
        if (size == sizeof(double)) memcpy((char *)packed + (size_t)k * size, item, sizeof(double));
        else memcpy((char *)packed + (size_t)k * size, item, size);
    }
}

/* The reverse, for a part of each item that came back: `size` bytes, `stride` apart. */
static void unpack(const Route *route, size_t size, size_t stride, const void *packed, void *items) {
    for (int64_t k = 0; k < route->out.total && size > 0; k++) {
        char *item = (char *)items + (size_t)route->order[k] * size;
        if (size == sizeof(double)) memcpy(item, (const char *)packed + (size_t)k * stride, sizeof(double));
        else memcpy(item, (const char *)packed + (size_t)k * stride, size);
    }
}

typedef enum { OUTWARD, BACK } Way;

/* One exchange. The ranks must have agreed that all have their buffers, and on a size that fits an int. */
static int32_t exchange(const Team *team, const Route *route, Way way, size_t size, const void *sent, void *received) {
    const End *from = way == OUTWARD ? &route->out : &route->in, *to = way == OUTWARD ? &route->in : &route->out;
    MPI_Datatype type;
    if (size == 0) return ISOPAR_OK;
    if (make_type(size, &type) != ISOPAR_OK) return ISOPAR_ERROR_MPI;
    int code = MPI_SUCCESS, started = 0;
    for (int k = 0; k < to->run_count && code == MPI_SUCCESS; k++) {
        const Run run = to->runs[k];
        code = MPI_Irecv(received, run.count, type, run.rank, 0, team->comm, &route->requests[started]);
        started += code == MPI_SUCCESS;
        received = (char *)received + (size_t)run.count * size;
    }
    for (int k = 0; k < from->run_count && code == MPI_SUCCESS; k++) {
        const Run run = from->runs[k];
        code = MPI_Isend(sent, run.count, type, run.rank, 0, team->comm, &route->requests[started]);
        started += code == MPI_SUCCESS;
        sent = (const char *)sent + (size_t)run.count * size;
    }
    const int32_t status = either(checked(code), checked(MPI_Waitall(started, route->requests, route->outcomes)));
    MPI_Type_free(&type);
    return status;
}

/* Items of one size that are to go once, each with its rank; or after a delivery, those that came. */
typedef struct {
    size_t size;
    int64_t count, capacity;
    void *items;
    int32_t *ranks;
} Mail;

static void free_mail(Mail *mail) {
    free(mail->items);
    free(mail->ranks);
    *mail = (Mail){.size = mail->size};
}

static int32_t post(int32_t status, Mail *mail, int32_t rank, const void *item) {
    if (mail->count == mail->capacity) {
        Mail grown = {mail->size, mail->count, 2 * mail->count + 64, NULL, NULL};
        grown.items = allocate(&status, grown.capacity, mail->size);
        grown.ranks = allocate(&status, grown.capacity, sizeof(int32_t));
        if (status != ISOPAR_OK) grown.count = grown.capacity = 0;
        copy(grown.items, mail->items, grown.count, mail->size);
        copy(grown.ranks, mail->ranks, grown.count, sizeof(int32_t));
        free_mail(mail);
        *mail = grown;
    }
    if (status != ISOPAR_OK) return status;
    mail->ranks[mail->count] = rank;
    memcpy((char *)mail->items + (size_t)mail->count++ * mail->size, item, mail->size);
    return ISOPAR_OK;
}

/* Replaces the mail by what all ranks had for this one, by rising rank; or after an error, which is agreed, by none. */
static int32_t deliver(const Team *team, int32_t status, Mail *mail) {
    if (team->size == 1) {
        if (status != ISOPAR_OK) free_mail(mail);
        return status;
    }
    Route route = {0};
    status = plan_route(team, status, mail->count, mail->ranks, &route);
    void *packed = allocate(&status, route.out.total, mail->size);
    if (status == ISOPAR_OK) pack(&route, mail->size, mail->items, packed);
    free_mail(mail);
    mail->items = allocate(&status, route.in.total, mail->size);
    status = agree(team, status);
    if (status == ISOPAR_OK) status = exchange(team, &route, OUTWARD, mail->size, packed, mail->items);
    if (status == ISOPAR_OK) mail->count = route.in.total;
    free(packed);
    free_route(&route);
    return status;
}
