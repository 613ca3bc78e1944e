/* Joins and the matching of faces, from C. */
#include "check.h"

/* Two squares side by side, a third on the second's nodes, and a fourth that lies across the first. */
static const double COORDS[20] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, -0.5, 0.5, 0.5, 0.5, 0.5, 1.5, -0.5, 1.5};
static const int32_t NUMBERS[16] = {1, 2, 5, 4, 2, 3, 6, 5, 3, 6, 5, 2, 7, 8, 9, 10};
static double workspace[4000];

int main(void) {
    isopar_mesh mesh = {.node_count = 10, .element_count = 4, .kind = ISOPAR_QUAD4, .coords = COORDS, .connectivity = NUMBERS, .index_base = 1};
    isopar_join joins[4] = {{.finding = 0}};
    isopar_join_counts counts;
    int64_t corners[6][4], neighbours[2][6];
    int8_t agree[2][6];
    size_t bytes;

    OK(isopar_joins_size(&mesh, &bytes));
    CHECK(bytes <= sizeof workspace);
    OK(isopar_find_joins(&mesh, NULL, workspace, bytes, 2, joins, &counts));
    CHECK(counts.duplicates == 1 && counts.crowded_faces == 1 && counts.overlaps == 1 && joins[2].finding == 0);
    CHECK(counts.folds == 0 && counts.unmerged == 0 && counts.hanging == 0 && counts.unsearched == 0);
    OK(isopar_find_joins(&mesh, NULL, workspace, bytes, 4, joins, &counts));
    CHECK(joins[0].finding == ISOPAR_DUPLICATE && joins[0].elements[0] == 1 && joins[0].elements[1] == 2 && joins[0].elements[2] == -1);
    CHECK(joins[1].finding == ISOPAR_CROWDED_FACE && joins[1].elements[2] == 2 && joins[1].face[0] + joins[1].face[1] == 5 && joins[1].face[2] == -1);
    CHECK(joins[2].finding == ISOPAR_OVERLAP && joins[2].elements[0] == 0 && joins[2].elements[1] == 3 && joins[2].node == -1);
    CHECK(joins[2].point[0] > 0 && joins[2].point[0] < 0.5 && joins[2].point[1] > 0.5 && joins[2].point[1] < 1 && joins[3].finding == 0);
    OK(isopar_find_joins(&mesh, NULL, workspace, bytes, 0, NULL, &counts));
    CHECK(counts.overlaps == 1);
    CHECK(isopar_find_joins(&mesh, NULL, workspace, bytes - 1, 4, joins, &counts) == ISOPAR_ERROR_BUFFER_TOO_SMALL);
    CHECK(isopar_find_joins(&mesh, NULL, workspace, bytes, -1, joins, &counts) != ISOPAR_OK);

    mesh.element_count = 2;
    OK(isopar_sides(ISOPAR_QUAD4, corners[0]));
    CHECK(corners[1][0] == 1 && corners[1][1] == 2 && corners[1][2] == -1 && corners[4][0] == -1);
    OK(isopar_match_faces(&mesh, workspace, bytes, neighbours[0], agree[0]));
    CHECK(neighbours[0][0] == ISOPAR_NO_ELEMENT && neighbours[0][1] == 1 && neighbours[1][3] == 0 && neighbours[1][4] == 1);
    CHECK(agree[0][1] == 1 && agree[1][3] == 1);
    return failures > 0;
}
