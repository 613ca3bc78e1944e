// Points in curved meshes, in units V of VTK's query in the shaken grid. gslib's times are known in those units.
#include "common.hpp"

namespace {

void bend(double *x) {
    const double y[3] = {x[0], x[1], x[2]};
    for (int c = 0; c < 3; c++) x[c] += 0.45 * std::sin(2 * M_PI * y[(c + 1) % 3] / 6) * std::cos(2 * M_PI * y[(c + 2) % 3] / 8);
}

struct Located {
    Mesh mesh;
    isopar_mesh view = mesh.view();
    isopar_options options = with_workspace();
    std::vector<char> tree;

    explicit Located(Mesh mesh_) : mesh(std::move(mesh_)) {
        size_t bytes;
        require(isopar_locator_size(&view, &bytes));
        tree.resize(bytes);
        require(isopar_locator_build(&view, tree.data(), bytes));
    }

    // Points in elements chosen at random. Given a side, they lie a twentieth of an element beyond the face z = 0.
    std::vector<double> points(size_t count, int side = 0) const {
        Random random{7};
        std::vector<double> points(3 * count), xi;
        std::vector<int64_t> elements;
        for (size_t q = 0; q < count; q++) {
            elements.push_back(int64_t(random.unit() * (side ? side * side : mesh.size())));
            xi.insert(xi.end(), {random.within(1), random.within(1), side ? -1.1 : random.within(1)});
        }
        require(isopar_interpolate(&view, count, elements.data(), xi.data(), 3, mesh.coords.data(), points.data()));
        return points;
    }

    double time_locate(size_t count) const {
        const std::vector<double> at = points(count);
        std::vector<int64_t> elements(count);
        const double time = time_each(count, [&] { require(isopar_locate(&view, tree.data(), count, at.data(), &options, elements.data(), nullptr)); }, 5);
        if (*std::min_element(elements.begin(), elements.end()) < 0) std::printf("  MISSED    points were lost\n");
        return time;
    }

    double time_closest(const std::vector<double> &at) const {
        const size_t count = at.size() / 3;
        std::vector<int64_t> elements(count);
        std::vector<isopar_closest> closest(count);
        const double time = time_each(count, [&] { require(isopar_locate_closest(&view, tree.data(), count, at.data(), 9, &options, elements.data(), closest.data())); }, 5);
        if (std::any_of(closest.begin(), closest.end(), [](auto &found) { return !found.converged; })) std::printf("  MISSED    not all converged\n");
        return time;
    }
};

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
    row("bent hex27", bent.time_locate(50000), 0.6);
    row("hex27 boundary layer", Located(block(ISOPAR_HEX27, 32, [](double *x) {
        const double radius = 1 + 1e-6 * std::pow(1e6, x[0] / 32), angle = x[1] / 16;
        x[0] = radius * std::cos(angle), x[1] = radius * std::sin(angle), x[2] /= 16;
    })).time_locate(50000), 2);
    row("closest, hex8", shaken.time_closest(shaken.points(10000, 100)), 1.2);
    row("closest, bent hex27", bent.time_closest(bent.points(10000, 32)), 1.2);
    for (const auto &[order, most] : {std::pair{3, 1.3}, {5, 1.7}, {7, 2.3}})
        row(("bent Gauss-Lobatto, order " + std::to_string(order)).c_str(), Located(block(lagrange(ISOPAR_HEX8, order, ISOPAR_GAUSS_LOBATTO), 16, bend)).time_locate(20000), most);
    std::printf("closest to the centre of a cavity of 1536 hex20: %.1f ms\n", hollow.time_closest({0, 0, 0}) / 1e6);
}
