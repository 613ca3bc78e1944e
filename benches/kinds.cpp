// Every kind beside Gmsh's minDetJac, and the cost of a solver's layout.
#include "gmsh.hpp"
#include "release.hpp"

namespace {

// CalculiX's arrays: node numbers from 1 with spare slots, a start and a kind for each element, and vold(0:4, *).
struct Calculix {
    std::vector<int32_t> kon, ipkon, kinds;
    std::vector<double> vold;
    isopar_mesh view;

    explicit Calculix(const Mesh &mesh) : kinds(mesh.size(), mesh.kind), vold(mesh.coords.size() / 3 * 5), view(mesh.view()) {
        for (size_t e = 0; e < mesh.size(); e++) {
            ipkon.push_back(int32_t(kon.size()));
            for (int k = 0; k < mesh.node_count; k++) kon.push_back(mesh.connectivity[e * mesh.node_count + k] + 1);
            if (e % 16 == 0) kon.insert(kon.end(), 3, 0);
        }
        view.connectivity = kon.data();
        view.connectivity_length = kon.size();
        view.index_base = 1;
        view.offsets = ipkon.data();
        view.kinds = kinds.data();
    }
};

void bench_layout(const char *name, const Mesh &mesh) {
    const Calculix calculix(mesh);
    const std::vector<double> packed(mesh.coords.size());
    isopar_mesh moved = mesh.view(), moved_calculix = calculix.view;
    moved.displacement = packed.data();
    moved_calculix.displacement = &calculix.vold[1];
    moved_calculix.displacement_stride = 5;
    moved.displacement_scale = moved_calculix.displacement_scale = 1;
    const auto [plain, indirect, plain_displaced, displaced] =
        best_of_rounds(5, [&] { return std::array{time_check(mesh.view()), time_check(calculix.view), time_check(moved), time_check(moved_calculix)}; });
    std::printf("%s: plain %.1f, CalculiX's layout %.1f; with a displacement %.1f and %.1f\n", name, plain, indirect, plain_displaced, displaced);
    ceiling("CalculiX's layout over the plain one", median_of_rounds(11, [&] { return time_check(calculix.view) / time_check(mesh.view()); }), 1.3);
    ceiling("the same with a displacement in both", displaced / plain_displaced, 1.5);
}

} // namespace

void bench_kinds() {
    const struct {
        const char *name;
        int32_t kind;
        double shake;
    } kinds[] = {{"tri3", ISOPAR_TRI3, 0.1},        {"tri6", ISOPAR_TRI6, 0.03},   {"quad4", ISOPAR_QUAD4, 0.1},  {"quad8", ISOPAR_QUAD8, 0.03}, {"quad9", ISOPAR_QUAD9, 0.03},
                 {"tet4", ISOPAR_TET4, 0.1},        {"tet10", ISOPAR_TET10, 0.03}, {"wedge6", ISOPAR_WEDGE6, 0.1}, {"wedge15", ISOPAR_WEDGE15, 0.03},
                 {"pyramid5", ISOPAR_PYRAMID5, 0.1}, {"hex8", ISOPAR_HEX8, 0.1},    {"hex20", ISOPAR_HEX20, 0.03}, {"hex27", ISOPAR_HEX27, 0.03}};
    isopar_options gmsh_tolerance{};
    gmsh_tolerance.tolerance = 1e-3;
    std::printf("10000 separate elements, shaken by 0.1 (linear) or 0.03 (quadratic), ns an element\n");
    std::printf("%-9s %10s %8s %8s %8s %17s %16s\n", "kind", "mesh check", "check", "bounds", "Gmsh", "verdicts, >= 20x", "bounds, >= 5x");
    for (const auto &[name, kind, shake] : kinds) {
        const Mesh mesh = scattered(kind, 10000, shake);
        isopar_validity validity;
        isopar_bounds bounds;
        GmshModel model(mesh, mesh.size());
        const auto [whole, gmsh, single, enclose] = best_of_rounds(2, [&, kind = kind] {
            auto check_each = [&] {
                for (size_t e = 0; e < mesh.size(); e++) isopar_check(kind, mesh.nodes(e), nullptr, &validity);
            };
            auto enclose_each = [&] {
                for (size_t e = 0; e < mesh.size(); e++) isopar_det_bounds(kind, mesh.nodes(e), &gmsh_tolerance, &bounds);
            };
            return std::array{time_check(mesh.view()), model.time_min_det(), time_each(mesh.size(), check_each), time_each(mesh.size(), enclose_each)};
        });
        auto outcome = [gmsh = gmsh](double time, double least) { return std::isnan(gmsh) ? "no peer" : gmsh / time >= least ? "met" : "MISSED"; };
        std::printf("%-9s %10.1f %8.0f %8.0f %8.0f %9.0fx %-7s %7.1fx %s\n", name, whole, single, enclose, gmsh, gmsh / whole, outcome(whole, 20), gmsh / enclose, outcome(enclose, 5));
    }
    const Mesh hex27 = scattered(ISOPAR_HEX27, 10000, 0.03);
    const auto [ours, before] = best_of_rounds(3, [&] { return std::array{time_check(hex27.view()), time_released_check(hex27.view())}; });
    ceiling("hex27's mesh check, of the release's time", ours / before, 0.2);
    bench_layout("hex8 grid", grid(100, 100, 100, 0.15));
    bench_layout("tet10", scattered(ISOPAR_TET10, 10000, 0.03));
    bench_layout("hex20", scattered(ISOPAR_HEX20, 10000, 0.03));
}
