/* Every kind and layout, dealt out at random, against one process that has the whole mesh. */
#include "parts.h"

#include <float.h>

enum { POINTS = 120, MOST_RANKS = 8 };

/* Ranks 2 and 4 have no elements, and ranks 1 and 4 no points. */
static int dealt(const Block *block, int64_t element) {
    const int drawn = (int)(ranks * noise(element, block->kind));
    return drawn == 2 || drawn == 4 ? 0 : drawn;
}

static int64_t count_on(int asker) { return asker == 1 || asker == 4 ? 0 : POINTS; }

/* Nodes, which many elements share; points in and round the mesh; and one that is not finite and one far away. */
static void make_points(const Block *block, const Part *whole, int asker, double *points) {
    const int dimension = whole->dimension;
    for (int k = 0; k < count_on(asker); k++) {
        double unit[3], point[3];
        for (int c = 0; c < 3; c++) unit[c] = 1.2 * noise(k + POINTS * asker, c) - 0.1;
        shape(block, block->layout == SHELLS ? 2 : dimension, unit, point);
        const double *node = whole->places + 3 * (int64_t)(whole->mesh.node_count * noise(k, asker));
        for (int c = 0; c < dimension; c++) points[k * dimension + c] = k % 2 ? node[c] * (1 + 1e-3 * (block->layout == DISPLACED_SINGLES)) : point[c];
        if (k < 2) points[k * dimension + 1] = k ? NAN : -DBL_MAX;
    }
}

typedef struct {
    int64_t elements[POINTS];
    double xi[3 * POINTS], values[2 * POINTS], gradients[6 * POINTS];
} Answers;

/* The whole mesh, and what one process needs for it. */
typedef struct {
    Part part;
    isopar_options options;
    void *locator;
} Whole;

static int64_t found_inside, found_elsewhere, found_outside;

static int have_same_bits(const double *a, const double *b, int64_t count) {
    for (int64_t k = 0; k < count; k++) {
        if (memcmp(a + k, b + k, sizeof *a) && !(isnan(a[k]) && isnan(b[k]))) return 0;
    }
    return 1;
}

static void places_and_samples_have_the_same_bits(const Whole *whole, const Part *part, isopar_mpi_points *located, const double *points) {
    const isopar_mesh *mesh = &whole->part.mesh;
    const int64_t count = count_on(rank), dimension = part->dimension;
    Answers expected, found;
    int32_t holders[POINTS];
    double distances[POINTS];
    OK(isopar_locate(mesh, whole->locator, count, points, &whole->options, expected.elements, expected.xi));
    OK(isopar_sample(mesh, &whole->part.field, count, expected.elements, expected.xi, NULL, expected.values, expected.gradients));
    OK(isopar_mpi_places(located, holders, found.elements, found.xi, distances));
    for (int64_t k = 0; k < count; k++) {
        const int64_t element = expected.elements[k];
        const Block block = {mesh->reduce_collapsed ? ISOPAR_WEDGE6 : mesh->kind, BY_ELEMENT, 0, 0, 0};
        CHECK(found.elements[k] == (element < 0 ? element : id_of_element(element)));
        CHECK(holders[k] == (element < 0 ? -1 : dealt(&block, element)));
        CHECK(element < 0 ? isinf(distances[k]) : distances[k] == 0 || (whole->options.inside_tolerance > 0 && distances[k] < 0.3));
        found_inside += distances[k] == 0, found_elsewhere += element >= 0 && holders[k] != rank;
        found_outside += element >= 0 && distances[k] > 0;
    }
    CHECK(have_same_bits(found.xi, expected.xi, dimension * count));
    /* With gradients on all ranks, on none, on rank 0 alone, and on all that have points. */
    for (int pass = 0; pass < 4; pass++) {
        const int wants = pass == 0 || (pass == 2 && rank == 0) || (pass == 3 && count > 0);
        memset(&found, 0, sizeof found);
        OK(isopar_mpi_sample(located, &part->field, count ? found.values : NULL, wants ? found.gradients : NULL));
        CHECK(have_same_bits(found.values, expected.values, 2 * count));
        CHECK(!wants || have_same_bits(found.gradients, expected.gradients, 2 * dimension * count));
    }
}

/* No node is shared, so the sums are those of one process that takes the ranks' points in turn. */
static void deposits_have_the_same_bits(const Block *block, const Whole *whole, const Part *part, isopar_mpi_points *located) {
    double points[3 * POINTS], loads[2 * POINTS];
    Answers places;
    for (int asker = 0; asker < ranks; asker++) {
        make_points(block, &whole->part, asker, points);
        for (int k = 0; k < 2 * POINTS; k++) loads[k] = noise(asker, k);
        OK(isopar_locate(&whole->part.mesh, whole->locator, count_on(asker), points, &whole->options, places.elements, places.xi));
        OK(isopar_deposit(&whole->part.mesh, &whole->part.field, count_on(asker), places.elements, places.xi, NULL, loads));
    }
    for (int k = 0; k < 2 * POINTS; k++) loads[k] = noise(rank, k);
    OK(isopar_mpi_deposit(located, &part->field, loads));
    const int64_t width = 2 * part->nodes;
    for (int64_t k = 0; k < part->mesh.element_count; k++) {
        const double *own = part->field.values, *all = whole->part.field.values;
        CHECK(have_same_bits(own + width * k, all + width * part->elements[k], width));
    }
}

/* Each point's place goes to its holder, who knows it too, and comes back with the holder's mark. */
static void bytes_go_to_the_holder_and_back(const Part *part, isopar_mpi_points *located) {
    static struct {
        int64_t id, asker, index, holder;
        double xi;
    } asked[POINTS], held[MOST_RANKS * POINTS];
    static int32_t askers[MOST_RANKS * POINTS], holders[POINTS];
    static int64_t elements[MOST_RANKS * POINTS], ids[POINTS];
    static double xi[3 * MOST_RANKS * POINTS];
    int64_t count;
    OK(isopar_mpi_places(located, holders, ids, xi, NULL));
    for (int k = 0; k < count_on(rank); k++) {
        asked[k].id = ids[k], asked[k].asker = rank, asked[k].index = k, asked[k].holder = -1, asked[k].xi = xi[k * part->dimension];
    }
    OK(isopar_mpi_send(located, sizeof *asked, asked, held));
    OK(isopar_mpi_held_count(located, &count));
    OK(isopar_mpi_held(located, askers, elements, xi));
    for (int64_t k = 0; k < count; k++) {
        CHECK(held[k].id == part->mesh.element_ids[elements[k]] && held[k].asker == askers[k] && held[k].xi == xi[k * part->dimension]);
        CHECK(k == 0 || held[k - 1].asker * POINTS + held[k - 1].index < held[k].asker * POINTS + held[k].index);
        held[k].holder = rank;
    }
    OK(isopar_mpi_reply(located, sizeof *asked, held, asked));
    for (int k = 0; k < count_on(rank); k++) CHECK(asked[k].holder == holders[k] && asked[k].index == k);
    OK(isopar_mpi_send(located, 0, NULL, NULL));
}

static int64_t closest_points, closest_in_other_elements;

static void closest_points_are_as_close(const Block *block, const Whole *whole, isopar_mpi_mesh *spread, const double *points, double max_distance) {
    const int64_t count = count_on(rank);
    isopar_mpi_points *located;
    int64_t inside[POINTS], expected[POINTS], ids[POINTS];
    isopar_closest closest[POINTS];
    double distances[POINTS];
    OK(isopar_locate(&whole->part.mesh, whole->locator, count, points, &whole->options, inside, NULL));
    OK(isopar_locate_closest(&whole->part.mesh, whole->locator, count, points, max_distance, &whole->options, expected, closest));
    OK(isopar_mpi_locate(spread, count, points, max_distance, &located));
    OK(isopar_mpi_places(located, NULL, ids, NULL, distances));
    for (int64_t k = 2; k < count; k++) {
        if (inside[k] >= 0) CHECK(ids[k] == id_of_element(inside[k]) && distances[k] == 0);
        else if (expected[k] < 0) CHECK(ids[k] == expected[k]);
        else {
            NEAR(distances[k], closest[k].distance, 2e-6 / block->side);
            closest_points++, closest_in_other_elements += ids[k] != id_of_element(expected[k]);
        }
    }
    isopar_mpi_free_points(located);
}

static void try_block(const Block *block, double inside_tolerance) {
    const int failures_before = failures;
    Whole whole = {make_part(block, NULL), {.inside_tolerance = inside_tolerance}, NULL};
    Part part = make_part(block, dealt);
    size_t bytes;
    isopar_mpi_mesh *spread;
    isopar_mpi_points *located;
    double points[3 * POINTS];
    /* It is made on nodes that then move. A part with no elements says nothing more. */
    isopar_mesh start = part.mesh.element_count ? part.mesh : (isopar_mesh){0};
    start.displacement_scale *= 50;
    OK(isopar_mpi_create(MPI_COMM_WORLD, &start, &whole.options, &spread));
    if (block->layout == DISPLACED_SINGLES) OK(isopar_mpi_refit_to(spread, &part.mesh));
    for (int64_t k = 0; k < 3 * part.mesh.node_count && block->layout == OWN_ORDER; k++) part.places[k] *= -1;
    for (int64_t k = 0; k < 3 * whole.part.mesh.node_count && block->layout == OWN_ORDER; k++) whole.part.places[k] *= -1;
    if (block->layout == OWN_ORDER) OK(isopar_mpi_refit(spread));

    OK(isopar_mesh_workspace_size(&whole.part.mesh, &whole.options.workspace_bytes));
    whole.options.workspace = take(&whole.part, whole.options.workspace_bytes, 1);
    OK(isopar_locator_size(&whole.part.mesh, &bytes));
    OK(isopar_locator_build(&whole.part.mesh, whole.locator = take(&whole.part, bytes, 1), bytes));
    make_points(block, &whole.part, rank, points);
    if (inside_tolerance == 0) closest_points_are_as_close(block, &whole, spread, points, block->kind % 2 ? 0.05 : INFINITY);
    OK(isopar_mpi_locate(spread, count_on(rank), points, 0, &located));
    isopar_mpi_free_mesh(spread);
    places_and_samples_have_the_same_bits(&whole, &part, located, points);
    deposits_have_the_same_bits(block, &whole, &part, located);
    bytes_go_to_the_holder_and_back(&part, located);
    isopar_mpi_free_points(located);
    free_part(&part), free_part(&whole.part);
    if (failures > failures_before) printf("kind %d, layout %d, tolerance %g\n", block->kind, block->layout, inside_tolerance);
}

int main(void) {
    begin();
    CHECK(ranks <= MOST_RANKS);
    for (int32_t kind = 0, nodes, dimension; kind < 256; kind++) {
        if (isopar_kind_info(kind, &nodes, &dimension) != ISOPAR_OK) continue;
        for (Layout layout = 0; layout < LAYOUTS; layout++) {
            if ((layout == COLLAPSED && kind != ISOPAR_WEDGE6) || (layout == SHELLS && dimension == 3)) continue;
            /* The largest kinds take the layouts in turn. Linear elements among curved ones would overlap them. */
            if (nodes > 125 && (int)layout != kind % COLLAPSED) continue;
            const Block block = {kind, layout, nodes > 27 ? 2 : 3, 1, layout == MIXED_WITH_GAPS ? 0 : 0.05};
            try_block(&block, 0);
            if (layout == BY_ELEMENT && nodes <= 125) try_block(&block, 0.4);
        }
    }
    if (rank == 0) {
        printf("figure: %d ranks: %ld points inside, %ld on another rank, %ld at a wide tolerance; %ld closest, %ld of them to another element\n",
               ranks, (long)found_inside, (long)found_elsewhere, (long)found_outside, (long)closest_points, (long)closest_in_other_elements);
        CHECK(found_inside > 10000 && found_outside > 500 && closest_points > 3000 && (ranks == 1 || found_elsewhere > 5000));
        CHECK(closest_in_other_elements * 100 < closest_points);
    }
    return end();
}
