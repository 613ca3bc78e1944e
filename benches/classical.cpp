// The sampling tests beside the proof, after Table 4 of Johnen, Weill and Remacle (2017). They are written here as a
// solver would write them: plain arithmetic that stops at the first failure.
#include "common.hpp"

namespace {

using Nodes = const double (*)[3];

double triple(const double a[3], const double b[3], const double c[3]) {
    return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

constexpr int TETRAHEDRA[32] = {1245, 2316, 3427, 4138, 5861, 6572, 7683, 8754, 1237, 2348, 3415, 4126, 5873, 8762, 7651, 6584,
                                2158, 4376, 1487, 3265, 1235, 2346, 3417, 4128, 5871, 8764, 7653, 6582, 5146, 3782, 4853, 2671};

template <int First, int End> bool positive(Nodes x) {
#pragma GCC unroll 32
    for (int t = First; t < End; t++) {
        const int n = TETRAHEDRA[t] - 1111, others[3] = {n / 100 % 10, n / 10 % 10, n % 10};
        double edges[3][3];
        for (int k = 0; k < 3; k++)
            for (int c = 0; c < 3; c++) edges[k][c] = x[others[k]][c] - x[n / 1000][c];
        if (triple(edges[0], edges[1], edges[2]) <= 0) return false;
    }
    return true;
}

double gauss_gradients[8][8][3];

bool positive_at_gauss_points(Nodes x) {
    for (const auto &gradients : gauss_gradients) {
        double j[3][3] = {};
        for (int n = 0; n < 8; n++)
            for (int a = 0; a < 3; a++)
                for (int c = 0; c < 3; c++) j[a][c] += gradients[n][a] * x[n][c];
        if (triple(j[0], j[1], j[2]) <= 0) return false;
    }
    return true;
}

void report(const char *name, const Mesh &mesh, const std::vector<int8_t> &verdicts, bool (*test)(Nodes)) {
    size_t wrong[2];
    const double time = time_each(mesh.size(), [&] {
        double nodes[8][3];
        wrong[0] = wrong[1] = 0;
        for (size_t e = 0; e < mesh.size(); e++) {
            mesh.gather_hexahedron(e, nodes);
            const bool passes = test(nodes);
            wrong[passes] += passes != (verdicts[e] == ISOPAR_VALID);
        }
    });
    std::printf("  %-18s %12zu %14zu %8.1f\n", name, wrong[1], wrong[0], time);
}

} // namespace

void bench_classical() {
    double corners[8][3];
    require(isopar_reference_nodes(ISOPAR_HEX8, corners[0]));
    for (int p = 0; p < 8; p++) {
        for (double &x : corners[p]) x /= std::sqrt(3.0);
        require(isopar_shape_functions(ISOPAR_HEX8, corners[p], nullptr, gauss_gradients[p][0]));
    }
    for (double shake : {0.4, 0.7}) {
        const Mesh mesh = grid(100, 100, 100, shake);
        const isopar_mesh view = mesh.view();
        std::vector<int8_t> verdicts(mesh.size());
        isopar_summary summary;
        require(isopar_check_mesh(&view, 0, view.element_count, nullptr, verdicts.data(), &summary));
        std::printf("shake %.1f: %lld of %zu invalid\n", shake, (long long)(view.element_count - summary.valid), mesh.size());
        std::printf("  %-18s %12s %14s %8s\n", "test", "false valid", "false invalid", "ns");
        report("corners", mesh, verdicts, positive<0, 8>);
        report("Gauss points", mesh, verdicts, positive_at_gauss_points);
        report("24 subtetrahedra", mesh, verdicts, positive<8, 32>);
        report("32 subtetrahedra", mesh, verdicts, positive<0, 32>);
        std::printf("  %-18s %27s %8.1f\n", "isopar_check_mesh", "(the reference)", time_check(view));
    }
}
