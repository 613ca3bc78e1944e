// Measures over a mesh, their agreement with Verdict's, and uniform refinement.
#include "verdict.hpp"

namespace {

void time_measure(const char *name, const Mesh &mesh, int32_t measure) {
    const isopar_mesh view = mesh.view();
    std::vector<double> values(mesh.size());
    auto run = [&] { require(isopar_measure_mesh(&view, 0, view.element_count, measure, nullptr, values.data(), nullptr)); };
    std::printf("%-24s %6.0f\n", name, time_each(mesh.size(), run, 3));
}

#ifdef HAVE_VTK
// Verdict's scaled Jacobian also samples the centre. Its volume is 8 det J there, which is exact for a parallelepiped.
void compare_with_verdict(const Mesh &mesh) {
    double scaled_gap = 0, volume_gap = 0;
    for (size_t element = 0; element < mesh.size(); element++) {
        const double centre[3] = {0, 0, 0};
        double nodes[8][3], axes[3][3], scaled, volume, central = 0;
        mesh.gather_hexahedron(element, nodes);
        require(isopar_measure(ISOPAR_HEX8, nodes[0], ISOPAR_MEASURE_SCALED_JACOBIAN, nullptr, &scaled));
        require(isopar_jacobian(ISOPAR_HEX8, nodes[0], centre, axes[0]));
        for (int c = 0; c < 3; c++) central += axes[0][c] * (axes[1][(c + 1) % 3] * axes[2][(c + 2) % 3] - axes[1][(c + 2) % 3] * axes[2][(c + 1) % 3]);
        for (auto &axis : axes) central /= std::hypot(axis[0], axis[1], axis[2]);
        scaled_gap = std::max(scaled_gap, std::abs(std::min(scaled, central) - vtkverdict__v_hex_scaled_jacobian(8, nodes)));

        double corners[8][3];
        require(isopar_reference_nodes(ISOPAR_HEX8, corners[0]));
        for (int k = 0; k < 8; k++)
            for (int c = 0; c < 3; c++) nodes[k][c] = corners[k][0] * axes[0][c] + corners[k][1] * axes[1][c] + corners[k][2] * axes[2][c];
        require(isopar_measure(ISOPAR_HEX8, nodes[0], ISOPAR_MEASURE_VOLUME, nullptr, &volume));
        volume_gap = std::max(volume_gap, std::abs(volume - vtkverdict__v_hex_volume(8, nodes)));
    }
    ceiling("greatest gap to Verdict's scaled Jacobian, in units of 1e-15", scaled_gap * 1e15, 100);
    ceiling("greatest gap to Verdict's volume of a parallelepiped, in units of 1e-15", volume_gap * 1e15, 100);
}
#endif

} // namespace

void bench_measures() {
    const Mesh hexahedra = grid(50, 50, 50, 0.15);
    const Mesh tetrahedra = split(hexahedra);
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
#ifdef HAVE_VTK
    compare_with_verdict(grid(50, 50, 50, 0.6));
#endif
}
