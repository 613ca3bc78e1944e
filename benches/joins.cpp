// Finding the joins of a whole mesh, and how its time grows.
#include "common.hpp"

namespace {

// Seconds.
double time_joins(const std::string &name, const Mesh &mesh, int runs) {
    const isopar_mesh view = mesh.view();
    isopar_join_counts counts;
    size_t bytes;
    require(isopar_joins_size(&view, &bytes));
    std::vector<char> workspace(bytes);
    const double each =
        time_each(mesh.size(), [&] { require(isopar_find_joins(&view, nullptr, workspace.data(), bytes, 0, nullptr, &counts)); }, runs);
    std::printf("%-16s %9zu %8.0f %6zu %9ld %6ld\n", name.c_str(), mesh.size(), each, bytes / mesh.size(),
                long(counts.duplicates + counts.folds + counts.crowded_faces + counts.overlaps), long(counts.unmerged + counts.hanging));
    return 1e-9 * each * mesh.size();
}

} // namespace

void bench_joins() {
    std::printf("elements; ns and bytes an element; faults and notes\n");
    for (const char *name : {"hex8_bone", "hex8_pave_cyl", "tet10_holes", "tet10_escher", "hex20_rotor", "tri6_layer"})
        if (const auto mesh = real_mesh(name)) time_joins(name, *mesh, 3);
    time_joins("tet4", split(grid(55, 55, 55, 0.15)), 1);
    time_joins("a plate of hex8", grid(1000, 1000, 1, 0.15), 1);
    const double million = time_joins("100^3 hex8", grid(100, 100, 100, 0.15), 2);
    ceiling("a million hex8, in seconds", million, 4);
    ceiling("ten million, over that", time_joins("216^3 hex8", grid(216, 216, 216, 0.15), 1) / million, 11);
}
