// Measures over a mesh, and uniform refinement.
#include "common.hpp"

namespace {

void time_measure(const char *name, const Mesh &mesh, int32_t measure) {
    const isopar_mesh view = mesh.view();
    std::vector<double> values(mesh.size());
    auto run = [&] { require(isopar_measure_mesh(&view, 0, view.element_count, measure, nullptr, values.data(), nullptr)); };
    std::printf("%-24s %6.0f\n", name, time_each(mesh.size(), run, 3));
}

} // namespace

void bench_measures() {
    const Mesh hexahedra = grid(50, 50, 50, 0.15);
    Mesh tetrahedra(ISOPAR_TET4);
    tetrahedra.coords = hexahedra.coords;
    for (size_t e = 0; e < hexahedra.size(); e++)
        for (int corner : {0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6}) tetrahedra.connectivity.push_back(hexahedra.connectivity[8 * e + corner]);
    std::printf("ns an element\n");
    time_measure("hex8 volume", hexahedra, ISOPAR_MEASURE_VOLUME);
    time_measure("hex8 scaled Jacobian", hexahedra, ISOPAR_MEASURE_SCALED_JACOBIAN);
    time_measure("hex8 distortion", hexahedra, ISOPAR_MEASURE_DISTORTION);
    time_measure("tet4 sigma_min", tetrahedra, ISOPAR_MEASURE_SIGMA_MIN);
    time_measure("tet4 dihedral angle", tetrahedra, ISOPAR_MEASURE_MAX_DIHEDRAL_ANGLE);

    const isopar_mesh view = tetrahedra.view();
    size_t bytes;
    isopar_refinement size;
    require(isopar_refine_workspace(&view, &bytes));
    std::vector<char> workspace(bytes);
    require(isopar_refine_size(&view, workspace.data(), bytes, &size));
    std::vector<double> coords(3 * size.node_count);
    std::vector<int32_t> connectivity(4 * size.element_count);
    auto refine = [&] {
        require(isopar_refine_mesh(&view, ISOPAR_SHORT_EDGE, workspace.data(), bytes, size.node_count, coords.data(), size.element_count, connectivity.data(), &size));
    };
    std::printf("%-24s %6.0f\n", "tet4 refinement", time_each(tetrahedra.size(), refine, 3));
}
