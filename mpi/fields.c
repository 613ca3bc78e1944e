/* Sampling and depositing, with one reduction and then one exchange.
 *
 * The reduction carries two statuses. An error of the call stops it on all ranks before anything is written. A *fault* is
 * that of single elements, which the library passes over: all ranks return it once the other points are done. */

/* A single rank needs no route, and the library can work in the caller's own arrays. */
static bool is_serial(const isopar_mpi_points *points) { return points->mesh->team.size == 1 && has_elements(points->mesh); }

static int32_t check_field(const isopar_mpi_points *points, int32_t status, const isopar_field *field, const double *values) {
    const isopar_mpi_mesh *mesh = points->mesh;
    status = either(status, unless(field && (values || points->asked.count == 0), ISOPAR_ERROR_NULL_POINTER));
    if (status != ISOPAR_OK) return status;
    if (field->components < 1) return ISOPAR_ERROR_BAD_ARGUMENT;
    if ((size_t)field->components > INT_MAX / (4 * sizeof(double))) return ISOPAR_ERROR_OVERFLOW;
    return has_elements(mesh) ? isopar_sample(&mesh->part, field, 0, NULL, NULL, &mesh->options, NULL, NULL) : ISOPAR_OK;
}

enum { COMPONENTS, FAULT, WANTS_GRADIENTS, HAS_GRADIENTS, FIELD_SPANS };

static int32_t agree_on_field(const isopar_mpi_points *points, int32_t status, int count, Span *spans) {
    status = agree_on(&points->mesh->team, status, spans, count);
    return either(status, unless(!differs(spans[COMPONENTS]), ISOPAR_ERROR_BAD_ARGUMENT));
}

/* Samples at the held points, and takes room to send that. It gives the fault. */
static int32_t sample_held(int32_t *status, isopar_mpi_points *points, const isopar_field *field, bool with_gradients) {
    if (*status != ISOPAR_OK) return ISOPAR_OK;
    const isopar_mpi_mesh *mesh = points->mesh;
    const size_t size = (size_t)field->components * sizeof(double), gradient_size = with_gradients ? size * (size_t)mesh->dimension : 0;
    reserve_out(status, points, size + gradient_size);
    const int64_t count = points->route.in.total;
    double *values = reserve(status, &points->values, count, size), *gradients = NULL;
    if (with_gradients) {
        gradients = reserve(status, &points->gradients, count, gradient_size);
        reserve(status, &points->in, count, size + gradient_size);
    }
    if (*status != ISOPAR_OK || count == 0) return ISOPAR_OK;
    return isopar_sample(&mesh->part, field, count, points->held.elements, points->held.xi, &mesh->options, values, gradients);
}

static void fill_lost(const isopar_mpi_points *points, int64_t width, double *values) {
    for (int64_t k = 0; k < points->asked.count && points->route.out.total < points->asked.count; k++) {
        for (int64_t c = 0; c < width && points->asked.elements[k] < 0; c++) values[k * width + c] = NAN;
    }
}

static int32_t return_samples(isopar_mpi_points *points, int64_t components, bool with_gradients, double *values, double *gradients) {
    const Route *route = &points->route;
    const int64_t slopes = with_gradients ? components * points->mesh->dimension : 0;
    const size_t size = (size_t)(components + slopes) * sizeof(double);
    double *sent = with_gradients ? points->in.memory : points->values.memory, *received = points->out.memory;
    for (int64_t k = 0; k < route->in.total && with_gradients; k++) {
        double *item = sent + k * (components + slopes);
        copy(item, (const double *)points->values.memory + k * components, components, sizeof(double));
        copy(item + components, (const double *)points->gradients.memory + k * slopes, slopes, sizeof(double));
    }
    const int32_t status = exchange(&points->mesh->team, route, BACK, size, sent, received);
    if (status != ISOPAR_OK || points->asked.count == 0) return status;
    unpack(route, (size_t)components * sizeof(double), size, received, values);
    fill_lost(points, components, values);
    if (gradients) {
        unpack(route, (size_t)slopes * sizeof(double), size, received + components, gradients);
        fill_lost(points, slopes, gradients);
    }
    return ISOPAR_OK;
}

static int32_t sample(isopar_mpi_points *points, int32_t status, const isopar_field *field, double *values, double *gradients) {
    if (!points) return ISOPAR_ERROR_NULL_POINTER;
    const isopar_mpi_mesh *mesh = points->mesh;
    const int64_t count = points->asked.count;
    if (status == ISOPAR_OK && is_serial(points)) {
        return isopar_sample(&mesh->part, field, count, points->asked.elements, points->asked.xi, &mesh->options, values, gradients);
    }
    status = check_field(points, status, field, values);
    /* A rank with no points may pass null only for want of an array, so it goes by the last call. */
    bool with_gradients = gradients || (count == 0 && !values && points->had_gradients);
    Span spans[FIELD_SPANS];
    for (int pass = 0; pass < 2; pass++) {
        spans[FAULT] = span_of(sample_held(&status, points, field, with_gradients));
        spans[COMPONENTS] = span_of(field ? field->components : 0);
        spans[WANTS_GRADIENTS] = span_of(gradients && count > 0);
        spans[HAS_GRADIENTS] = span_of(with_gradients);
        status = agree_on_field(points, status, FIELD_SPANS, spans);
        if (status != ISOPAR_OK) return status;
        with_gradients = spans[WANTS_GRADIENTS].greatest;
        if (!with_gradients || spans[HAS_GRADIENTS].least) break;
    }
    points->had_gradients = with_gradients;
    return either(return_samples(points, field->components, with_gradients, values, gradients), (int32_t)spans[FAULT].least);
}

int32_t isopar_mpi_sample(isopar_mpi_points *points, const isopar_field *field, double *values, double *gradients) {
    return sample(points, ISOPAR_OK, field, values, gradients);
}

static int32_t deposit(isopar_mpi_points *points, int32_t status, const isopar_field *field, const double *values) {
    if (!points) return ISOPAR_ERROR_NULL_POINTER;
    const isopar_mpi_mesh *mesh = points->mesh;
    if (status == ISOPAR_OK && is_serial(points)) {
        return isopar_deposit(&mesh->part, field, points->asked.count, points->asked.elements, points->asked.xi, &mesh->options, values);
    }
    status = check_field(points, status, field, values);
    const size_t size = status == ISOPAR_OK ? (size_t)field->components * sizeof(double) : 0;
    void *packed = reserve_out(&status, points, size), *received = reserve(&status, &points->in, points->route.in.total, size);
    Span spans[] = {[COMPONENTS] = span_of((int64_t)size), [FAULT] = span_of(ISOPAR_OK)};
    const int64_t held = points->route.in.total;
    if (status == ISOPAR_OK && held > 0) {
        /* The values come only after the reduction. Sampling one component meets the same faults. */
        isopar_field first = *field;
        first.components = 1;
        spans[FAULT] = span_of(
            isopar_sample(&mesh->part, &first, held, points->held.elements, points->held.xi, &mesh->options, received, NULL));
    }
    status = agree_on_field(points, status, FAULT + 1, spans);
    if (status != ISOPAR_OK) return status;
    pack(&points->route, size, values, packed);
    status = exchange(&mesh->team, &points->route, OUTWARD, size, packed, received);
    if (status != ISOPAR_OK) return status;
    if (held > 0) status = isopar_deposit(&mesh->part, field, held, points->held.elements, points->held.xi, &mesh->options, received);
    return either((int32_t)spans[FAULT].least, status);
}

int32_t isopar_mpi_deposit(isopar_mpi_points *points, const isopar_field *field, const double *values) {
    return deposit(points, ISOPAR_OK, field, values);
}
