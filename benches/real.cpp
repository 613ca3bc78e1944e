// Real meshes in every layout, beside Verdict.
#include "verdict.hpp"

namespace {

// Copies side by side, to two million node numbers.
Mesh tiled(const Mesh &one) {
    Mesh mesh(one.kind);
    const auto [low, high] = std::minmax_element(one.coords.begin(), one.coords.end());
    for (int copy = 0; mesh.connectivity.size() < 2000000; copy++) {
        const int place[3] = {copy % 6, copy / 6 % 6, copy / 36};
        for (int32_t number : one.connectivity) mesh.connectivity.push_back(number + int32_t(mesh.coords.size() / 3));
        for (size_t k = 0; k < one.coords.size(); k++) mesh.coords.push_back(one.coords[k] + place[k % 3] * (*high - *low));
    }
    return mesh;
}

template <class Own, class Peer> void row(const std::string &name, Own own, Peer peer, double least) {
    const auto [ours, theirs] = best_of_rounds(5, [&] { return std::array{own(), peer()}; });
    std::printf("%-36s %7.1f %7.1f", name.c_str(), ours, theirs);
    target("times as fast", theirs / ours, least);
}

double time_measure(const Mesh &mesh, int32_t measure) {
    const isopar_mesh view = mesh.view();
    std::vector<double> values(mesh.size());
    std::vector<int8_t> statuses(mesh.size());
    return time_each(mesh.size(), [&] { require(isopar_measure_mesh(&view, 0, view.element_count, measure, nullptr, values.data(), statuses.data())); });
}

template <int CORNERS> void check_row(const std::string &name, const Mesh &mesh, const isopar_mesh &view, double least) {
    row(name, [&] { return time_check(view); }, [&] { return time_verdict<CORNERS>(mesh, CORNERS == 8 ? VERDICT(hex_jacobian) : VERDICT(tet_jacobian)); }, least);
}

void layouts(const Mesh &mesh) {
    const std::vector<int64_t> wide(mesh.connectivity.begin(), mesh.connectivity.end());
    const std::vector<float> singles(mesh.coords.begin(), mesh.coords.end());
    std::vector<double> shifts(mesh.coords.size(), 1e-3), axes[3], by_element;
    for (size_t k = 0; k < mesh.coords.size(); k++) axes[k % 3].push_back(mesh.coords[k]);
    for (int32_t number : mesh.connectivity) by_element.insert(by_element.end(), &mesh.coords[3 * number], &mesh.coords[3 * number] + 3);
    std::vector<isopar_mesh> views(5, mesh.view());
    views[0].connectivity = wide.data(), views[0].index_type = ISOPAR_INT64;
    views[1].displacement = shifts.data(), views[1].displacement_scale = 1;
    views[2].coords = axes[0].data(), views[2].coords_y = axes[1].data(), views[2].coords_z = axes[2].data();
    views[3].coords = singles.data(), views[3].coord_type = ISOPAR_FLOAT32;
    views[4].coords = by_element.data(), views[4].connectivity = nullptr, views[4].node_count = mesh.connectivity.size();
    const char *names[] = {"  64-bit numbers", "  with a displacement", "  separate axes", "  in f32", "  element by element"};
    for (int k = 0; k < 5; k++) check_row<8>(names[k], mesh, views[k], k < 2 ? 4 : 3);
    std::printf("  AVX2 %.1f, portable %.1f\n", time_check(mesh.view(), ISOPAR_SIMD_AVX2), time_check(mesh.view(), ISOPAR_SIMD_PORTABLE));
    row("  volume", [&] { return time_measure(mesh, ISOPAR_MEASURE_VOLUME); }, [&] { return time_verdict<8>(mesh, VERDICT(hex_volume)); }, 2);
    row("  scaled Jacobian", [&] { return time_measure(mesh, ISOPAR_MEASURE_SCALED_JACOBIAN); }, [&] { return time_verdict<8>(mesh, VERDICT(hex_scaled_jacobian)); }, 2);
}

} // namespace

void bench_real() {
    std::printf("tiled to two million node numbers: ns an element for isopar and for Verdict\n");
    for (const auto &[name, least] : {std::pair{"hex8_bone", 6.0}, {"hex8_pave_cyl", 4.5}, {"hex20_rotor", 0.6}})
        if (const auto one = real_mesh(name)) {
            const Mesh mesh = tiled(*one);
            check_row<8>(std::string("check ") + name, mesh, mesh.view(), least);
            if (least == 6) layouts(mesh);
        }
    if (const auto one = real_mesh("tet10_holes")) {
        const Mesh mesh = tiled(*one);
        Mesh corners(ISOPAR_TET4);
        corners.coords = mesh.coords;
        for (size_t k = 0; k < mesh.connectivity.size(); k++)
            if (k % 10 < 4) corners.connectivity.push_back(mesh.connectivity[k]);
        check_row<4>("check tet10_holes", mesh, mesh.view(), 0.5);
        row("  sigma of its corners", [&] { return time_measure(corners, ISOPAR_MEASURE_SIGMA_MIN); }, [&] { return time_verdict<4>(corners, VERDICT(tet_condition)); }, 0.5);
    }
}
