/* A rank's part of the mesh, with its locator and its share of the directory. */

struct isopar_mpi_mesh {
    Team team;
    /* Its `element_ids` and `node_table`, and the options' workspace, are ours. */
    isopar_mesh part;
    isopar_options options;
    int dimension;
    void *locator;
    size_t locator_bytes;
    Directory directory;
    /* Whether the locator and the directory are whole, on all ranks. */
    bool is_fitted;
    /* The caller, until it frees the mesh, and each set of points. */
    int64_t users;
};

/* So many elements or points go to the library at once, in arrays on the stack. */
enum { BATCH = 128 };

/* A part with no elements is never shown to the library, so it needs no kind and no arrays. */
static bool has_elements(const isopar_mpi_mesh *mesh) { return mesh->part.element_count != 0; }

/* The id of an element of this rank's part. What stands for no element is its own id. */
static int64_t own_id(const isopar_mpi_mesh *mesh, int64_t element) {
    return element < 0 ? element : mesh->part.element_ids[element];
}

/* 0 if the description does not say. */
static int dimension_of(const isopar_mesh *part) {
    int32_t nodes, dimension = 0;
    if (part->dimension != 0 || part->kinds) return part->dimension != 0 ? part->dimension : 3;
    return isopar_kind_info(part->kind, &nodes, &dimension) == ISOPAR_OK ? dimension : 0;
}

static int32_t post_boxes(const isopar_mpi_mesh *mesh, int32_t status, Mail *boxes) {
    const int dimension = mesh->dimension;
    for (int64_t first = 0, left; (left = mesh->part.element_count - first) > 0 && status == ISOPAR_OK; first += BATCH) {
        const int64_t count = left < BATCH ? left : BATCH;
        double corners[BATCH * 6];
        status = isopar_element_boxes(&mesh->part, first, count, &mesh->options, corners);
        for (int64_t k = 0; k < count && status == ISOPAR_OK; k++) {
            Box box = {.rank = mesh->team.rank};
            copy(box.low, corners + 2 * k * dimension, dimension, sizeof(double));
            copy(box.high, corners + (2 * k + 1) * dimension, dimension, sizeof(double));
            if (box.low[0] <= box.high[0]) status = post(status, boxes, NO_RANK, &box);
        }
    }
    return status;
}

/* Makes the locator and the directory follow the mesh. The status is agreed. */
static int32_t fit(isopar_mpi_mesh *mesh, int32_t status) {
    if (status == ISOPAR_OK && has_elements(mesh)) {
        status = mesh->is_fitted ? isopar_locator_refit(&mesh->part, mesh->locator)
                                 : isopar_locator_build(&mesh->part, mesh->locator, mesh->locator_bytes);
    }
    if (mesh->team.size > 1) {
        Mail boxes = {.size = sizeof(Box)};
        status = post_boxes(mesh, status, &boxes);
        status = build_directory(&mesh->team, status, &boxes, &mesh->directory);
    }
    mesh->is_fitted = status == ISOPAR_OK;
    return status;
}

/* Checks a part and the options, and takes copies. Without ids, the part's first element has `first_id`. */
static int32_t adopt(isopar_mpi_mesh *mesh, const isopar_mesh *part, const isopar_options *options, int64_t first_id) {
    if (options) mesh->options = *options;
    mesh->options.workspace = NULL;
    mesh->options.workspace_bytes = 0;
    if (part->element_count == 0) return ISOPAR_OK;
    int32_t status = isopar_locator_size(part, &mesh->locator_bytes);
    status = either(status, isopar_mesh_workspace_size(part, &mesh->options.workspace_bytes));
    status = either(status, isopar_element_boxes(part, 0, 0, &mesh->options, NULL));
    const int64_t table_length = part->node_table ? part->node_table_length : 0;
    int64_t *ids = allocate(&status, part->element_count, sizeof(int64_t));
    int32_t *table = part->node_table ? allocate(&status, table_length, sizeof(int32_t)) : NULL;
    mesh->part = *part;
    mesh->part.element_ids = ids;
    mesh->part.node_table = table;
    mesh->locator = allocate(&status, 1, mesh->locator_bytes);
    mesh->options.workspace = allocate(&status, 1, mesh->options.workspace_bytes);
    if (status == ISOPAR_OK) copy(table, part->node_table, table_length, sizeof(int32_t));
    for (int64_t k = 0; k < part->element_count && status == ISOPAR_OK; k++) {
        ids[k] = part->element_ids ? part->element_ids[k] : first_id + k;
        status = unless(ids[k] >= 0, ISOPAR_ERROR_BAD_MESH);
    }
    return status;
}

/* Settles what must be the same on all ranks. The status is agreed, and the pointers may be null if it is an error. */
static int32_t agree_on_settings(const Team *team, int32_t status, isopar_mpi_mesh *mesh, const isopar_mesh *part) {
    static const int32_t WIDEST_LAST[] = {ISOPAR_SIMD_PORTABLE, ISOPAR_SIMD_NEON, ISOPAR_SIMD_AVX2, ISOPAR_SIMD_AVX512};
    enum { DIMENSION, STATED_DIMENSION, HAS_IDS, TOLERANCE, SIMD, IS_AVAILABLE, SPANS = IS_AVAILABLE + 4 };
    Span spans[SPANS];
    for (int k = 0; k < SPANS; k++) spans[k] = no_span();
    if (status == ISOPAR_OK) {
        const int dimension = dimension_of(part);
        if (dimension == 2 || dimension == 3) spans[has_elements(mesh) ? DIMENSION : STATED_DIMENSION] = span_of(dimension);
        if (has_elements(mesh)) spans[HAS_IDS] = span_of(part->element_ids != NULL);
        spans[TOLERANCE] = span_of(bits_of(mesh->options.inside_tolerance));
        spans[SIMD] = span_of(mesh->options.simd);
        for (int k = 0; k < 4; k++) {
            int32_t is_available = 0;
            isopar_simd_is_available(WIDEST_LAST[k], &is_available);
            spans[IS_AVAILABLE + k] = span_of(is_available);
        }
    }
    status = agree_on(team, status, spans, SPANS);
    status = either(status, unless(!differs(spans[DIMENSION]) && !differs(spans[HAS_IDS]), ISOPAR_ERROR_BAD_MESH));
    status = either(status, unless(!differs(spans[TOLERANCE]) && !differs(spans[SIMD]), ISOPAR_ERROR_BAD_ARGUMENT));
    if (status != ISOPAR_OK) return status;
    mesh->dimension = spans[spans[DIMENSION].greatest > 0 ? DIMENSION : STATED_DIMENSION].least == 2 ? 2 : 3;
    for (int k = 0; k < 4 && spans[SIMD].least == ISOPAR_SIMD_WIDEST; k++) {
        if (spans[IS_AVAILABLE + k].least) mesh->options.simd = WIDEST_LAST[k];
    }
    return ISOPAR_OK;
}

/* Without ids, the first element of all has `id_base`. */
static int32_t create(MPI_Comm comm, int32_t status, const isopar_mesh *part, const isopar_options *options, int id_base,
                      isopar_mpi_mesh **out) {
    if (out) *out = NULL;
    Team team;
    const int32_t joined = join_team(comm, &team);
    if (joined != ISOPAR_OK) return joined;
    status = either(status, unless(part && out, ISOPAR_ERROR_NULL_POINTER));
    /* A count that the library will refuse must not overflow the sum first. */
    int64_t own = status == ISOPAR_OK && part->element_count == (int32_t)part->element_count ? part->element_count : 0, sum = 0;
    status = either(status, checked(MPI_Scan(&own, &sum, 1, MPI_INT64_T, MPI_SUM, team.comm)));
    team.tallies = allocate(&status, team.size, 2 * sizeof(int64_t));
    isopar_mpi_mesh *mesh = allocate(&status, 1, sizeof *mesh);
    if (mesh) {
        *mesh = (isopar_mpi_mesh){.team = team, .users = 1};
        status = adopt(mesh, part, options, id_base + sum - own);
    }
    status = agree_on_settings(&team, status, mesh, part);
    if (status == ISOPAR_OK) status = fit(mesh, status);
    if (status == ISOPAR_OK) *out = mesh;
    else if (mesh) isopar_mpi_free_mesh(mesh);
    else leave_team(&team);
    return status;
}

int32_t isopar_mpi_create(MPI_Comm comm, const isopar_mesh *mesh, const isopar_options *options, isopar_mpi_mesh **out) {
    return create(comm, ISOPAR_OK, mesh, options, 0, out);
}

/* Converting a handle before MPI has begun would abort. */
static MPI_Comm comm_of(MPI_Fint handle) { return is_running() ? MPI_Comm_f2c(handle) : MPI_COMM_NULL; }

int32_t isopar_mpi_create_fortran(MPI_Fint comm, const isopar_mesh *mesh, const isopar_options *options,
                                  isopar_mpi_mesh **out) {
    return isopar_mpi_create(comm_of(comm), mesh, options, out);
}

int32_t isopar_mpi_refit(isopar_mpi_mesh *mesh) { return mesh ? fit(mesh, ISOPAR_OK) : ISOPAR_ERROR_NULL_POINTER; }

static int32_t refit_to(isopar_mpi_mesh *mesh, int32_t status, const isopar_mesh *moved) {
    if (!mesh) return ISOPAR_ERROR_NULL_POINTER;
    status = either(status, unless(moved, ISOPAR_ERROR_NULL_POINTER));
    if (status == ISOPAR_OK && (has_elements(mesh) || moved->element_count != 0)) {
        isopar_mesh part = *moved;
        part.element_ids = mesh->part.element_ids;
        part.node_table = mesh->part.node_table;
        part.node_table_length = mesh->part.node_table_length;
        const bool is_alike = part.element_count == mesh->part.element_count && part.node_count == mesh->part.node_count;
        status = unless(is_alike && dimension_of(&part) == mesh->dimension, ISOPAR_ERROR_BAD_MESH);
        if (status == ISOPAR_OK) status = isopar_element_boxes(&part, 0, 0, &mesh->options, NULL);
        if (status == ISOPAR_OK) mesh->part = part;
    }
    return fit(mesh, status);
}

int32_t isopar_mpi_refit_to(isopar_mpi_mesh *mesh, const isopar_mesh *moved) { return refit_to(mesh, ISOPAR_OK, moved); }

void isopar_mpi_free_mesh(isopar_mpi_mesh *mesh) {
    if (!mesh || --mesh->users > 0) return;
    free((void *)mesh->part.element_ids);
    free((void *)mesh->part.node_table);
    free(mesh->options.workspace);
    free(mesh->locator);
    free(mesh->directory.index.nodes);
    free(mesh->directory.page.nodes);
    leave_team(&mesh->team);
    free(mesh);
}
