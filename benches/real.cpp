// Real meshes in every layout, beside Verdict, the prototype and an earlier release.
#include "release.hpp"
#include "verdict.hpp"

#include <numeric>
#include <random>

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

double time_corners(const Mesh &mesh) {
    return mesh.kind == ISOPAR_TET4 || mesh.kind == ISOPAR_TET10 ? time_verdict<4>(mesh, VERDICT(tet_jacobian)) : time_verdict<8>(mesh, VERDICT(hex_jacobian));
}

// The ratio to Verdict depends much on the processor, so a check's target is a share of the prototype's speed.
void check_row(const std::string &name, const Mesh &mesh, const isopar_mesh &view, double least) {
    const auto [ours, theirs] = best_of_rounds(7, [&] { return std::array{time_check(view), time_corners(mesh)}; });
    std::printf("%-36s %7.1f %7.1f", name.c_str(), ours, theirs);
    target("share of the prototype's speed", median_of_rounds(11, [&] { return time_prototype(mesh.view()) / time_check(view); }), least);
}

// With its nodes and its elements in any order.
Mesh shuffled(const Mesh &mesh) {
    std::mt19937 random(3);
    std::vector<int32_t> nodes(mesh.coords.size() / 3), elements(mesh.size());
    for (auto *order : {&nodes, &elements}) std::iota(order->begin(), order->end(), 0), std::shuffle(order->begin(), order->end(), random);
    Mesh result = mesh;
    for (size_t k = 0; k < mesh.coords.size(); k++) result.coords[3 * nodes[k / 3] + k % 3] = mesh.coords[k];
    for (size_t k = 0; k < mesh.connectivity.size(); k++)
        result.connectivity[elements[k / mesh.node_count] * mesh.node_count + k % mesh.node_count] = nodes[mesh.connectivity[k]];
    return result;
}

void shuffled_row(const Mesh &ordered) {
    const Mesh mesh = shuffled(ordered);
    const auto [ours, before] = best_of_rounds(3, [&] { return std::array{time_check(mesh.view()), time_released_check(mesh.view())}; });
    std::printf("%-36s %7.1f %7s", "  shuffled", ours, "");
    ceiling("of the release's time", ours / before, 1);
}

// Uneven cells on a curved wall that lies askew. From layer to layer the ratio of width to thickness falls evenly in its
// logarithm.
Mesh boundary_layer(double first_ratio, double last_ratio) {
    constexpr int SIDE = 100, LAYERS = 25;
    Mesh mesh = grid(SIDE, SIDE, LAYERS, 0);
    std::vector<double> heights = {0};
    for (int k = 0; k < LAYERS; k++) heights.push_back(heights[k] + std::pow(first_ratio / last_ratio, k / (LAYERS - 1.0)) / first_ratio);
    for (size_t k = 0; k < mesh.coords.size(); k += 3) {
        double *node = &mesh.coords[k];
        Random column{uint64_t(node[0] + 1000 * node[1])};
        const double angle = (node[0] + column.within(0.15)) / SIDE, radius = SIDE + heights[size_t(node[2])];
        const double x = radius * std::sin(angle), y = node[1] + column.within(0.15), z = radius * std::cos(angle);
        node[0] = (2 * x + 2 * y - z) / 3, node[1] = (2 * y + 2 * z - x) / 3, node[2] = (2 * x - y + 2 * z) / 3;
    }
    return mesh;
}

void boundary_layers(const Mesh &bone) {
    for (const auto &[name, first, last] : {std::tuple{"100,000 to 100", 1e5, 1e2}, {"100", 1e2, 1e2}, {"10,000", 1e4, 1e4}, {"100,000", 1e5, 1e5}}) {
        const Mesh mesh = boundary_layer(first, last);
        isopar_summary summary;
        const auto [ours, usual] = best_of_rounds(5, [&] { return std::array{time_check(mesh.view(), ISOPAR_SIMD_WIDEST, &summary), time_check(bone.view())}; });
        if (size_t(summary.valid) != mesh.size()) std::printf("  MISSED    the layer is not valid\n");
        std::printf("a layer of aspect %-18s %7.1f %7s", name, ours, "");
        target("share of hex8_bone's speed", usual / ours, 0.5);
    }
}

// The least speed of a measure, with AVX-512 and without.
double by_lanes(double eight, double fewer) {
    int32_t available;
    require(isopar_simd_is_available(ISOPAR_SIMD_AVX512, &available));
    return available ? eight : fewer;
}

void layouts(const Mesh &mesh) {
    const std::vector<int64_t> wide(mesh.connectivity.begin(), mesh.connectivity.end());
    const std::vector<float> singles(mesh.coords.begin(), mesh.coords.end());
    std::vector<double> shifts(mesh.coords.size(), 1e-3), axes[3], by_element[3];
    for (size_t k = 0; k < mesh.coords.size(); k++) axes[k % 3].push_back(mesh.coords[k]);
    for (int32_t number : mesh.connectivity)
        for (int c = 0; c < 3; c++) by_element[c].push_back(mesh.coords[3 * number + c]);
    std::vector<isopar_mesh> views(5, mesh.view());
    views[0].connectivity = wide.data(), views[0].index_type = ISOPAR_INT64;
    views[1].displacement = shifts.data(), views[1].displacement_scale = 1;
    views[2].coords = axes[0].data(), views[2].coords_y = axes[1].data(), views[2].coords_z = axes[2].data();
    views[3].coords = singles.data(), views[3].coord_type = ISOPAR_FLOAT32;
    views[4].coords = by_element[0].data(), views[4].coords_y = by_element[1].data(), views[4].coords_z = by_element[2].data();
    views[4].connectivity = nullptr, views[4].node_count = mesh.connectivity.size();
    const std::pair<const char *, double> rows[] = {
        {"  64-bit numbers", 0.72}, {"  with a displacement", 0.5}, {"  separate axes", 0.65}, {"  in f32", 0.94}, {"  element by element", 0.36}};
    for (int k = 0; k < 5; k++) check_row(rows[k].first, mesh, views[k], rows[k].second);
    std::printf("  AVX2 %.1f, portable %.1f\n", time_check(mesh.view(), ISOPAR_SIMD_AVX2), time_check(mesh.view(), ISOPAR_SIMD_PORTABLE));
    row("  volume", [&] { return time_measure(mesh, ISOPAR_MEASURE_VOLUME); }, [&] { return time_verdict<8>(mesh, VERDICT(hex_volume)); }, by_lanes(3, 1.7));
    row("  scaled Jacobian", [&] { return time_measure(mesh, ISOPAR_MEASURE_SCALED_JACOBIAN); }, [&] { return time_verdict<8>(mesh, VERDICT(hex_scaled_jacobian)); }, by_lanes(7, 2.8));
}

void corners_of(const std::string &name, const Mesh &mesh) {
    Mesh corners(ISOPAR_TET4);
    corners.coords = mesh.coords;
    for (size_t k = 0; k < mesh.connectivity.size(); k++)
        if (k % 10 < 4) corners.connectivity.push_back(mesh.connectivity[k]);
    row("check " + name + " as tet4", [&] { return time_check(corners.view()); }, [&] { return time_corners(corners); }, 1);
    row("  sigma", [&] { return time_measure(corners, ISOPAR_MEASURE_SIGMA_MIN); }, [&] { return time_verdict<4>(corners, VERDICT(tet_condition)); }, by_lanes(1, 0.65));
}

} // namespace

void bench_real() {
    std::printf("tiled to two million node numbers: ns an element for isopar and for Verdict\n");
    const std::pair<std::string, double> meshes[] = {{"hex8_bone", 0.9}, {"hex8_pave_cyl", 0.85}, {"hex20_rotor", 0.6}, {"tet10_escher", 0.8}, {"tet10_holes", 0.8}};
    for (const auto &[name, least] : meshes)
        if (const auto one = real_mesh(name)) {
            const Mesh mesh = tiled(*one);
            check_row("check " + name, mesh, mesh.view(), least);
            shuffled_row(mesh);
            if (name == "hex8_bone") layouts(mesh), boundary_layers(mesh);
            if (name == "tet10_holes") corners_of(name, mesh);
        }
}
