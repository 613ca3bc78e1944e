// A mesh that has moved a little: refitting beside building, and a guess for each point beside none.
#include "located.hpp"

namespace {

// Each node moves by a few hundredths of the way to its neighbour in some element.
void compare(const std::string &name, Mesh mesh) {
    const size_t count = 100000;
    Located located(std::move(mesh));
    const Places before = located.places(count);
    const std::vector<double> points = located.points_at(before), old = located.mesh.coords;
    const std::vector<int32_t> &numbers = located.mesh.connectivity;
    const int d = located.mesh.dimension;
    for (size_t k = 0; k < numbers.size(); k++) {
        const int32_t *corners = &numbers[k - k % located.mesh.node_count];
        for (int c = 0; c < d && located.mesh.node_count <= 27; c++)
            located.mesh.coords[d * numbers[k] + c] = old[d * numbers[k] + c] + 0.02 * (old[d * corners[2] + c] - old[d * corners[0] + c]);
    }
    // Nodes of a high order lie too close together to move apart.
    for (size_t k = 0; k < old.size() && located.mesh.node_count > 27; k++) located.mesh.coords[k] += 0.02;
    std::vector<char> fresh(located.tree.size());
    Places found = before;
    auto relocate = [&] {
        found.elements = before.elements;
        require(isopar_relocate(&located.view, located.tree.data(), count, points.data(), &located.options, found.elements.data(), found.xi.data()));
    };
    const auto [build, refit, locate, guessed] = best_of_rounds(5, [&] {
        return std::array{time_each(located.mesh.size(), [&] { require(isopar_locator_build(&located.view, fresh.data(), fresh.size())); }, 3),
                          time_each(located.mesh.size(), [&] { require(isopar_locator_refit(&located.view, located.tree.data())); }, 3),
                          time_each(count, [&] { located.locate(points, found); }, 1), time_each(count, relocate, 1)};
    });
    std::printf("%-14s %7.0f %7.0f %7.0f %9.0f\n", name.c_str(), build, refit, locate, guessed);
    target("refitting, times as fast as building", build / refit, 3);
    target("a good guess, times as fast as none", locate / guessed, 2);
}

} // namespace

void bench_moving() {
    std::printf("ns an element to build and refit, and a point to locate and relocate\n");
    compare("64^3 hex8", grid(64, 64, 64, 0.15));
    compare("tet4", split(grid(40, 40, 40, 0.15)));
    for (const char *name : {"hex8_bone", "hex8_pave_cyl", "tet10_holes", "hex20_rotor", "quad8_thread"})
        if (const auto mesh = real_mesh(name)) compare(name, *mesh);
    compare("24^3 hex27", block(ISOPAR_HEX27, 24, bend));
    compare("8^3, order 7", block(lagrange(ISOPAR_HEX8, 7, ISOPAR_GAUSS_LOBATTO), 8, bend));
}
