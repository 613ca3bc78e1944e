// Points in curved meshes, in units V of VTK's query in the shaken grid, in which gslib's times are known, and beside an
// earlier release.
#include "located.hpp"

namespace {

// Points beyond the face z = 0 of a block, by this much of an element's height.
std::vector<double> beneath(const Located &block, size_t count, int side, double depth) {
    Places places = block.places(count);
    for (size_t q = 0; q < count; q++) places.elements[q] %= side * side, places.xi[3 * q + 2] = -1 - 2 * depth;
    return block.points_at(places);
}

// Points of random elements that are moved out of the mesh, by a thousandth of the way from the element's middle.
std::vector<double> off_the_walls(const Located &located, size_t count) {
    std::vector<double> outside;
    const int d = located.mesh.dimension;
    Places places = located.places(20 * count);
    for (size_t q = 0; q < places.elements.size(); q++) places.xi[d * q + q % d] = located.is_simplex ? -0.001 : q % 2 ? 1.002 : -1.002;
    const std::vector<double> points = located.points_at(places);
    located.locate(points, places);
    for (size_t q = 0; q < places.elements.size() && outside.size() < d * count; q++)
        if (places.elements[q] < 0) outside.insert(outside.end(), &points[d * q], &points[d * q] + d);
    return outside;
}

void closest_row(const std::string &name, const Located &located, const std::vector<double> &outside) {
    const std::vector<double> inside = located.points_at(located.places(10000));
    const auto [closest, locate] = best_of_rounds(3, [&] { return std::array{located.time_closest(outside, 0.1), located.time_locate(inside)}; });
    std::printf("%-28s %7.0f %7.0f", name.c_str(), closest, locate);
    ceiling("locations", closest / locate, 3);
}

void release_row(const std::string &name, const Located &located, double most) {
    const Located earlier(located.mesh, Library::earlier());
    const std::vector<double> points = located.points_at(located.places(20000));
    const auto [ours, before] = best_of_rounds(3, [&] { return std::array{located.time_locate(points), earlier.time_locate(points)}; });
    std::printf("%-28s %7.0f %7.0f", name.c_str(), ours, before);
    ceiling("of the release's time", ours / before, most);
}

// The points lie from one to three widths of the mesh away from it.
void far_row(const std::string &name, const Located &located) {
    const std::vector<double> inside = located.points_at(located.places(20000));
    const auto [low, high] = std::minmax_element(located.mesh.coords.begin(), located.mesh.coords.end());
    std::vector<double> far = inside;
    for (size_t k = 0; k < far.size(); k += located.mesh.dimension) far[k + k % 2 * (located.mesh.dimension - 2)] += 2 * (*high - *low);
    const auto [miss, hit] = best_of_rounds(3, [&] { return std::array{located.time_locate(far, false), located.time_locate(inside)}; });
    std::printf("%-28s %7.1f %7.0f", name.c_str(), miss, hit);
    ceiling("of a hit", miss / hit, 0.1);
}

Located spectral(int32_t linear, int order, int side) {
    return Located(block(lagrange(linear, order, ISOPAR_GAUSS_LOBATTO), side, linear == ISOPAR_HEX8 ? bend : bend_in_plane));
}

// Six caps of 16 x 16 hex20 round a unit sphere.
Mesh cavity() {
    Mesh mesh(ISOPAR_HEX20);
    for (int face = 0; face < 6; face++) {
        const Mesh cap = block(ISOPAR_HEX20, 16, [&](double *x) {
            const double y[3] = {x[0] / 8 - 1, x[1] / 8 - 1, face % 2 ? 1.0 : -1.0}, scale = (1 + x[2] / 8) / std::hypot(y[0], y[1], y[2]);
            for (int c = 0; c < 3; c++) x[c] = scale * y[(c + face / 2) % 3];
        });
        for (int k = 0; k < 256 * 20; k++) mesh.connectivity.push_back(cap.connectivity[k] + int32_t(mesh.coords.size() / 3));
        mesh.coords.insert(mesh.coords.end(), cap.coords.begin(), cap.coords.end());
    }
    return mesh;
}

} // namespace

void bench_points() {
    const double unit = time_vtk_query();
    auto row = [&](const char *name, double time, double most) { std::printf("%-28s %7.0f", name, time), ceiling("V", time / unit, most); };
    std::printf("ns a point; V is %.0f\n", unit);
    const Located bent(block(ISOPAR_HEX27, 32, bend)), shaken(grid(100, 100, 100, 0.15)), hollow(cavity());
    auto time_locate = [](const Located &located, size_t count) { return located.time_locate(located.points_at(located.places(count))); };
    row("bent hex27", time_locate(bent, 50000), 0.6);
    row("hex27 boundary layer", time_locate(Located(block(ISOPAR_HEX27, 32, [](double *x) {
        const double radius = 1 + 1e-6 * std::pow(1e6, x[0] / 32), angle = x[1] / 16;
        x[0] = radius * std::cos(angle), x[1] = radius * std::sin(angle), x[2] /= 16;
    })), 50000), 2);
    row("closest, hex8", shaken.time_closest(beneath(shaken, 10000, 100, 0.05), 9), 1.2);
    row("closest, bent hex27", bent.time_closest(beneath(bent, 10000, 32, 0.05), 9), 1.2);
    for (const auto &[order, most] : {std::pair{3, 1.3}, {5, 1.7}, {7, 2.3}})
        row(("bent Gauss-Lobatto, order " + std::to_string(order)).c_str(), time_locate(spectral(ISOPAR_HEX8, order, 16), 20000), most);
    std::printf("closest to the centre of a cavity of 1536 hex20: %.1f ms\n", hollow.time_closest({0, 0, 0}, 9) / 1e6);

    std::printf("a closest point a thousandth of an element off a wall, and a location\n");
    for (const auto &[order, side] : {std::pair{1, 32}, {2, 24}, {3, 16}, {4, 12}, {5, 10}, {6, 9}, {7, 8}, {10, 6}, {15, 4}}) {
        const Located located = spectral(ISOPAR_HEX8, order, side);
        closest_row("bent hexahedra of order " + std::to_string(order), located, beneath(located, 2000, side, 0.001));
    }
    for (const char *name : {"hex8_bone", "hex20_rotor", "tet10_holes", "quad8_thread", "tri6_layer"})
        if (const auto mesh = real_mesh(name)) {
            const Located located(*mesh);
            closest_row(name, located, off_the_walls(located, 2000));
        }

    std::printf("a location, and the same by the release\n");
    for (int order : {5, 7}) release_row("bent hexahedra of order " + std::to_string(order), spectral(ISOPAR_HEX8, order, 16), 2.0 / 3);
    for (const auto &[order, side] : {std::pair{1, 512}, {2, 256}, {3, 128}, {5, 96}, {7, 64}})
        release_row("bent quads of order " + std::to_string(order), spectral(ISOPAR_QUAD4, order, side), 0.4);
    for (const char *name : {"quad8_thread", "tri6_layer"})
        if (const auto mesh = real_mesh(name)) release_row(name, Located(*mesh), 0.4);

    std::printf("a point far outside, and one inside\n");
    far_row("hex8", shaken);
    far_row("bent quads of order 1", spectral(ISOPAR_QUAD4, 1, 512));
    far_row("bent hexahedra of order 7", spectral(ISOPAR_HEX8, 7, 8));
    if (const auto mesh = real_mesh("hex8_bone")) far_row("hex8_bone", Located(*mesh));
}
