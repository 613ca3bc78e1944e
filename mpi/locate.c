/* Choosing, among the ranks' answers, the element that gets a point.
 *
 * A rank first looks for its points in its own part, and one that lies well inside an element there goes no further. Each
 * of the others is put to every rank that has a box round it, and the least claim wins, as in one process. A point in no
 * element is put to the rank with the nearest box, and then to all that have one within the distance which that gave. */

typedef struct {
    int64_t index, element, id;
    double claim, xi[3];
    int64_t rank;
} Answer;

/* What a round of questions is about. */
typedef struct {
    Audience audience;
    /* Whether it is for closest points; and then how far the ranks look, how far the asker does, and half the longest side
     * of the whole mesh. */
    bool is_closest;
    double reach, max_distance, half_side;
} Round;

static int32_t find_closest(const isopar_mpi_mesh *mesh, double reach, int64_t count, const double *points,
                            int64_t *elements, double *xi, double *claims) {
    isopar_closest closest[BATCH];
    const int32_t status =
        isopar_locate_closest(&mesh->part, mesh->locator, count, points, reach, &mesh->options, elements, closest);
    for (int64_t k = 0; k < count && status == ISOPAR_OK; k++) {
        for (int c = 0; c < mesh->dimension; c++) xi[k * mesh->dimension + c] = closest[k].xi[c];
        claims[k] = elements[k] >= 0 ? closest[k].distance : DBL_MAX;
    }
    return status;
}

/* Posts an answer to each question for which this rank has more to say than "in no element". */
static int32_t answer_questions(const isopar_mpi_mesh *mesh, int32_t status, const Round *round, const Mail *mail, Mail *answers) {
    const int dimension = mesh->dimension;
    for (int64_t first = 0; first < mail->count && has_elements(mesh) && status == ISOPAR_OK; first += BATCH) {
        const Question *questions = (const Question *)mail->items + first;
        const int64_t count = mail->count - first < BATCH ? mail->count - first : BATCH;
        double points[3 * BATCH], xi[3 * BATCH], claims[BATCH];
        int64_t elements[BATCH];
        for (int64_t k = 0; k < count; k++) {
            for (int c = 0; c < dimension; c++) points[k * dimension + c] = questions[k].point[c];
        }
        status = round->is_closest
                     ? find_closest(mesh, round->reach, count, points, elements, xi, claims)
                     : isopar_locate_in_part(&mesh->part, mesh->locator, count, points, &mesh->options, elements, xi, claims);
        for (int64_t k = 0; k < count && status == ISOPAR_OK; k++) {
            if (elements[k] == ISOPAR_NO_ELEMENT) continue;
            const int64_t id = own_id(mesh, elements[k]);
            Answer answer = {questions[k].index, elements[k], id, claims[k], {0}, mesh->team.rank};
            for (int c = 0; c < dimension; c++) answer.xi[c] = xi[k * dimension + c];
            status = post(status, answers, questions[k].asker, &answer);
        }
    }
    return status;
}

/* Two distances that differ by less than this may do so only by rounding. Claims of other rounds are exact. */
static double tie_at(const Round *round, double distance) {
    return round->is_closest ? 64 * DBL_EPSILON * round->half_side + 32 * DBL_EPSILON * distance : 0;
}

static void weigh_answer(isopar_mpi_points *points, const Round *round, const Answer *answer) {
    const int64_t k = answer->index;
    if (round->is_closest && answer->element >= 0 && answer->claim > round->max_distance) return;
    const double lead = points->asked.claims[k] - answer->claim, tie = tie_at(round, answer->claim);
    const int64_t id = id_of(points, k);
    const bool comes_first = answer->id < id || (answer->id == id && answer->rank < rank_of(points, k));
    if (lead < -tie || (lead <= tie && !comes_first)) return;
    points->asked.elements[k] = answer->element;
    points->asked.claims[k] = answer->claim;
    for (int c = 0; c < points->mesh->dimension; c++) points->asked.xi[k * points->mesh->dimension + c] = answer->xi[c];
    if (points->asked.ranks) {
        points->asked.ranks[k] = (int32_t)answer->rank;
        points->asked.ids[k] = answer->id;
    }
}

/* Puts questions to the other ranks, keeps the best answers, and frees the questions. The status is agreed. */
static int32_t consult(isopar_mpi_points *points, int32_t status, const Round *round, Mail *questions) {
    const isopar_mpi_mesh *mesh = points->mesh;
    Mail answers = {.size = sizeof(Answer)};
    status = send_to_owners(&mesh->team, status, &mesh->directory, round->audience, questions);
    status = answer_questions(mesh, status, round, questions, &answers);
    free_mail(questions);
    status = deliver(&mesh->team, status, &answers);
    for (int64_t k = 0; k < answers.count; k++) weigh_answer(points, round, (const Answer *)answers.items + k);
    free_mail(&answers);
    return status;
}

static Question question_on(const isopar_mpi_mesh *mesh, const double *coordinates, int64_t k, double radius, int32_t answered) {
    Question question = {{0}, radius, k, mesh->team.rank, answered};
    for (int c = 0; c < mesh->dimension; c++) question.point[c] = coordinates[k * mesh->dimension + c];
    return question;
}

static int32_t look_in_own_part(isopar_mpi_points *points, const double *coordinates) {
    const isopar_mpi_mesh *mesh = points->mesh;
    const int64_t count = points->asked.count;
    int64_t *elements = points->asked.elements;
    if (has_elements(mesh)) {
        return isopar_locate_in_part(&mesh->part, mesh->locator, count, coordinates, &mesh->options, elements,
                                     points->asked.xi, points->asked.claims);
    }
    for (int64_t k = 0; k < count; k++) {
        elements[k] = ISOPAR_NO_ELEMENT;
        points->asked.claims[k] = HUGE_VAL;
        for (int64_t at = k * mesh->dimension; at < (k + 1) * mesh->dimension; at++) {
            /* By its bits, since a test of a signalling NaN may trap. */
            if ((bits_of(coordinates[at]) & INT64_MAX) >= bits_of(HUGE_VAL)) elements[k] = ISOPAR_BAD_POINT;
            points->asked.xi[at] = 0;
        }
    }
    return ISOPAR_OK;
}

static int32_t look_in_other_parts(isopar_mpi_points *points, const double *coordinates) {
    const isopar_mpi_mesh *mesh = points->mesh;
    Mail questions = {.size = sizeof(Question)};
    int32_t status = ISOPAR_OK;
    for (int64_t k = 0; k < points->asked.count; k++) {
        const int64_t element = points->asked.elements[k];
        points->asked.ranks[k] = mesh->team.rank;
        points->asked.ids[k] = own_id(mesh, element);
        if (element == ISOPAR_BAD_POINT || points->asked.claims[k] < 0) continue;
        const Question question = question_on(mesh, coordinates, k, 0, mesh->team.rank);
        status = post(status, &questions, NO_RANK, &question);
    }
    return consult(points, status, &(Round){.audience = TO_ALL}, &questions);
}

/* `reach` is the greatest `max_distance` of any rank. */
static int32_t look_for_closest(isopar_mpi_points *points, const double *coordinates, double max_distance, double reach) {
    const isopar_mpi_mesh *mesh = points->mesh;
    const Tree *index = &mesh->directory.index;
    Round round = {TO_NEAREST, true, reach, max_distance, 0};
    for (int c = 0; c < 3 && index->count > 0; c++) {
        round.half_side = greater(round.half_side, 0.5 * index->nodes[0].high[c] - 0.5 * index->nodes[0].low[c]);
    }
    Mail first = {.size = sizeof(Question)}, second = first;
    int32_t status = ISOPAR_OK;
    for (int64_t k = 0; k < points->asked.count && max_distance > 0; k++) {
        if (points->asked.elements[k] != ISOPAR_NO_ELEMENT) continue;
        const Question question = question_on(mesh, coordinates, k, max_distance, NO_RANK);
        status = post(status, &first, NO_RANK, &question);
        if (mesh->team.size > 1) status = post(status, &second, NO_RANK, &question);
    }
    status = consult(points, status, &round, &first);
    for (int64_t k = 0; k < second.count && status == ISOPAR_OK; k++) {
        Question *question = (Question *)second.items + k;
        const double distance = points->asked.claims[question->index];
        if (distance < DBL_MAX / 2) question->radius = lesser(max_distance, distance + tie_at(&round, distance));
        question->answered = rank_of(points, question->index);
    }
    round.audience = TO_ALL;
    return consult(points, status, &round, &second);
}

int32_t isopar_mpi_locate(isopar_mpi_mesh *mesh, int64_t count, const double *coordinates, double max_distance,
                          isopar_mpi_points **out) {
    if (out) *out = NULL;
    if (!mesh) return ISOPAR_ERROR_NULL_POINTER;
    const bool is_alone = mesh->team.size == 1;
    const bool is_distance = !isnan(max_distance) && max_distance >= 0;
    int32_t status = unless(out && (coordinates || count <= 0), ISOPAR_ERROR_NULL_POINTER);
    status = either(status, unless(count >= 0 && is_distance, ISOPAR_ERROR_BAD_ARGUMENT));
    status = either(status, unless(mesh->is_fitted, ISOPAR_ERROR_NOT_BUILT));
    isopar_mpi_points *points = allocate(&status, 1, sizeof *points);
    if (points) {
        *points = (isopar_mpi_points){.mesh = mesh, .asked.count = count, .had_gradients = true};
        mesh->users++;
        points->asked.elements = allocate(&status, count, sizeof(int64_t));
        points->asked.xi = allocate(&status, count, (size_t)mesh->dimension * sizeof(double));
        points->asked.claims = allocate(&status, count, sizeof(double));
        if (!is_alone) points->asked.ranks = allocate(&status, count, sizeof(int32_t));
        if (!is_alone) points->asked.ids = allocate(&status, count, sizeof(int64_t));
    }
    if (status == ISOPAR_OK) status = look_in_own_part(points, coordinates);
    Span reach = span_of(bits_of(max_distance));
    status = agree_on(&mesh->team, status, &reach, 1);
    if (status == ISOPAR_OK && !is_alone) status = look_in_other_parts(points, coordinates);
    if (status == ISOPAR_OK && reach.greatest > 0) {
        status = look_for_closest(points, coordinates, max_distance, double_of(reach.greatest));
    }
    if (status == ISOPAR_OK && !is_alone) status = make_route(points, status);
    if (status == ISOPAR_OK) *out = points;
    else isopar_mpi_free_points(points);
    return status;
}
