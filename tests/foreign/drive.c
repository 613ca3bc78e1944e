/* The body of the fuzz target. A memory checker catches what the assertions here cannot. */
#include "drive.h"

#include "isopar.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), abort()))

static const uint8_t *input, *end;
enum { MOST_VALUES = 3 * 125, POINTS = 5 };

static void *blocks[64];
static int block_count;

static uint64_t state;

/* Past its end the input goes on as noise that it seeds, so that even a short one describes a whole mesh. */
static unsigned byte(void) {
    if (input == end) return (state = state * 6364136223846793005 + 1442695040888963407) >> 56;
    state = state * 257 + *input;
    return *input++;
}

static void *block(size_t bytes) { return blocks[block_count++] = memset(malloc(bytes + !bytes), 0, bytes); }

/* Usually `usual`, and sometimes anything. */
static int64_t integer(int64_t usual) {
    static const int64_t odd[8] = {-1, 0, 1, 3, 1000, INT32_MAX, INT64_MAX, INT64_MIN};
    const unsigned choice = byte();
    return choice < 248 ? usual : odd[choice % 8];
}

/* `usual` disturbed by an amount that `mood` decides, or any bits at all. */
static double real(double usual, unsigned mood) {
    static const double odd[8] = {NAN, INFINITY, 1e308, -1e308, 5e-324, 1e-300, 0, 1e120};
    const unsigned choice = byte();
    double any;
    switch (mood % 8) {
    case 0: return usual;
    case 1: return usual + (choice < 200 ? 0 : (double)(choice % 5) - 2) / 2;
    case 2: return usual + (choice - 128.0) / 150;
    case 3: return usual + (choice - 128.0) * 1e-17;
    case 4: return choice < 250 ? usual : odd[byte() % 8];
    case 5: return ldexp(usual + choice / 999.0, (int)(mood / 8) * 67 - 1070);
    case 6:
        for (size_t k = 0; k < sizeof any; k++) ((uint8_t *)&any)[k] = (uint8_t)byte();
        return any;
    default: return usual + (choice - 128.0) / 999;
    }
}

static double *reals(const double *usual, size_t count) {
    double *values = block(count * sizeof *values);
    const unsigned mood = byte();
    for (size_t k = 0; k < count; k++) values[k] = real(usual ? usual[k] : 0.25, mood);
    return values;
}

static int32_t any_kind(void) {
    static const int32_t kinds[16] = {5, 9, 10, 12, 13, 14, 22, 23, 24, 25, 26, 27, 28, 29, 32, 126};
    const unsigned choice = byte();
    int32_t kind = kinds[choice % 16];
    /* It leaves the kind alone where the shape has no such order or spacing. */
    if (choice >= 224) isopar_lagrange_kind(kinds[choice % 5], 3 + byte() % 2, choice % 3 == 0, &kind);
    return kind;
}

static isopar_options any_options(void) {
    isopar_options options = {0};
    int32_t available = 0;
    double *tolerances[4] = {&options.zero_band, &options.tolerance, &options.inside_tolerance, &options.step_tolerance};
    if (byte() > 128) *tolerances[byte() % 4] = real(0.01, byte());
    options.budget = byte() > 250 ? -1 : 1 + 8 * (int32_t)byte();
    options.simd = (int32_t)integer(byte() % 5);
    isopar_simd_is_available(options.simd, &available);
    if (!available && byte() < 240) options.simd = ISOPAR_SIMD_WIDEST;
    return options;
}

/* Usually just enough for the kind, at any alignment and with any contents. Its searches are kept short. */
static void add_workspace(isopar_options *options, int32_t kind) {
    size_t bytes;
    REQUIRE(isopar_workspace_size(kind, &bytes) == ISOPAR_OK);
    if (bytes == 0) return;
    const unsigned choice = byte();
    options->workspace_bytes = choice < 240 ? bytes : bytes / 256 * byte();
    options->workspace = memset((char *)block(options->workspace_bytes + choice % 8) + choice % 8, choice, options->workspace_bytes);
    if (options->budget > 0) options->budget = 1 + options->budget % 40;
}

static void drive_element(isopar_options *options) {
    const int32_t kind = any_kind();
    add_workspace(options, kind);
    int32_t n, d, answer;
    double reference[MOST_VALUES], value;
    REQUIRE(isopar_kind_info(kind, &n, &d) == ISOPAR_OK && isopar_reference_nodes(kind, reference) == ISOPAR_OK);
    const double *nodes = reals(reference, n * d), *points = reals(NULL, 3 * d);
    float *singles = block(n * d * sizeof *singles);
    for (int k = 0; k < n * d; k++) singles[k] = (float)nodes[k];
    union {
        isopar_validity_f32 validity;
        isopar_location_f32 location;
        isopar_location locations[3];
        isopar_roots roots;
        isopar_closest closest;
        isopar_diagnosis diagnosis;
        isopar_series series;
        isopar_distortion distortion;
        isopar_subtetrahedra subtetrahedra;
        isopar_tet_measures shape;
        isopar_level levels[3];
        isopar_semirectangle semirectangle;
        isopar_assumptions assumptions;
        isopar_overspill overspill;
        double values[96];
    } out;
    isopar_validity validity;
    isopar_bounds bounds;
    switch (byte() % 8) {
    case 0:
        if (isopar_check(kind, nodes, options, &validity) != ISOPAR_OK) break;
        if (isopar_det_bounds(kind, nodes, options, &bounds) != ISOPAR_OK) {
            REQUIRE(validity.verdict == ISOPAR_BAD_INPUT);
            break;
        }
        REQUIRE(bounds.min_lower <= bounds.min_upper && bounds.max_lower <= bounds.max_upper);
        REQUIRE(validity.verdict != ISOPAR_VALID || bounds.min_upper > 0);
        REQUIRE(validity.verdict != ISOPAR_TANGLED || (validity.det_j < 0 && bounds.min_lower < 0 && bounds.max_upper > 0));
        break;
    case 1:
        /* A node is never outside. */
        if (isopar_invert(kind, nodes, nodes + byte() % n * d, options, out.locations) == ISOPAR_OK) REQUIRE(out.locations->place != ISOPAR_OUTSIDE);
        isopar_invert_many(kind, nodes, 3, points, options, out.locations);
        break;
    case 2:
        isopar_check_f32(kind, singles, NULL, &out.validity);
        if (isopar_invert_f32(kind, singles, singles + byte() % n * d, NULL, &out.location) == ISOPAR_OK) REQUIRE(out.location.place != ISOPAR_OUTSIDE);
        isopar_scaled_jacobian_f32(kind, singles, (float *)out.values);
        break;
    case 3:
        if (isopar_preimages(kind, nodes, points, options, &out.roots) == ISOPAR_OK) REQUIRE(out.roots.count <= 8);
        break;
    case 4:
        if (isopar_closest_point(kind, d, nodes, points, options, &out.closest) == ISOPAR_OK) REQUIRE(out.closest.distance >= 0);
        break;
    case 5:
        value = 0;
        isopar_safe_step(kind, nodes, reals(NULL, n * d), options, &value);
        REQUIRE(value >= 0 && value <= 1);
        break;
    case 6:
        if (isopar_measure(kind, nodes, byte() % 19, options, &value) == ISOPAR_OK) REQUIRE(!isnan(value));
        isopar_diagnose(kind, nodes, options, &out.diagnosis);
        isopar_map(kind, nodes, points, out.values), isopar_jacobian(kind, nodes, points, out.values);
        isopar_shape_functions(kind, points, block(n * sizeof value), block(n * d * sizeof value));
        break;
    default:
        isopar_is_proved_bijective(kind, nodes, options, &answer);
        if (n * d >= 24) {
            isopar_hex_inverse_series(nodes, points, byte() % 34, &out.series), isopar_hex_distortion(nodes, &out.distortion);
            isopar_hex_subtetrahedra(nodes, &out.subtetrahedra), isopar_hex_det_polynomial(nodes, out.values);
        } else if (n * d >= 16) {
            isopar_quad_perturbation_bound(nodes, &value), isopar_quad_semirectangle(nodes, &out.semirectangle);
            isopar_quad_assumptions(nodes, &out.assumptions), isopar_quad_overspill(nodes, &out.overspill);
        } else if (n * d >= 12) {
            if (isopar_tet_shape(nodes, &out.shape) == ISOPAR_OK) REQUIRE(out.shape.sigma_min > 0 && out.shape.sigma_min < 1.5);
            isopar_tet_refine(nodes, byte() % 3, out.values), isopar_tet_refinement_levels(nodes, 2, byte() % 17, 2, out.levels);
        }
    }
}

static void store_integer(void *values, int32_t type, int64_t index, int64_t value) {
    if (type == ISOPAR_INT64) ((int64_t *)values)[index] = value;
    else if (type == ISOPAR_UINT8) ((uint8_t *)values)[index] = (uint8_t)value;
    else ((int32_t *)values)[index] = (int32_t)value;
}

static void *integers(int32_t type, int64_t count) { return block(count * (type == ISOPAR_INT64 ? 8 : type == ISOPAR_UINT8 ? 1 : 4)); }

/* A field that repeats the reference element, so that some elements are valid. */
static void any_field(const isopar_mesh *mesh, const void *axes[3], int64_t *stride) {
    const unsigned mood = byte(), separate = byte() > 200, d = mesh->dimension, width = separate ? 1 : d;
    int32_t n, own;
    double reference[MOST_VALUES];
    isopar_kind_info(mesh->kind, &n, &own), isopar_reference_nodes(mesh->kind, reference);
    *stride = width + byte() % 3;
    for (unsigned c = 0; c < 3; c++) {
        const size_t count = mesh->node_count ? (mesh->node_count - 1) * *stride + width : 0;
        void *values = c < (separate ? d : 1) ? block(count * (mesh->coord_type ? 4 : 8)) : NULL;
        for (size_t k = 0; values && k < count; k++) {
            const int axis = c + k % *stride;
            const double value = real(axis < own ? reference[k / *stride % n * own + axis] : 0, mood);
            if (mesh->coord_type) ((float *)values)[k] = (float)value;
            else ((double *)values)[k] = value;
        }
        axes[c] = values;
    }
}

static isopar_mesh any_mesh(void) {
    static const int32_t types[4] = {ISOPAR_INT32, ISOPAR_INT32, ISOPAR_INT64, ISOPAR_UINT8};
    isopar_mesh mesh = {.node_count = byte() % 64, .element_count = byte() % 40, .kind = any_kind()};
    const unsigned flags = byte(), more = byte();
    const void *axes[3];
    int32_t n, d;
    isopar_kind_info(mesh.kind, &n, &d);
    if (n > 27) mesh.node_count += n, mesh.element_count %= 10;
    else if (more > 240) mesh.element_count *= 12;
    mesh.reduce_collapsed = more & 1, mesh.check_shells = (more & 6) == 6;
    if ((more & 56) == 56) {
        int32_t *table = block((1 + n) * sizeof *table);
        for (int k = 0; k <= n; k++) table[k] = (int32_t)integer(k ? k % n : mesh.kind);
        mesh.node_table = table, mesh.node_table_length = 1 + n - (more > 250);
    }
    mesh.dimension = flags & 1 ? 3 : d, mesh.coord_type = byte() > 200, mesh.index_type = types[byte() % 4], mesh.kind_type = types[byte() % 4];
    mesh.index_base = (int32_t)integer(byte() % 2), mesh.offset_base = (int32_t)integer(0), mesh.node_order = (int32_t)integer(byte() < 128 ? 0 : byte() % 6);
    mesh.element_stride = integer(flags & 2 ? n + 1 : 0);
    mesh.connectivity_length = 1 + mesh.element_count * (n + 1) / (flags > 250 ? 2 : 1);
    if (flags & 12) {
        void *numbers = integers(mesh.index_type, mesh.connectivity_length);
        for (int64_t k = 0; k < mesh.connectivity_length; k++) store_integer(numbers, mesh.index_type, k, flags & 4 ? k % n + mesh.index_base : integer(byte() % 32));
        mesh.connectivity = numbers;
    }
    void *offsets = integers(mesh.index_type, mesh.element_count), *kinds = integers(mesh.kind_type, mesh.element_count);
    for (int64_t e = 0; e < mesh.element_count && flags & 48; e++) {
        store_integer(offsets, mesh.index_type, e, integer(e * n));
        store_integer(kinds, mesh.kind_type, e, integer(e % 2 ? mesh.kind : any_kind()));
    }
    mesh.offsets = flags & 16 ? offsets : NULL, mesh.kinds = flags & 32 ? kinds : NULL;
    any_field(&mesh, axes, &mesh.node_stride);
    mesh.coords = axes[0], mesh.coords_y = axes[1], mesh.coords_z = axes[2];
    if (flags & 64) {
        any_field(&mesh, axes, &mesh.displacement_stride);
        mesh.displacement = axes[0], mesh.displacement_y = axes[1], mesh.displacement_z = axes[2], mesh.displacement_scale = real(0.5, byte());
    }
    return mesh;
}

/* No element that was valid is spoiled, each outcome is true, and no fixed node moves. */
static void drive_untangler(const isopar_mesh *mesh, const isopar_options *options) {
    const int64_t elements = mesh->element_count, d = mesh->dimension;
    uint8_t *freedom = byte() < 100 ? NULL : block(mesh->node_count);
    int8_t *before = block(elements), *outcomes = block(elements), *after = block(elements);
    double *motion = block(mesh->node_count * d * sizeof *motion);
    isopar_untangling out;
    size_t bytes;
    for (int64_t k = 0; freedom && k < mesh->node_count; k++) freedom[k] = (uint8_t)integer(byte() % 4);
    if (isopar_check_mesh(mesh, 0, elements, options, before, NULL) != ISOPAR_OK || isopar_untangle_size(mesh, &bytes) != ISOPAR_OK) return;
    void *workspace = block(bytes);
    if (isopar_untangle(mesh, freedom, options, workspace, bytes, motion, &out) != ISOPAR_OK) return;
    REQUIRE(isopar_untangle_outcomes(mesh, workspace, outcomes) == ISOPAR_OK && out.bad_after <= out.bad_before);
    for (int64_t k = 0; k < mesh->node_count * d; k++) REQUIRE(motion[k] == 0 || (isfinite(motion[k]) && (!freedom || freedom[k / d] != ISOPAR_FIXED)));
    for (int64_t e = 0; e < elements; e++) REQUIRE(before[e] != ISOPAR_VALID || outcomes[e] == ISOPAR_VALID);
    if (mesh->displacement || mesh->coords_y || mesh->coord_type) return;
    isopar_mesh moved = *mesh;
    moved.displacement = motion, moved.displacement_scale = 1;
    REQUIRE(isopar_check_mesh(&moved, 0, elements, options, after, NULL) == ISOPAR_OK);
    for (int64_t e = 0; e < elements; e++) REQUIRE(outcomes[e] != ISOPAR_VALID || after[e] == ISOPAR_VALID || after[e] == ISOPAR_UNDECIDED);
}

/* Each witness names elements and nodes of the mesh, and each neighbour is one. */
static void drive_joins(const isopar_mesh *mesh, const isopar_options *options) {
    const int64_t elements = mesh->element_count, capacity = byte() % 8;
    isopar_join *joins = block(capacity * sizeof *joins);
    int64_t *neighbours = block(6 * elements * sizeof *neighbours);
    isopar_join_counts counts;
    size_t bytes;
    if (isopar_joins_size(mesh, &bytes) != ISOPAR_OK) return;
    void *workspace = block(bytes);
    if (isopar_find_joins(mesh, options, workspace, bytes, capacity, joins, &counts) != ISOPAR_OK) return;
    const int64_t found = counts.duplicates + counts.folds + counts.crowded_faces + counts.overlaps + counts.unmerged + counts.hanging;
    for (const isopar_join *join = joins; join < joins + (found < capacity ? found : capacity); join++)
        REQUIRE(join->elements[0] >= 0 && join->elements[0] < elements && join->elements[1] < elements && join->node < mesh->node_count);
    REQUIRE(isopar_match_faces(mesh, workspace, bytes, neighbours, block(6 * elements)) == ISOPAR_OK);
    for (int64_t k = 0; k < 6 * elements; k++) REQUIRE(neighbours[k] >= ISOPAR_NO_ELEMENT && neighbours[k] < elements);
}

/* The points may have any element, and the field any layout. Each array is just long enough. */
static void drive_fields(const isopar_mesh *mesh, const isopar_options *options, const int64_t found[POINTS], const double *xi) {
    const unsigned flags = byte(), components = 1 + flags % 5, spacing = 1 + (flags & 8) / 8;
    const int64_t nodes = mesh->node_count, capacity = byte();
    isopar_field field = {.components = components, .type = flags >> 4 & 1, .space = flags & 32 ? mesh : NULL};
    int64_t elements[POINTS], starts[POINTS + 1];
    double *values = block(POINTS * components * sizeof *values);
    for (int p = 0; p < POINTS; p++) elements[p] = integer(flags & 64 ? found[p] : byte() % 4);
    field.node_stride = flags & 128 ? spacing : spacing * components, field.component_stride = flags & 128 ? spacing * nodes : 1;
    const int64_t length = nodes ? (nodes - 1) * field.node_stride + (components - 1) * field.component_stride + 1 : 0;
    field.values = block(length * (field.type ? 4 : 8));
    if (isopar_sample(mesh, &field, POINTS, elements, xi, options, values, byte() % 2 ? NULL : block(POINTS * components * mesh->dimension * sizeof *xi)) == ISOPAR_OK)
        for (int p = 0; p < POINTS; p++) REQUIRE(elements[p] < 0 ? isnan(values[p * components]) : values[p * components] == 0);
    isopar_deposit(mesh, &field, POINTS, elements, xi, options, values);
    if (isopar_weights(mesh, field.space, POINTS, elements, xi, options, capacity, starts, block(8 * capacity), block(8 * capacity)) == ISOPAR_OK)
        REQUIRE(starts[0] == 0 && starts[POINTS] <= capacity);
}

/* A guess finds no point that has no element, nor loses one that has. */
static void drive_locator(const isopar_mesh *mesh, const isopar_options *options) {
    const int64_t d = mesh->dimension, capacity = byte() % 16;
    const double *points = reals(NULL, POINTS * d);
    double *xi = block(POINTS * d * sizeof *xi), values[POINTS];
    int64_t found[POINTS], again[POINTS], starts[POINTS + 1];
    isopar_closest closest[2];
    size_t bytes;
    REQUIRE(isopar_locator_size(mesh, &bytes) == ISOPAR_OK);
    void *workspace = block(bytes);
    REQUIRE(isopar_locator_build(mesh, workspace, bytes) == ISOPAR_OK);
    const int32_t located = isopar_locate(mesh, workspace, POINTS, points, options, found, xi);
    if (located == ISOPAR_ERROR_NO_WORKSPACE) return;
    REQUIRE(located == ISOPAR_OK && found[0] < mesh->element_count);
    REQUIRE(isopar_interpolate(mesh, POINTS, found, xi, 1, block(mesh->node_count * sizeof *xi), values) == ISOPAR_OK);
    drive_fields(mesh, options, found, xi);
    REQUIRE(isopar_locator_refit(mesh, workspace) == ISOPAR_OK);
    for (int p = 0; p < POINTS; p++) again[p] = integer(byte() % 4);
    if (isopar_relocate(mesh, workspace, POINTS, points, options, again, NULL) == ISOPAR_OK)
        for (int p = 0; p < POINTS; p++) REQUIRE(found[p] == ISOPAR_UNDECIDED_ELEMENT || (again[p] < 0) == (found[p] < 0));
    isopar_locate_in_part(mesh, workspace, 2, points, options, again, NULL, block(2 * sizeof *xi));
    isopar_element_boxes(mesh, integer(0), 1, options, block(2 * d * sizeof *xi));
    isopar_locate_all(mesh, workspace, 2, points, options, capacity, starts, block(8 * capacity), block(capacity * d * sizeof *xi));
    isopar_locate_closest(mesh, workspace, 2, points, real(1, byte()), options, found, closest);
}

static void drive_mesh(isopar_options *options) {
    const unsigned task = byte();
    const isopar_mesh mesh = any_mesh();
    add_workspace(options, mesh.kind);
    const int64_t elements = mesh.element_count, first = integer(0), count = integer(elements), d = mesh.dimension;
    isopar_options portable = *options;
    int8_t *verdicts = block(elements), *again = block(elements);
    size_t bytes;
    isopar_mesh_step step;
    isopar_refinement size;
    if (isopar_check_mesh(&mesh, first, count, options, verdicts, NULL) != ISOPAR_OK) return;
    portable.simd = ISOPAR_SIMD_PORTABLE;
    /* Of a workspace that is too short, a filter may need less than the search. */
    const int32_t status = isopar_check_mesh(&mesh, first, count, &portable, again, NULL);
    if (status == ISOPAR_ERROR_NO_WORKSPACE) return;
    REQUIRE(status == ISOPAR_OK && memcmp(verdicts, again, elements) == 0);
    if (task >= 232) {
        isopar_mesh in_regions = mesh;
        int32_t *regions = block(elements * sizeof *regions);
        for (int64_t e = 0; e < elements; e++) regions[e] = byte() % 3;
        in_regions.regions = task % 2 ? regions : NULL;
        options->max_evaluations = task % 3 ? 0 : integer(byte());
        if (elements <= 12) drive_untangler(&in_regions, options);
    } else if (task >= 200) {
        drive_joins(&mesh, options);
    } else if (task % 4 == 0) {
        if (isopar_safe_step_mesh(&mesh, first, count, reals(NULL, mesh.node_count * d), 0, options, &step) == ISOPAR_ERROR_NO_WORKSPACE) return;
        REQUIRE(step.step >= 0 && step.step <= 1);
    } else if (task % 4 == 1) {
        isopar_measure_mesh(&mesh, first, count, byte() % 19, options, block(elements * sizeof(double)), again);
    } else if (task % 4 == 2) {
        drive_locator(&mesh, options);
    } else if (isopar_refine_workspace(&mesh, &bytes) == ISOPAR_OK && isopar_refine_size(&mesh, block(bytes), bytes, &size) == ISOPAR_OK) {
        const int64_t room = size.node_count - (byte() > 200 && size.node_count > 0);
        isopar_refine_mesh(&mesh, 1 + byte() % 2, block(bytes), bytes, room, block(24 * room), size.element_count, integers(mesh.index_type, 4 * size.element_count), &size);
    }
}

void drive(const uint8_t *bytes, size_t length) {
    input = bytes, end = bytes + length, state = length;
    isopar_options options = any_options();
    if (byte() % 3 == 0) drive_mesh(&options);
    else drive_element(&options);
    while (block_count > 0) free(blocks[--block_count]);
}
