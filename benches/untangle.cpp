// Untangling real meshes and shaken grids, beside Gmsh's optimisers.
#include "boundary.hpp"
#include "gmsh.hpp"

#include <numeric>

namespace {

// A measure of each element, or `otherwise` for one that is not valid. The volume is given for all.
std::vector<double> measured(const Mesh &mesh, int32_t measure, double otherwise) {
    const isopar_mesh view = mesh.view();
    std::vector<double> values(mesh.size());
    std::vector<int8_t> verdicts(mesh.size());
    isopar_options options{};
    options.tolerance = 1e-3;
    require(isopar_measure_mesh(&view, 0, view.element_count, measure, &options, values.data(), verdicts.data()));
    require(isopar_check_mesh(&view, 0, view.element_count, nullptr, verdicts.data(), nullptr));
    for (size_t e = 0; e < mesh.size(); e++) values[e] = verdicts[e] == ISOPAR_VALID || measure == ISOPAR_MEASURE_VOLUME ? values[e] : otherwise;
    return values;
}

// The least Jacobian ratio of the valid elements, and the least shape of those that were bad or of shape above 0.4.
struct Result {
    double time, ratio, shape;
};

Result report(const char *who, const Mesh &before, const Mesh &after, double time) {
    const std::vector<double> ratios = measured(after, ISOPAR_MEASURE_JACOBIAN_RATIO, 2);
    const std::vector<double> shapes[2] = {measured(before, ISOPAR_MEASURE_SHAPE, 1), measured(after, ISOPAR_MEASURE_SHAPE, 1)};
    Result result{time, std::min(1.0, *std::min_element(ratios.begin(), ratios.end())), 1};
    for (size_t e = 0; e < after.size(); e++) result.shape = shapes[0][e] > 0.4 ? std::min(result.shape, shapes[1][e]) : result.shape;
    double farthest = 0;
    size_t moved = 0;
    for (size_t k = 0; k < after.coords.size(); k += after.dimension) {
        double square = 0;
        for (int c = 0; c < after.dimension; c++) square += std::pow(after.coords[k + c] - before.coords[k + c], 2);
        farthest = std::max(farthest, std::sqrt(square)), moved += square > 0;
    }
    std::printf("  %-10s %4zu bad, %9.1f ms, least ratio %.3f and shape %.3f, %zu nodes moved by up to %.3g", who, size_t(std::count(ratios.begin(), ratios.end(), 2)),
                time / 1e6, result.ratio, result.shape, moved, farthest);
    return result;
}

// A negative `most_bad` sets no target.
Result untangle(const char *who, const Mesh &mesh, const std::vector<uint8_t> &freedom, int most_bad) {
    const isopar_mesh view = mesh.view();
    size_t bytes;
    require(isopar_untangle_size(&view, &bytes));
    void *workspace = std::malloc(bytes);
    std::vector<double> motion(mesh.coords.size());
    isopar_untangling out;
    const double time = time_each(1, [&] { require(isopar_untangle(&view, freedom.data(), nullptr, workspace, bytes, motion.data(), &out)); }, 2);
    std::free(workspace);
    Mesh moved = mesh;
    for (size_t k = 0; k < motion.size(); k++) moved.coords[k] += motion[k];
    const Result result = report(who, mesh, moved, time);
    std::printf("; from %lld bad, %lld impossible, %zu MB\n", (long long)out.bad_before, (long long)out.impossible, bytes >> 20);
    if (*std::max_element(freedom.begin(), freedom.end()) > ISOPAR_FREE) {
        const auto volume = [](const Mesh &of) {
            const std::vector<double> volumes = measured(of, ISOPAR_MEASURE_VOLUME, 0);
            return std::accumulate(volumes.begin(), volumes.end(), 0.0);
        };
        std::printf("             the surface moves by %.2g edges, and the volume changes by %.1e of itself\n", surface_change(mesh, moved), volume(moved) / volume(mesh) - 1);
    }
    if (most_bad >= 0 && (out.bad_after > most_bad || out.bad_after > out.impossible)) std::printf("  MISSED    at most %d bad, all impossible\n", most_bad);
    return result;
}

void compare(const char *name, const Mesh &mesh, int most_bad, bool with_gmsh) {
    std::printf("%s\n", name);
    const std::vector<uint8_t> fixed = with_boundary(mesh, ISOPAR_FIXED);
    const Result result = untangle("fixed", mesh, fixed, most_bad);
    double time = result.time;
    if (most_bad != 0) {
        untangle("sliding", mesh, with_boundary(mesh, ISOPAR_SLIDING), 0);
        time = std::max(time, untangle("reluctant", mesh, with_boundary(mesh, ISOPAR_RELUCTANT), 0).time);
    }
    ceiling("seconds", time / 1e9, 1);
    if (mesh.kind == ISOPAR_HEX8 || mesh.kind == ISOPAR_QUAD4) target("least shape", result.shape, 0.2);
    if (!with_gmsh || !GmshModel::available) return;
    Mesh optimised = mesh;
    const Result gmsh = report("Gmsh", mesh, optimised, GmshModel(mesh, mesh.size()).optimise(optimised, fixed));
    std::printf("\n");
    if (mesh.kind == ISOPAR_TRI6 || mesh.kind == ISOPAR_QUAD9) target("least ratio over Gmsh's", result.ratio / gmsh.ratio, 1);
}

// The fixed top is pushed through the fixed bottom near one point.
void hopeless(int32_t kind, int side, double most_seconds) {
    const Mesh mesh = block(kind, side, [&](double *x) {
        if (x[2] == side) x[2] -= 1.3 * side * std::pow(std::sin(M_PI * x[0] / side) * std::sin(M_PI * x[1] / side), 8);
    });
    std::printf("a hopeless block of %zu with %d nodes each\n", mesh.size(), mesh.node_count);
    ceiling("seconds", untangle("fixed", mesh, with_boundary(mesh, ISOPAR_FIXED), -1).time / 1e9, most_seconds);
}

// A grid with stray nodes, each of which spoils four elements.
void sparse(int layers, int strays) {
    Mesh mesh = grid(100, 100, layers, 0.1);
    Random random{9};
    for (int k = 0; k < strays; k++) {
        const auto inner = [&](int side) { return 3 + size_t(random.unit() * (side - 6)); };
        mesh.coords[3 * (inner(100) + 101 * (inner(100) + 101 * inner(layers))) + k % 3] += 1.4;
    }
    std::printf("%zu hex8 with stray nodes\n", mesh.size());
    const double time = untangle("free", mesh, std::vector<uint8_t>(mesh.coords.size() / 3, ISOPAR_FREE), 0).time;
    ceiling("mesh checks", time / (time_check(mesh.view()) * mesh.size()), 20);
}

} // namespace

void bench_untangle() {
    // Gmsh takes minutes over the solid meshes.
    const bool all = std::getenv("GMSH_SOLIDS") != nullptr;
    for (const auto &[name, most_bad] : {std::pair{"hex8_pave_cyl", 0}, {"quad4_inverted_hole", 0}, {"tri6_part", 0}, {"quad9_part", 0}, {"tri6_layer", 0},
                                         {"tet10_holes", 6}, {"tet10_sphere_cylinder", 9}, {"hex27_part", -1}})
        if (const auto mesh = real_mesh(name)) compare(name, *mesh, most_bad, all || mesh->dimension == 2);
    Random random{10};
    compare("12 x 12 x 12 hex8 shaken by 0.8", block(ISOPAR_HEX8, 12, [&](double *x) {
        if (std::all_of(x, x + 3, [](double c) { return c > 0 && c < 12; })) std::for_each(x, x + 3, [&](double &c) { c += random.within(0.8); });
    }), 0, all);
    hopeless(ISOPAR_HEX8, 12, 1.5);
    hopeless(ISOPAR_HEX27, 8, 5);
    sparse(100, 25);
    sparse(1000, 250);
}
