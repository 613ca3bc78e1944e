/* A tree of boxes, each with a rank, that tells which ranks have something near a point.
 *
 * Coordinates are halved before they are subtracted, so nothing here overflows or sets off a trap. */

enum { NO_RANK = -1 };

typedef struct {
    double low[3], high[3];
    /* In a tree, a branch has NO_RANK. Its first child follows it, and its second is that child's `next`. */
    int32_t rank;
    /* The first node after this one and all below it. */
    int32_t next;
} Box;

typedef struct {
    Box *nodes;
    int32_t count;
} Tree;

static double greater(double a, double b) { return a > b ? a : b; }

static double lesser(double a, double b) { return a < b ? a : b; }

static void enclose(Box *box, const Box *other) {
    for (int c = 0; c < 3; c++) {
        box->low[c] = lesser(box->low[c], other->low[c]);
        box->high[c] = greater(box->high[c], other->high[c]);
    }
}

/* The centre of a box, and a number that goes with it. */
typedef struct {
    double at[3];
    int64_t number;
} Centre;

static Centre centre_of(const Box *box, int64_t number) {
    Centre centre = {.number = number};
    for (int c = 0; c < 3; c++) centre.at[c] = 0.5 * box->low[c] + 0.5 * box->high[c];
    return centre;
}

/* Along one axis, and then the others, so that a flat layer of a structured mesh can be split too. */
static bool comes_before(const Centre *a, const Centre *b, int axis) {
    if (a->at[axis] != b->at[axis]) return a->at[axis] < b->at[axis];
    axis = (axis + 1) % 3;
    if (a->at[axis] != b->at[axis]) return a->at[axis] < b->at[axis];
    axis = (axis + 1) % 3;
    return a->at[axis] < b->at[axis];
}

/* A number that looks random, from a seed that it advances. */
static uint64_t draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return *seed >> 24;
}

/* Puts the centres that come first along their longest side before place `middle`, and returns that axis. */
static int split(Centre *centres, int64_t count, int64_t middle) {
    int axis = 0;
    double longest = 0;
    for (int c = 0; c < 3; c++) {
        double low = DBL_MAX, high = -DBL_MAX;
        for (int64_t k = 0; k < count; k++) {
            low = lesser(low, centres[k].at[c]);
            high = greater(high, centres[k].at[c]);
        }
        if (0.5 * high - 0.5 * low > longest) axis = c;
        longest = greater(longest, 0.5 * high - 0.5 * low);
    }
    /* Hoare's selection. Each pass shortens the range. */
    uint64_t seed = 1;
    for (int64_t first = 0, last = count - 1; first < last;) {
        const Centre pivot = centres[first + (int64_t)(draw(&seed) % (uint64_t)(last - first + 1))];
        int64_t left = first, right = last;
        while (left <= right) {
            while (comes_before(&centres[left], &pivot, axis)) left++;
            while (comes_before(&pivot, &centres[right], axis)) right--;
            if (left > right) break;
            const Centre swapped = centres[left];
            centres[left++] = centres[right];
            centres[right--] = swapped;
        }
        if (right < middle) first = left;
        if (middle < left) last = right;
    }
    return axis;
}

typedef struct {
    int64_t first, count;
} Range;

/* No range of an int32_t can be halved more often. */
enum { MOST_LEVELS = 32 };

/* Boxes are halved until those of a part all have one rank, so the tree of a compact partition is small. */
static int32_t build_tree(int32_t status, const Box *boxes, int64_t count, Tree *tree) {
    free(tree->nodes);
    *tree = (Tree){0};
    status = either(status, unless(count <= INT32_MAX / 2, ISOPAR_ERROR_OVERFLOW));
    Centre *centres = allocate(&status, count, sizeof(Centre));
    Box *nodes = allocate(&status, 2 * count, sizeof(Box));
    for (int64_t k = 0; k < count && status == ISOPAR_OK; k++) centres[k] = centre_of(&boxes[k], k);

    int32_t made = 0;
    Range pending[MOST_LEVELS + 1] = {{0, count}};
    for (int waiting = status == ISOPAR_OK && count > 0; waiting > 0;) {
        const Range range = pending[--waiting];
        Centre *own = centres + range.first;
        Box *node = &nodes[made++];
        *node = boxes[own[0].number];
        for (int64_t k = 1; k < range.count && node->rank != NO_RANK; k++) {
            enclose(node, &boxes[own[k].number]);
            if (boxes[own[k].number].rank != node->rank) node->rank = NO_RANK;
        }
        if (node->rank != NO_RANK) continue;
        const int64_t half = range.count / 2;
        split(own, range.count, half);
        pending[waiting++] = (Range){range.first + half, range.count - half};
        pending[waiting++] = (Range){range.first, half};
    }
    for (int32_t k = made - 1; k >= 0; k--) {
        nodes[k].next = k + 1;
        if (nodes[k].rank != NO_RANK) continue;
        const Box *second = &nodes[nodes[k + 1].next];
        enclose(&nodes[k], &nodes[k + 1]);
        enclose(&nodes[k], second);
        nodes[k].next = second->next;
    }
    free(centres);
    tree->nodes = allocate(&status, made, sizeof(Box));
    tree->count = status == ISOPAR_OK ? made : 0;
    copy(tree->nodes, nodes, tree->count, sizeof(Box));
    free(nodes);
    return status;
}

/* A ball, measured against one tree. In its units no box of the tree is farther than 1 along an axis. */
typedef struct {
    const double *centre;
    double per_unit;
    /* The square of its radius, with more than its rounding added. */
    double reach;
} Ball;

static Ball ball_in(const Tree *tree, const double centre[3], double radius) {
    if (radius == 0 || tree->count == 0) return (Ball){centre, 0, 0};
    double unit = DBL_MIN;
    for (int c = 0; c < 3; c++) {
        unit = greater(unit, 0.5 * centre[c] - 0.5 * tree->nodes[0].low[c]);
        unit = greater(unit, 0.5 * tree->nodes[0].high[c] - 0.5 * centre[c]);
    }
    const double scaled = 0.25 * radius < unit ? 0.5 * radius / unit : 2;
    return (Ball){centre, 1 / unit, scaled * scaled * (1 + 1e-12) + DBL_MIN};
}

static double squared_distance(const Ball *ball, const Box *box) {
    double square = 0;
    for (int c = 0; c < 3; c++) {
        const double half = 0.5 * ball->centre[c];
        const double gap = greater(0, greater(0.5 * box->low[c] - half, half - 0.5 * box->high[c])) * ball->per_unit;
        square += gap * gap;
    }
    return square;
}

static bool meets(const Ball *ball, const Box *box) {
    if (ball->reach > 0) return squared_distance(ball, box) <= ball->reach;
    const double *x = ball->centre, *low = box->low, *high = box->high;
    return (low[0] <= x[0]) & (x[0] <= high[0]) & (low[1] <= x[1]) & (x[1] <= high[1]) & (low[2] <= x[2]) & (x[2] <= high[2]);
}

/* The next leaf from node `*at` on that meets a ball, or null. */
static const Box *next_leaf(const Tree *tree, const Ball *ball, int32_t *at) {
    while (*at < tree->count) {
        const Box *node = &tree->nodes[*at];
        const bool is_met = meets(ball, node);
        *at = is_met ? *at + 1 : node->next;
        if (is_met && node->rank != NO_RANK) return node;
    }
    return NULL;
}

/* The nearest leaf that meets a ball of some size, or null. */
static const Box *nearest_leaf(const Tree *tree, Ball ball) {
    if (tree->count == 0) return NULL;
    /* Going down by the nearer child shrinks the ball, so that the search after it is short. */
    const Box *nearest = tree->nodes;
    while (nearest->rank == NO_RANK) {
        const Box *first = nearest + 1, *second = &tree->nodes[first->next];
        nearest = squared_distance(&ball, first) <= squared_distance(&ball, second) ? first : second;
    }
    if (!meets(&ball, nearest)) nearest = NULL;
    int32_t at = 0;
    for (const Box *leaf;; nearest = leaf) {
        if (nearest) ball.reach = squared_distance(&ball, nearest);
        if (!(leaf = next_leaf(tree, &ball, &at))) return nearest;
    }
}
