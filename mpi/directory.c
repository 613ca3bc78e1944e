/* Finding the ranks that may hold a point, whatever the partition.
 *
 * Space is cut into as many cells as there are ranks, each with about as many elements, however the mesh is graded. Each
 * rank keeps the *page* of one cell: the boxes of the elements whose centres lie there, each with its owner. Every rank
 * keeps an *index* of one box round each page. A question goes by the index to a page, and by that to an owner. */

typedef struct {
    Tree index, page;
} Directory;

/* The cells are cut from about this many elements for each rank. */
enum { SAMPLES_A_RANK = 16 };

/* Fills `cuts`, which is zeroed. The cut between cells k - 1 and k is a centre, with the axis as its number. */
static void choose_cuts(Centre *samples, int64_t count, int cells, Centre *cuts) {
    struct {
        Range cells, samples;
    } pending[MOST_LEVELS + 1] = {{{0, cells}, {0, count}}};
    for (int waiting = 1; waiting > 0;) {
        waiting--;
        const Range own = pending[waiting].cells, among = pending[waiting].samples;
        if (own.count < 2 || among.count == 0) continue;
        const int64_t half = own.count / 2, middle = among.count * half / own.count;
        const int axis = split(samples + among.first, among.count, middle);
        cuts[own.first + half] = samples[among.first + middle];
        cuts[own.first + half].number = axis;
        pending[waiting].cells = (Range){own.first, half};
        pending[waiting++].samples = (Range){among.first, middle};
        pending[waiting].cells = (Range){own.first + half, own.count - half};
        pending[waiting++].samples = (Range){among.first + middle, among.count - middle};
    }
}

static int32_t cell_of(const Box *box, int cells, const Centre *cuts) {
    const Centre centre = centre_of(box, 0);
    int32_t first = 0;
    while (cells > 1) {
        const int half = cells / 2;
        const bool is_before = comes_before(&centre, &cuts[first + half], (int)cuts[first + half].number);
        first += is_before ? 0 : half;
        cells = is_before ? half : cells - half;
    }
    return first;
}

/* Rank 0 cuts the cells from a share of each rank's boxes, and tells the others. The status is agreed. */
static int32_t share_cuts(const Team *team, int32_t status, const Box *boxes, int64_t count, Centre *cuts) {
    const bool is_root = team->rank == 0;
    int64_t total = 0;
    status = either(status, checked(MPI_Allreduce(&count, &total, 1, MPI_INT64_T, MPI_SUM, team->comm)));
    const int64_t stride = total / (SAMPLES_A_RANK * (int64_t)team->size) + 1;
    const int64_t most = total / stride + team->size, own = (count + stride - 1) / stride;
    status = either(status, unless(most <= INT_MAX, ISOPAR_ERROR_OVERFLOW));
    Centre *samples = allocate(&status, own, sizeof(Centre)), *all = allocate(&status, is_root ? most : 0, sizeof(Centre));
    int *counts = allocate_zeroed(&status, is_root ? team->size : 0, 2 * sizeof(int));
    status = agree(team, status);

    MPI_Datatype type;
    if (status == ISOPAR_OK && (status = make_type(sizeof(Centre), &type)) == ISOPAR_OK) {
        /* Even steps through a structured mesh could stay in one plane. */
        uint64_t seed = (uint64_t)team->rank;
        for (int64_t k = 0; k < own; k++) {
            const int64_t first = k * stride, left = count - first < stride ? count - first : stride;
            samples[k] = centre_of(&boxes[first + (int64_t)(draw(&seed) % (uint64_t)left)], 0);
        }
        int sent = (int)own, gathered = 0, *starts = is_root ? counts + team->size : NULL;
        status = checked(MPI_Gather(&sent, 1, MPI_INT, counts, 1, MPI_INT, 0, team->comm));
        for (int rank = 0; rank < team->size && is_root; rank++) {
            starts[rank] = gathered;
            gathered += counts[rank];
        }
        status = either(status, checked(MPI_Gatherv(samples, sent, type, all, counts, starts, type, 0, team->comm)));
        if (is_root && status == ISOPAR_OK) choose_cuts(all, gathered, team->size, cuts);
        status = either(status, checked(MPI_Bcast(cuts, team->size, type, 0, team->comm)));
        MPI_Type_free(&type);
    }
    free(samples);
    free(all);
    free(counts);
    return status;
}

/* The status is agreed. */
static int32_t build_index(const Team *team, int32_t status, Directory *directory) {
    Box *pages = allocate(&status, team->size, sizeof(Box)), own = {.rank = NO_RANK};
    if (directory->page.count > 0) {
        own = directory->page.nodes[0];
        own.rank = team->rank;
    }
    status = agree(team, status);
    if (status == ISOPAR_OK) {
        status = checked(MPI_Allgather(&own, sizeof(Box), MPI_BYTE, pages, sizeof(Box), MPI_BYTE, team->comm));
    }
    int64_t count = 0;
    for (int rank = 0; rank < team->size && status == ISOPAR_OK; rank++) {
        if (pages[rank].rank != NO_RANK) pages[count++] = pages[rank];
    }
    status = build_tree(status, pages, count, &directory->index);
    free(pages);
    return agree(team, status);
}

/* Takes the boxes of this rank's elements, and frees them. The status is agreed. */
static int32_t build_directory(const Team *team, int32_t status, Mail *boxes, Directory *directory) {
    Centre *cuts = allocate_zeroed(&status, team->size, sizeof(Centre));
    status = share_cuts(team, status, boxes->items, boxes->count, cuts);
    for (int64_t k = 0; k < boxes->count && status == ISOPAR_OK; k++) {
        boxes->ranks[k] = cell_of((const Box *)boxes->items + k, team->size, cuts);
    }
    free(cuts);
    status = deliver(team, status, boxes);
    status = build_tree(status, boxes->items, boxes->count, &directory->page);
    free_mail(boxes);
    return build_index(team, status, directory);
}

/* A point on its way to those who may hold it, or have something within its radius. */
typedef struct {
    double point[3], radius;
    /* Who asks, and for which of its points. */
    int64_t index;
    int32_t asker;
    /* A rank that has answered already, or NO_RANK. */
    int32_t answered;
} Question;

typedef enum { TO_ALL, TO_NEAREST } Audience;

/* Replaces questions by a copy for each rank that a tree has within their radius, or for the nearest, and delivers
 * those. With `are_owners`, it passes over the rank that has answered. */
static int32_t pass_on(const Team *team, int32_t status, const Tree *tree, bool are_owners, Audience audience, Mail *mail) {
    Mail copies = {.size = sizeof(Question)};
    int64_t *last_sent = team->tallies;
    for (int rank = 0; rank < team->size; rank++) last_sent[rank] = -1;
    for (int64_t k = 0; k < mail->count && status == ISOPAR_OK; k++) {
        const Question *question = (const Question *)mail->items + k;
        const Ball ball = ball_in(tree, question->point, question->radius);
        if (are_owners && question->answered != NO_RANK) last_sent[question->answered] = k;
        int32_t at = 0;
        const Box *leaf = audience == TO_ALL ? next_leaf(tree, &ball, &at) : nearest_leaf(tree, ball);
        for (; leaf; leaf = audience == TO_ALL ? next_leaf(tree, &ball, &at) : NULL) {
            if (last_sent[leaf->rank] != k) status = post(status, &copies, leaf->rank, question);
            last_sent[leaf->rank] = k;
        }
    }
    free_mail(mail);
    *mail = copies;
    return deliver(team, status, mail);
}

/* Replaces this rank's questions by those that it is to answer. The status is agreed. */
static int32_t send_to_owners(const Team *team, int32_t status, const Directory *directory, Audience audience, Mail *mail) {
    if (team->size == 1) return status;
    status = pass_on(team, status, &directory->index, false, audience, mail);
    return pass_on(team, status, &directory->page, true, audience, mail);
}
