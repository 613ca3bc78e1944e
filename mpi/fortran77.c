/* The subroutines of Fortran 77, which the header lists. It is included once for each INTEGER, with NAMED giving the
 * names their ending. */

#ifndef MESH_PARAMETERS
#define MESH_PARAMETERS                                                                                                \
    const INTEGER *layout, const double *reals, const void *x, const void *y, const void *z, const void *u,            \
        const void *v, const void *w, const INTEGER *numbers, const INTEGER *offsets, const INTEGER *kinds, double *work
#define MESH_ARGUMENTS layout, reals, x, y, z, u, v, w, numbers, offsets, kinds, work
#define FIELD_PARAMETERS                                                                                               \
    const INTEGER *has_space, const INTEGER *space, const INTEGER *space_numbers, const INTEGER *space_offsets,        \
        const INTEGER *space_kinds, void *stored, const INTEGER *components, const INTEGER *type,                      \
        const INTEGER *node_stride, const INTEGER *component_stride
#define FIELD_ARGUMENTS                                                                                                \
    has_space, space, space_numbers, space_offsets, space_kinds, stored, components, type, node_stride, component_stride

/* A mesh as C describes it. The table is to be freed. */
typedef struct {
    isopar_mesh mesh;
    isopar_options options;
    int32_t *table;
} Described;

static void *pointer_of(const int64_t *handle) { return (void *)(intptr_t)*handle; }
#endif

/* As the library writes it: integers of the wrong width may be the narrower kind. */
static void NAMED(write_status)(INTEGER *out, int32_t status) {
    if (status == ISOPAR_ERROR_INTEGER_WIDTH) memcpy(out, &status, sizeof status);
    else *out = status;
}

static int32_t NAMED(describe)(MESH_PARAMETERS, Described *out) {
    *out = (Described){0};
    INTEGER outcome = 0;
    NAMED(isopar_mesh_describe)(MESH_ARGUMENTS, &out->mesh, &out->options, &outcome);
    int32_t status;
    memcpy(&status, &outcome, sizeof status);
    if (status != ISOPAR_ERROR_INTEGER_WIDTH) status = (int32_t)outcome;
    if (status != ISOPAR_OK || out->mesh.node_table_length == 0) return status;
    out->mesh.node_table = out->table = allocate(&status, out->mesh.node_table_length, sizeof(int32_t));
    for (int64_t k = 0; k < out->mesh.node_table_length && status == ISOPAR_OK; k++) {
        out->table[k] = (int32_t)layout[ISOPAR_LAYOUT_LENGTH + k];
        status = unless(out->table[k] == layout[ISOPAR_LAYOUT_LENGTH + k], ISOPAR_ERROR_BAD_MESH);
    }
    return status;
}

static int32_t NAMED(describe_field)(FIELD_PARAMETERS, isopar_field *field, Described *own_space) {
    static const double NO_REALS[ISOPAR_REALS_LENGTH];
    *field = (isopar_field){stored, (int32_t)*components, (int32_t)*type, *node_stride, *component_stride, NULL, {0}};
    *own_space = (Described){0};
    if (field->components != *components || field->type != *type) return ISOPAR_ERROR_INTEGER_WIDTH;
    if (*has_space == 0) return ISOPAR_OK;
    field->space = &own_space->mesh;
    return NAMED(describe)(space, NO_REALS, NULL, NULL, NULL, NULL, NULL, NULL, space_numbers, space_offsets, space_kinds,
                           NULL, own_space);
}

void NAMED(isopar_mpi_create)(const INTEGER *comm, MESH_PARAMETERS, const INTEGER *has_ids, const INTEGER *ids,
                              int64_t *handle, INTEGER *out) {
    Described part;
    int32_t status = NAMED(describe)(MESH_ARGUMENTS, &part);
    int64_t *wide_ids = NULL;
    if (status == ISOPAR_OK && *has_ids != 0 && part.mesh.element_count > 0) {
        part.mesh.element_ids = wide_ids = allocate(&status, part.mesh.element_count, sizeof(int64_t));
        for (int64_t k = 0; k < part.mesh.element_count && wide_ids; k++) wide_ids[k] = ids[k];
    }
    isopar_mpi_mesh *mesh;
    NAMED(write_status)(out, create(comm_of((MPI_Fint)*comm), status, &part.mesh, &part.options, 1, &mesh));
    *handle = (intptr_t)mesh;
    free(wide_ids);
    free(part.table);
}

void NAMED(isopar_mpi_refit)(const int64_t *handle, MESH_PARAMETERS, INTEGER *out) {
    Described part;
    const int32_t status = NAMED(describe)(MESH_ARGUMENTS, &part);
    NAMED(write_status)(out, refit_to(pointer_of(handle), status, &part.mesh));
    free(part.table);
}

void NAMED(isopar_mpi_locate)(const int64_t *handle, const INTEGER *count, const double *coordinates,
                              const double *max_distance, int64_t *located, INTEGER *out) {
    isopar_mpi_points *points;
    *out = isopar_mpi_locate(pointer_of(handle), *count, coordinates, *max_distance, &points);
    *located = (intptr_t)points;
}

void NAMED(isopar_mpi_places)(const int64_t *located, INTEGER *ranks, INTEGER *ids, double *xi, double *distances, INTEGER *out) {
    const isopar_mpi_points *points = pointer_of(located);
    int32_t status = isopar_mpi_places(points, NULL, NULL, xi, distances);
    for (int64_t k = 0; status == ISOPAR_OK && k < points->asked.count; k++) {
        ranks[k] = rank_of(points, k);
        ids[k] = (INTEGER)id_of(points, k);
        status = unless(ids[k] == id_of(points, k), ISOPAR_ERROR_OVERFLOW);
    }
    *out = status;
}

void NAMED(isopar_mpi_sample)(const int64_t *located, FIELD_PARAMETERS, double *values, const INTEGER *has_gradients,
                              double *gradients, INTEGER *out) {
    isopar_field field;
    Described own_space;
    const int32_t status = NAMED(describe_field)(FIELD_ARGUMENTS, &field, &own_space);
    NAMED(write_status)(out, sample(pointer_of(located), status, &field, values, *has_gradients != 0 ? gradients : NULL));
    free(own_space.table);
}

void NAMED(isopar_mpi_deposit)(const int64_t *located, FIELD_PARAMETERS, const double *values, INTEGER *out) {
    isopar_field field;
    Described own_space;
    const int32_t status = NAMED(describe_field)(FIELD_ARGUMENTS, &field, &own_space);
    NAMED(write_status)(out, deposit(pointer_of(located), status, &field, values));
    free(own_space.table);
}

void NAMED(isopar_mpi_held_count)(const int64_t *located, INTEGER *count, INTEGER *out) {
    int64_t held = 0;
    const int32_t status = isopar_mpi_held_count(pointer_of(located), &held);
    *count = (INTEGER)held;
    *out = either(status, unless(*count == held, ISOPAR_ERROR_OVERFLOW));
}

void NAMED(isopar_mpi_held)(const int64_t *located, INTEGER *ranks, INTEGER *elements, double *xi, INTEGER *out) {
    isopar_mpi_points *points = pointer_of(located);
    *out = isopar_mpi_held(points, NULL, NULL, xi);
    for (int64_t k = 0, place = 0; *out == ISOPAR_OK && k < points->route.in.run_count; k++) {
        for (int left = points->route.in.runs[k].count; left > 0; left--, place++) {
            ranks[place] = points->route.in.runs[k].rank;
            elements[place] = (INTEGER)(points->held.elements[place] + 1);
        }
    }
}

void NAMED(isopar_mpi_send)(const int64_t *located, const INTEGER *bytes, const void *asked, void *held, INTEGER *out) {
    *out = isopar_mpi_send(pointer_of(located), (size_t)*bytes, asked, held);
}

void NAMED(isopar_mpi_reply)(const int64_t *located, const INTEGER *bytes, const void *held, void *asked, INTEGER *out) {
    *out = isopar_mpi_reply(pointer_of(located), (size_t)*bytes, held, asked);
}

void NAMED(isopar_mpi_free_points)(int64_t *located) {
    isopar_mpi_free_points(pointer_of(located));
    *located = 0;
}

void NAMED(isopar_mpi_free_mesh)(int64_t *handle) {
    isopar_mpi_free_mesh(pointer_of(handle));
    *handle = 0;
}
