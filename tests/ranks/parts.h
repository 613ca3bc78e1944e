/* A block of elements of any kind, of which a rank builds any part in one of several layouts. */
#ifndef PARTS_H
#define PARTS_H

#include "../foreign/check.h"
#include "isopar_mpi.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int rank, ranks;

static void begin(void) {
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
}

static int end(void) {
    MPI_Finalize();
    return failures > 0;
}

/* A number in [0, 1) that depends on two others alone. */
static double noise(uint64_t a, uint64_t b) {
    uint64_t mixed = (a + 1) * 0x9e3779b97f4a7c15u ^ (b + 1) * 0xc2b2ae3d27d4eb4fu;
    for (int pass = 0; pass < 2; pass++) mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9u;
    return (double)(mixed >> 11) / 9007199254740992.0;
}

typedef enum { BY_ELEMENT, DISPLACED_SINGLES, MIXED_WITH_GAPS, OWN_ORDER, COLLAPSED, SHELLS, LAYOUTS } Layout;

typedef struct {
    int32_t kind;
    Layout layout;
    /* Cells along each axis of the unit square or cube. */
    int side;
    /* Each coordinate is raised to this power, and then bent by so much. */
    double grading, bend;
} Block;

/* The elements of a cell, by its corners x + 2 y + 4 z. Corner 8 is its centre. */
typedef struct {
    int32_t linear;
    int corners, count, listed[30];
} Cell;

static const Cell CELLS[] = {
    {ISOPAR_TRI3, 3, 2, {0, 1, 3, 0, 3, 2}},
    {ISOPAR_QUAD4, 4, 1, {0, 1, 3, 2}},
    {ISOPAR_TET4, 4, 6, {0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7}},
    {ISOPAR_WEDGE6, 6, 2, {0, 1, 3, 4, 5, 7, 0, 3, 2, 4, 7, 6}},
    {ISOPAR_PYRAMID5, 5, 6, {0, 1, 3, 2, 8, 4, 6, 7, 5, 8, 0, 4, 5, 1, 8, 2, 3, 7, 6, 8, 0, 2, 6, 4, 8, 1, 5, 7, 3, 8}},
    {ISOPAR_HEX8, 8, 1, {0, 1, 3, 2, 4, 5, 7, 6}},
};

enum { MOST_NODES = 4096 };

/* The cell whose linear kind has the kind's corners. */
static const Cell *cell_of_kind(int32_t kind) {
    static double own[3 * MOST_NODES];
    double corners[24];
    int32_t nodes, dimension, linear_nodes, linear_dimension;
    isopar_kind_info(kind, &nodes, &dimension);
    isopar_reference_nodes(kind, own);
    for (const Cell *cell = CELLS;; cell++) {
        isopar_kind_info(cell->linear, &linear_nodes, &linear_dimension);
        isopar_reference_nodes(cell->linear, corners);
        if (dimension == linear_dimension && !memcmp(own, corners, sizeof(double) * dimension * linear_nodes)) return cell;
    }
}

static int64_t element_count(const Block *block) {
    int32_t nodes, dimension;
    isopar_kind_info(block->kind, &nodes, &dimension);
    return (int64_t)cell_of_kind(block->kind)->count * block->side * block->side * (dimension == 3 ? block->side : 1);
}

/* From the unit square or cube to the mesh's space. */
static void shape(const Block *block, int dimension, const double unit[3], double point[3]) {
    double graded[3];
    for (int c = 0; c < 3; c++) graded[c] = c < dimension ? copysign(pow(fabs(unit[c]), block->grading), unit[c]) : 0;
    for (int c = 0; c < 3; c++) point[c] = c < dimension ? graded[c] + block->bend * sin(3 * graded[(c + 1) % dimension]) : 0;
    if (block->layout == SHELLS) point[2] = 0.3 * graded[0] * graded[1];
}

/* A part, with a field of two components that jumps between elements. Every element has nodes of its own. */
typedef struct {
    isopar_mesh mesh;
    isopar_field field;
    int nodes, dimension;
    /* The number of each element in the block, and each node's place. */
    int64_t *elements;
    double *places;
    void *owned[12];
    int owned_count;
} Part;

static void *take(Part *part, int64_t count, size_t size) { return part->owned[part->owned_count++] = calloc(count + 1, size); }

static void free_part(Part *part) {
    while (part->owned_count > 0) free(part->owned[--part->owned_count]);
}

/* Ids are far apart, and in no order. */
static int64_t id_of_element(int64_t element) { return (element * 7919 % 1000003) << 20; }

static void place_nodes(const Block *block, Part *part) {
    static double reference[3 * MOST_NODES];
    const Cell *cell = cell_of_kind(block->kind);
    int32_t nodes, dimension;
    isopar_kind_info(block->kind, &nodes, &dimension);
    isopar_reference_nodes(block->kind, reference);
    for (int64_t k = 0; k < part->mesh.element_count; k++) {
        const int64_t index = part->elements[k] / cell->count, side = block->side;
        const int64_t at[3] = {index % side, index / side % side, index / side / side};
        const int *listed = cell->listed + part->elements[k] % cell->count * cell->corners;
        double corners[24];
        for (int j = 0; j < cell->corners * dimension; j++) {
            const int corner = listed[j / dimension], c = j % dimension;
            corners[j] = (at[c] + (corner == 8 ? 0.5 : corner >> c & 1)) / side;
        }
        for (int node = 0; node < nodes; node++) {
            double unit[3] = {0};
            OK(isopar_map(cell->linear, corners, reference + dimension * node, unit));
            shape(block, dimension, unit, part->places + 3 * (k * nodes + node));
        }
    }
}

static void lay_out(Layout layout, Part *part) {
    isopar_mesh *mesh = &part->mesh;
    const int64_t count = mesh->element_count, nodes = part->nodes, total = mesh->node_count;
    if (layout == DISPLACED_SINGLES) {
        float *axes = take(part, 6 * total, sizeof(float)), *shifts = axes + 3 * total;
        for (int64_t k = 0; k < 3 * total; k++) axes[k % 3 * total + k / 3] = shifts[k] = (float)part->places[k];
        mesh->coords = axes, mesh->coords_y = axes + total, mesh->coords_z = axes + 2 * total, mesh->node_stride = 0;
        mesh->displacement = shifts, mesh->displacement_stride = 3, mesh->displacement_scale = 1e-3;
        mesh->coord_type = ISOPAR_FLOAT32;
    } else if (layout == MIXED_WITH_GAPS) {
        int64_t *numbers = take(part, total, sizeof(int64_t)), *offsets = take(part, count, sizeof(int64_t));
        uint8_t *kinds = take(part, count, 1);
        for (int64_t k = 0; k < total; k++) numbers[k] = k + 1;
        for (int64_t k = 0; k < count; k++) {
            offsets[k] = part->elements[k] % 11 == 3 ? -1 : k * nodes;
            kinds[k] = part->elements[k] % 3 ? mesh->kind : part->elements[k] % 7 ? cell_of_kind(mesh->kind)->linear : ISOPAR_SKIP;
        }
        mesh->connectivity = numbers, mesh->connectivity_length = total, mesh->offsets = offsets;
        mesh->index_type = ISOPAR_INT64, mesh->index_base = 1, mesh->kinds = kinds, mesh->kind_type = ISOPAR_UINT8;
    } else if (layout == OWN_ORDER) {
        int32_t *numbers = take(part, total, sizeof(int32_t)), *table = take(part, nodes + 1, sizeof(int32_t));
        table[0] = mesh->kind;
        for (int k = 0; k < nodes; k++) table[k + 1] = nodes - 1 - k;
        for (int64_t k = 0; k < total; k++) numbers[k] = k / nodes * nodes + nodes - 1 - k % nodes;
        mesh->connectivity = numbers, mesh->node_table = table, mesh->node_table_length = nodes + 1;
    } else if (layout == COLLAPSED) {
        static const int SLOTS[] = {0, 1, 2, 2, 3, 4, 5, 5};
        int32_t *numbers = take(part, 8 * count, sizeof(int32_t));
        for (int64_t k = 0; k < 8 * count; k++) numbers[k] = k / 8 * 6 + SLOTS[k % 8];
        mesh->connectivity = numbers, mesh->kind = ISOPAR_HEX8, mesh->reduce_collapsed = 1;
    }
}

/* The elements to which `owner` gives this rank, or with no `owner` all. */
static Part make_part(const Block *block, int (*owner)(const Block *, int64_t)) {
    Part part = {0};
    int32_t nodes, dimension;
    isopar_kind_info(block->kind, &nodes, &dimension);
    const int64_t all = element_count(block);
    int64_t count = 0;
    part.elements = take(&part, all, sizeof(int64_t));
    for (int64_t element = 0; element < all; element++) {
        if (!owner || owner(block, element) == rank) part.elements[count++] = element;
    }
    int64_t *ids = take(&part, count, sizeof(int64_t));
    double *stored = take(&part, 2 * count * nodes, sizeof(double));
    for (int64_t k = 0; k < count; k++) ids[k] = id_of_element(part.elements[k]);
    for (int64_t k = 0; k < 2 * count * nodes; k++) stored[k] = noise(part.elements[k / (2 * nodes)], k % (2 * nodes));
    part.nodes = nodes, part.dimension = block->layout == SHELLS ? 3 : dimension;
    part.places = take(&part, 3 * count * nodes, sizeof(double));
    part.mesh = (isopar_mesh){.node_count = count * nodes, .element_count = count, .kind = block->kind, .coords = part.places,
                              .dimension = part.dimension, .node_stride = 3, .element_ids = ids};
    part.field = (isopar_field){.values = stored, .components = 2};
    place_nodes(block, &part);
    lay_out(block->layout, &part);
    return part;
}

#endif
