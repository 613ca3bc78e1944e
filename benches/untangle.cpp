// Untangling real meshes and shaken grids, beside Gmsh's optimisers.
#include "gmsh.hpp"

namespace {

// The nodes on faces that have one element get this freedom, and the others are free.
std::vector<uint8_t> with_boundary(const Mesh &mesh, uint8_t freedom) {
    const int d = mesh.dimension;
    std::vector<double> xi(mesh.node_count * d);
    require(isopar_reference_nodes(mesh.kind, xi.data()));
    const bool is_simplex = xi[0] == 0;
    std::map<std::vector<int32_t>, int> faces;
    for (size_t e = 0; e < mesh.size(); e++)
        for (int side = 0; side < (is_simplex ? d + 1 : 2 * d); side++) {
            std::vector<int32_t> face;
            for (int k = 0; k < mesh.node_count; k++) {
                const double *x = &xi[k * d];
                if (is_simplex ? side < d ? x[side] == 0 : x[0] + x[1] + (d == 3 ? x[2] : 0) == 1 : x[side / 2] == side % 2 * 2 - 1)
                    face.push_back(mesh.connectivity[e * mesh.node_count + k]);
            }
            std::sort(face.begin(), face.end());
            faces[face]++;
        }
    std::vector<uint8_t> nodes(mesh.coords.size() / d, ISOPAR_FREE);
    for (const auto &[face, count] : faces)
        for (int32_t node : face) nodes[node] = count == 1 ? freedom : nodes[node];
    return nodes;
}

// Prints the bad count, the least Jacobian ratio among the valid elements, and the greatest move.
void report(const char *who, const Mesh &before, const Mesh &after, double time) {
    const isopar_mesh view = after.view();
    std::vector<double> ratios(after.size());
    std::vector<int8_t> verdicts(after.size()), statuses(after.size());
    isopar_options options{};
    options.tolerance = 1e-4;
    require(isopar_check_mesh(&view, 0, view.element_count, nullptr, verdicts.data(), nullptr));
    require(isopar_measure_mesh(&view, 0, view.element_count, ISOPAR_MEASURE_JACOBIAN_RATIO, &options, ratios.data(), statuses.data()));
    double least = 1, farthest = 0;
    for (size_t e = 0; e < after.size(); e++) least = verdicts[e] == ISOPAR_VALID ? std::min(least, ratios[e]) : least;
    for (size_t k = 0; k < after.coords.size(); k += after.dimension) {
        double square = 0;
        for (int c = 0; c < after.dimension; c++) square += std::pow(after.coords[k + c] - before.coords[k + c], 2);
        farthest = std::max(farthest, std::sqrt(square));
    }
    std::printf("  %-10s %4zu bad, %9.1f ms, least ratio %.1e, greatest move %.3g", who, size_t(after.size() - std::count(verdicts.begin(), verdicts.end(), ISOPAR_VALID)),
                time / 1e6, least, farthest);
}

// A negative `most_bad` sets no target.
double untangle(const char *who, const Mesh &mesh, const std::vector<uint8_t> &freedom, int most_bad) {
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
    report(who, mesh, moved, time);
    std::printf("; from %lld bad, %lld impossible, %lld nodes moved, %zu MB\n", (long long)out.bad_before, (long long)out.impossible, (long long)out.moved_nodes, bytes >> 20);
    if (most_bad >= 0 && (out.bad_after > most_bad || out.bad_after > out.impossible)) std::printf("  MISSED    at most %d bad, all impossible\n", most_bad);
    return time;
}

void compare(const char *name, const Mesh &mesh, int most_bad, bool with_gmsh) {
    std::printf("%s\n", name);
    const std::vector<uint8_t> fixed = with_boundary(mesh, ISOPAR_FIXED);
    double time = untangle("fixed", mesh, fixed, most_bad);
    if (most_bad != 0) time = std::max(time, untangle("reluctant", mesh, with_boundary(mesh, ISOPAR_RELUCTANT), 0));
    ceiling("seconds", time / 1e9, 1);
    if (!with_gmsh || !GmshModel::available) return;
    Mesh optimised = mesh;
    const double gmsh = GmshModel(mesh, mesh.size()).optimise(optimised, fixed);
    report("Gmsh", mesh, optimised, gmsh);
    std::printf("\n");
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
    const double time = untangle("free", mesh, std::vector<uint8_t>(mesh.coords.size() / 3, ISOPAR_FREE), 0);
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
    sparse(100, 25);
    sparse(1000, 250);
}
