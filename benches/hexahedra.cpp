// The hex8 check beside Verdict's corner sampling and Gmsh's bounds.
#include "gmsh.hpp"

#ifdef HAVE_VTK
extern "C" double vtkverdict__v_hex_jacobian(int, double[][3]);
#endif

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

double time_verdict([[maybe_unused]] const Mesh &mesh) {
#ifdef HAVE_VTK
    return time_gathered(mesh, [](double nodes[8][3]) { keep(vtkverdict__v_hex_jacobian(8, nodes)); });
#else
    return NAN;
#endif
}

} // namespace

void bench_hexahedra() {
    std::printf("100 x 100 x 100 unit grid, ns an element\n");
    for (double shake : {0.15, 0.35, 0.6}) {
        const Mesh mesh = grid(100, 100, 100, shake);
        isopar_summary summary;
        isopar_validity validity;
        const auto [verdict, whole, avx512, avx2, portable, single, gather] = best_of_rounds(5, [&] {
            return std::array{time_verdict(mesh),
                              time_check(mesh.view(), ISOPAR_SIMD_WIDEST, &summary),
                              time_check(mesh.view(), ISOPAR_SIMD_AVX512),
                              time_check(mesh.view(), ISOPAR_SIMD_AVX2),
                              time_check(mesh.view(), ISOPAR_SIMD_PORTABLE),
                              time_gathered(mesh, [&](double nodes[8][3]) { isopar_check(ISOPAR_HEX8, nodes[0], nullptr, &validity); }),
                              time_gathered(mesh, [](double nodes[8][3]) { keep(nodes[0]); })};
        });
        std::printf("shake %.2f: %lld valid, %lld tangled, %lld undecided\n", shake, (long long)summary.valid, (long long)summary.tangled, (long long)summary.undecided);
        std::printf("  isopar_check_mesh %.1f (AVX-512 %.1f, AVX2 %.1f, portable %.1f), isopar_check %.1f\n", whole, avx512, avx2, portable, single);
        std::printf("  Verdict hex_jacobian %.1f, Gmsh minDetJac %.0f, gathering alone %.1f\n", verdict, GmshModel(mesh, 30000).time_min_det(), gather);
        if (shake != 0.35) target("mesh check, times as fast as Verdict", verdict / whole, shake < 0.35 ? 8 : 3);
        target("single check, times as fast as Verdict", verdict / single, 1);
    }
    std::printf("ten times the size, shake 0.15: isopar_check_mesh %.1f\n", time_check(grid(250, 200, 200, 0.15).view()));
}
