// Lagrange kinds beside Gmsh's minDetJac, and the proved measures beside its minIsotropy.
#include "gmsh.hpp"
#include "verdict.hpp"

namespace {

// Separate elements of unit size, each bent by waves of this height.
Mesh bent(int32_t kind, size_t count, double height) {
    Mesh mesh(kind);
    Random random{8};
    const int d = mesh.dimension;
    std::vector<double> reference(mesh.node_count * d);
    require(isopar_reference_nodes(kind, reference.data()));
    double low[3] = {0, 0, 0};
    for (size_t k = 0; k < reference.size(); k++) low[k % d] = std::min(low[k % d], reference[k]);
    for (size_t k = 0; k < reference.size(); k++) reference[k] /= 1 - low[k % d];
    while (mesh.size() < count) {
        double waves[3][4];
        for (auto &wave : waves)
            for (double &x : wave) x = random.within(3);
        for (size_t k = 0; k < reference.size(); k++) {
            double phase = waves[k % d][3];
            for (int a = 0; a < d; a++) phase += waves[k % d][a] * reference[k - k % d + a];
            mesh.coords.push_back(reference[k] + height * std::sin(phase));
        }
        for (int k = 0; k < mesh.node_count; k++) mesh.connectivity.push_back(int32_t(mesh.connectivity.size()));
    }
    return mesh;
}

// The time of the slowest check among elements on the way to the edge of validity, and of a tangled one.
void hard_cases(int32_t kind) {
    const Mesh straight = bent(kind, 1, 0), folded = bent(kind, 1, 2);
    const isopar_options options = with_workspace();
    double low = 0, high = 1, worst = 0, tangled = 0;
    for (int halving = 0; halving < 44; halving++) {
        std::vector<double> nodes = straight.coords;
        const double t = halving == 0 ? 1 : (low + high) / 2;
        for (size_t k = 0; k < nodes.size(); k++) nodes[k] += t * (folded.coords[k] - nodes[k]);
        isopar_validity validity;
        const double time = time_each(1000, [&] { require(isopar_check(kind, nodes.data(), &options, &validity)); }, 2);
        (validity.verdict == ISOPAR_VALID ? low : high) = t;
        worst = std::max(worst, time), tangled = halving == 0 ? time : tangled;
    }
    std::printf("  tangled %.0f us, at the edge of validity %.0f us\n", tangled, worst);
}

} // namespace

void bench_orders() {
    std::printf("separate elements bent by 5%%: ns an element for the mesh check and for Gmsh\n");
    const std::pair<const char *, int32_t> shapes[] = {
        {"triangle", ISOPAR_TRI3}, {"quadrilateral", ISOPAR_QUAD4}, {"tetrahedron", ISOPAR_TET4}, {"wedge", ISOPAR_WEDGE6}, {"hexahedron", ISOPAR_HEX8}};
    for (const auto &[name, linear] : shapes)
        for (int order : {3, 4}) {
            const Mesh mesh = bent(lagrange(linear, order), 4000, 0.05);
            GmshModel model(mesh, mesh.dimension == 2 ? 2000 : 100);
            const auto [own, gmsh] = best_of_rounds(2, [&] { return std::array{time_check(mesh.view()), model.time_min_det()}; });
            std::printf("%-14s %d %8.0f %9.0f", name, order, own, gmsh);
            target("times as fast", gmsh / own, mesh.dimension == 2 ? 50 : 100);
            if (order == 4) hard_cases(mesh.kind);
        }
    const Mesh spectral = bent(lagrange(ISOPAR_HEX8, 7, ISOPAR_GAUSS_LOBATTO), 1000, 0.05), cubes = grid(50, 50, 50, 0.15);
    const auto [own, verdict] = best_of_rounds(3, [&] { return std::array{time_check(spectral.view()), time_verdict<8>(cubes, VERDICT(hex_jacobian))}; });
    std::printf("Gauss-Lobatto  7 %8.0f %9s", own, "");
    ceiling("of Verdict's hex8 calls", own / verdict, 400);
    hard_cases(spectral.kind);
}

void bench_quality() {
    std::printf("ns an element to a tolerance of 1e-3: the ratio, the shape, and Gmsh's minIsotropy\n");
    isopar_options options{};
    options.tolerance = 1e-3;
    for (const char *name : {"tet10_holes", "hex27_part", "hex20_rotor", "hex8_bone"})
        if (const auto mesh = real_mesh(name)) {
            const isopar_mesh view = mesh->view();
            std::vector<double> values(mesh->size());
            std::vector<int8_t> statuses(mesh->size());
            auto time = [&](int32_t measure) {
                return time_each(mesh->size(), [&] { require(isopar_measure_mesh(&view, 0, view.element_count, measure, &options, values.data(), statuses.data())); });
            };
            GmshModel model(*mesh, mesh->size());
            const auto [ratio, shape, gmsh] =
                best_of_rounds(2, [&] { return std::array{time(ISOPAR_MEASURE_JACOBIAN_RATIO), time(ISOPAR_MEASURE_SHAPE), model.time_quality("minIsotropy")}; });
            std::printf("%-14s %7.0f %7.0f %7.0f", name, ratio, shape, gmsh);
            target("times as fast", gmsh / std::max(ratio, shape), 5);
        }
}
