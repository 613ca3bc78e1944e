/* A cubic quadrilateral in tensor order, and a fan of triangles whose hub has strayed. */
#include <assert.h>
#include <isopar.h>
#include <stdlib.h>

static void cubic(void) {
    double x[16][2];
    int32_t cells[16], order;
    isopar_options options = {0};
    isopar_mesh mesh = {0};
    isopar_summary summary;

    for (int n = 0; n < 16; n++) x[n][0] = n % 4, x[n][1] = n / 4, cells[n] = n;
    assert(isopar_lagrange_kind(ISOPAR_QUAD4, 3, ISOPAR_EQUISPACED, &mesh.kind) == ISOPAR_OK);
    mesh.node_count = 16, mesh.element_count = 1, mesh.coords = x, mesh.connectivity = cells;
    assert(isopar_check_mesh(&mesh, 0, 1, &options, NULL, &summary) == ISOPAR_ERROR_NO_WORKSPACE);
    assert(isopar_workspace_size(mesh.kind, &options.workspace_bytes) == ISOPAR_OK);
    options.workspace = malloc(options.workspace_bytes);
    assert(isopar_find_order(&mesh, 0, &options, &order) == ISOPAR_OK && order == ISOPAR_ORDER_TENSOR);
    mesh.node_order = order;
    assert(isopar_check_mesh(&mesh, 0, 1, &options, NULL, &summary) == ISOPAR_OK && summary.valid == 1);
    free(options.workspace);
}

static void fan(void) {
    const double x[10] = {0, 0, 1, 0, 1, 1, 0, 1, 1.5, 0.5};
    const int32_t cells[12] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
    double motion[10];
    int8_t outcomes[4];
    isopar_mesh mesh = {0};
    isopar_untangling found;
    size_t bytes;
    void *workspace;

    mesh.kind = ISOPAR_TRI3, mesh.node_count = 5, mesh.element_count = 4, mesh.coords = x, mesh.connectivity = cells;
    assert(isopar_untangle_size(&mesh, &bytes) == ISOPAR_OK && (workspace = malloc(bytes)));
    assert(isopar_untangle(&mesh, NULL, NULL, workspace, bytes, motion, &found) == ISOPAR_OK);
    assert(found.bad_before == 1 && found.bad_after == 0 && found.moved_nodes == 1 && motion[8] < -0.5);
    assert(isopar_untangle_outcomes(&mesh, workspace, outcomes) == ISOPAR_OK && outcomes[1] == ISOPAR_VALID);
    free(workspace);
}

int main(void) {
    cubic();
    fan();
    return 0;
}
