/* What the larger examples share: error handling, memory, and a mesh of the unit cube. */
#ifndef GRID_H
#define GRID_H

#include "isopar.h"

#include <stdio.h>
#include <stdlib.h>

static void require(int32_t status) {
    if (status != ISOPAR_OK) {
        fprintf(stderr, "isopar: %s\n", isopar_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) {
        fprintf(stderr, "out of memory\n");
        exit(EXIT_FAILURE);
    }
    return memory;
}

/* A number in [0, 1) from a seed, which it advances. */
static double next_random(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return *seed / 4294967296.0;
}

/* side^3 hexahedra, or six tetrahedra in each, with the inner nodes moved by up to `shake` of a cell. */
static isopar_mesh make_grid(int32_t kind, int side, double shake) {
    static const int hexahedron[] = {0, 1, 3, 2, 4, 5, 7, 6};
    static const int tetrahedra[] = {0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7};
    const int row = side + 1, listed = kind == ISOPAR_HEX8 ? 8 : 24, cells = side * side * side;
    double *coords = zeroed(3 * row * row * row, sizeof(double));
    int32_t *connectivity = zeroed((size_t)listed * cells, sizeof(int32_t)), *next = connectivity;
    isopar_mesh mesh = {0};
    uint32_t seed = 1;

    for (int node = 0; node < row * row * row; node++) {
        const int at[3] = {node % row, node / row % row, node / (row * row)};
        for (int c = 0; c < 3; c++) {
            const double shift = at[c] % side == 0 ? 0 : shake * (2 * next_random(&seed) - 1);
            coords[3 * node + c] = (at[c] + shift) / side;
        }
        for (int k = 0; k < listed && at[0] < side && at[1] < side && at[2] < side; k++) {
            const int corner = kind == ISOPAR_HEX8 ? hexahedron[k] : tetrahedra[k];
            *next++ = node + (corner & 1) + row * (corner >> 1 & 1) + row * row * (corner >> 2);
        }
    }
    mesh.node_count = row * row * row;
    mesh.element_count = kind == ISOPAR_HEX8 ? cells : 6 * cells;
    mesh.kind = kind;
    mesh.coords = coords;
    mesh.connectivity = connectivity;
    return mesh;
}

static void free_grid(const isopar_mesh *mesh) {
    free((void *)mesh->coords);
    free((void *)mesh->connectivity);
}

#endif
