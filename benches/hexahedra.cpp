// The hex8 check beside Verdict's corner sampling and Gmsh's bounds.
#include "gmsh.hpp"
#include "verdict.hpp"

namespace {

template <class Body> double time_gathered(const Mesh &mesh, Body body) {
    return time_each(mesh.size(), [&] {
        double nodes[8][3];
        for (size_t e = 0; e < mesh.size(); e++) {
            mesh.gather_hexahedron(e, nodes);
            body(nodes);
        }
    });
}

double time_single(const Mesh &mesh, const isopar_options *options) {
    isopar_validity validity;
    if (isopar_check(ISOPAR_HEX8, mesh.coords.data(), options, &validity) != ISOPAR_OK) return NAN;
    return time_gathered(mesh, [&](double nodes[8][3]) { isopar_check(ISOPAR_HEX8, nodes[0], options, &validity); });
}

// Too far from the origin for its coordinates to be rounded to f32.
Mesh remote(Mesh mesh) {
    for (double &x : mesh.coords) x += 1e7;
    return mesh;
}

} // namespace

void bench_hexahedra() {
    std::printf("100 x 100 x 100 unit grid, ns an element\n");
    isopar_options four_lanes{};
    four_lanes.simd = ISOPAR_SIMD_AVX2;
    for (double shake : {0.15, 0.35, 0.6}) {
        const Mesh mesh = grid(100, 100, 100, shake), far = remote(mesh);
        isopar_summary summary;
        const auto [verdict, whole, avx512, avx2, portable, prototype, far_off, single, single_avx2, gather] = best_of_rounds(5, [&] {
            return std::array{time_verdict<8>(mesh, VERDICT(hex_jacobian)),
                              time_check(mesh.view(), ISOPAR_SIMD_WIDEST, &summary),
                              time_check(mesh.view(), ISOPAR_SIMD_AVX512),
                              time_check(mesh.view(), ISOPAR_SIMD_AVX2),
                              time_check(mesh.view(), ISOPAR_SIMD_PORTABLE),
                              time_prototype(mesh.view()),
                              time_check(far.view()),
                              time_single(mesh, nullptr),
                              time_single(mesh, &four_lanes),
                              time_gathered(mesh, [](double nodes[8][3]) { keep(nodes[0]); })};
        });
        std::printf("shake %.2f: %lld valid, %lld tangled, %lld undecided\n", shake, (long long)summary.valid, (long long)summary.tangled, (long long)summary.undecided);
        std::printf("  isopar_check_mesh %.1f (AVX-512 %.1f, AVX2 %.1f, portable %.1f)\n", whole, avx512, avx2, portable);
        std::printf("  ten million widths from the origin %.1f, the prototype %.1f\n", far_off, prototype);
        std::printf("  isopar_check %.1f (AVX2 %.1f)\n", single, single_avx2);
        std::printf("  Verdict hex_jacobian %.1f, Gmsh minDetJac %.0f, gathering alone %.1f\n", verdict, GmshModel(mesh, 30000).time_min_det(), gather);
        if (shake < 0.35) target("mesh check, share of the prototype's speed", prototype / whole, 0.95);
        if (shake > 0.35) target("mesh check, times as fast as Verdict", verdict / whole, 3);
        target("single check, times as fast as Verdict", verdict / single, 1);
    }
    std::printf("ten times the size, shake 0.15: isopar_check_mesh %.1f\n", time_check(grid(250, 200, 200, 0.15).view()));
}
