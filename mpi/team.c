/* The ranks that share a mesh, and how they come to one status. */

typedef struct {
    MPI_Comm comm;
    int rank, size;
    /* Two numbers for each rank. They are here so that planning a route cannot fail before the ranks have met. */
    int64_t *tallies;
} Team;

static int32_t checked(int code) { return unless(code == MPI_SUCCESS, ISOPAR_ERROR_MPI); }

static bool is_running(void) {
    int has_begun = 0, has_ended = 1;
    MPI_Initialized(&has_begun);
    MPI_Finalized(&has_ended);
    return has_begun && !has_ended;
}

/* An error means that there is no team to tell of it. */
static int32_t join_team(MPI_Comm comm, Team *team) {
    if (!is_running() || comm == MPI_COMM_NULL) return ISOPAR_ERROR_BAD_ARGUMENT;
    int is_between_groups = 1;
    int32_t status = checked(MPI_Comm_test_inter(comm, &is_between_groups));
    status = either(status, unless(!is_between_groups, ISOPAR_ERROR_BAD_ARGUMENT));
    if (status != ISOPAR_OK) return status;
    team->tallies = NULL;
    MPI_Comm_rank(comm, &team->rank);
    MPI_Comm_size(comm, &team->size);
    return checked(MPI_Comm_dup(comm, &team->comm));
}

static void leave_team(Team *team) {
    free(team->tallies);
    if (is_running()) MPI_Comm_free(&team->comm);
}

/* A number on each rank, and after an agreement the least and the greatest of them. */
typedef struct {
    int64_t least, greatest;
} Span;

enum { MOST_SPANS = 10 };

static Span span_of(int64_t value) { return (Span){value, value}; }

/* For a rank that has no say. */
static Span no_span(void) { return (Span){INT64_MAX, INT64_MIN}; }

static bool differs(Span span) { return span.least < span.greatest; }

/* One reduction. Of several errors, all ranks get the one with the lowest number. */
static int32_t agree_on(const Team *team, int32_t status, Span *spans, int count) {
    /* The complement of the least is the greatest of the complements. */
    int64_t own[1 + 2 * MOST_SPANS] = {~(int64_t)status}, all[1 + 2 * MOST_SPANS];
    for (int k = 0; k < count; k++) {
        own[1 + 2 * k] = ~spans[k].least;
        own[2 + 2 * k] = spans[k].greatest;
    }
    if (MPI_Allreduce(own, all, 1 + 2 * count, MPI_INT64_T, MPI_MAX, team->comm) != MPI_SUCCESS) return ISOPAR_ERROR_MPI;
    for (int k = 0; k < count; k++) spans[k] = (Span){~all[1 + 2 * k], all[2 + 2 * k]};
    return either((int32_t)~all[0], status);
}

static int32_t agree(const Team *team, int32_t status) { return agree_on(team, status, NULL, 0); }

/* Doubles that are not negative are in the same order as their bits. */
static int64_t bits_of(double value) {
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double double_of(int64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* A type for items of some size, so that MPI's ints count items and not bytes. */
static int32_t make_type(size_t size, MPI_Datatype *type) {
    const int32_t status = checked(MPI_Type_contiguous((int)size, MPI_BYTE, type));
    return status == ISOPAR_OK ? checked(MPI_Type_commit(type)) : status;
}
