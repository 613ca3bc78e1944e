// Inversion beside VTK's EvaluatePosition and Gmsh's getLocalCoordinatesInElement.
#include "gmsh.hpp"

#ifdef HAVE_VTK
#include <vtkGenericCell.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#endif

namespace {

constexpr size_t ELEMENTS = 2000, EACH = 64, QUERIES = ELEMENTS * EACH;

using Point = std::array<double, 3>;

enum class Spread { Even, Cornered, Outside };

struct Queries {
    Mesh mesh;
    std::vector<Point> xi, points;
    std::vector<double> packed;

    Queries(int32_t kind, double shake, Spread spread) : mesh(scattered(kind, ELEMENTS, shake, true)), xi(QUERIES), points(QUERIES) {
        Random random{3};
        for (size_t q = 0; q < QUERIES; q++) {
            for (int c = 0; c < mesh.dimension; c++) {
                xi[q][c] = random.within(1);
                if (spread == Spread::Cornered) xi[q][c] = std::copysign(1 - std::pow(random.unit(), 3), xi[q][c]);
            }
            if (spread == Spread::Outside) xi[q][q % mesh.dimension] = std::copysign(1.001 + 0.5 * random.unit(), random.within(1));
            require(isopar_map(kind, mesh.nodes(q / EACH), xi[q].data(), points[q].data()));
            packed.insert(packed.end(), &points[q][0], &points[q][0] + mesh.dimension);
        }
    }

    // Says whether a point is inside, giving its reference point. Returns the time, and counts the points that it
    // missed or placed a tenth of the element away. VTK inverts quad8 by linear pieces, so finer errors are not counted.
    template <class Invert> double run(size_t &missed, Invert invert) const {
        std::vector<Point> found(QUERIES);
        std::vector<char> inside(QUERIES);
        const double time = time_each(QUERIES, [&] {
            for (size_t q = 0; q < QUERIES; q++) inside[q] = invert(q, found[q].data());
        });
        missed = 0;
        for (size_t q = 0; q < QUERIES; q++) {
            Point image{};
            const bool mapped = inside[q] && isopar_map(mesh.kind, mesh.nodes(q / EACH), found[q].data(), image.data()) == ISOPAR_OK;
            missed += !mapped || std::hypot(image[0] - points[q][0], image[1] - points[q][1], image[2] - points[q][2]) > 0.1;
        }
        return time;
    }
};

double run_vtk([[maybe_unused]] const Queries &queries, size_t &missed) {
    missed = 0;
#ifdef HAVE_VTK
    const Mesh &mesh = queries.mesh;
    vtkObject::GlobalWarningDisplayOff();
    vtkNew<vtkGenericCell> cell;
    cell->SetCellType(mesh.kind);
    return queries.run(missed, [&](size_t q, double *xi) {
        for (int k = 0; q % EACH == 0 && k < mesh.node_count; k++) {
            const double *node = mesh.nodes(q / EACH) + k * mesh.dimension;
            cell->GetPoints()->SetPoint(k, node[0], node[1], mesh.dimension == 3 ? node[2] : 0);
        }
        double closest[3], square, weights[27];
        int part;
        const bool inside = cell->EvaluatePosition(queries.points[q].data(), closest, part, xi, square, weights) == 1;
        for (int c = 0; c < 3; c++) xi[c] = 2 * xi[c] - 1;
        return inside;
    });
#else
    return NAN;
#endif
}

void compare(const char *name, int32_t kind, double shake, Spread spread, double least_over_vtk = 0) {
    const Queries queries(kind, shake, spread);
    const Mesh &mesh = queries.mesh;
    size_t missed[3], unused;
    isopar_location locations[EACH];
    GmshModel model(mesh, ELEMENTS);
    const auto [single, many, vtk] = best_of_rounds(least_over_vtk > 0 ? 4 : 2, [&] {
        auto invert = [&](size_t q, double *xi) {
            isopar_invert(kind, mesh.nodes(q / EACH), queries.points[q].data(), nullptr, locations);
            std::copy_n(locations->xi, 3, xi);
            return locations->place == ISOPAR_INSIDE;
        };
        auto invert_many = [&] {
            for (size_t e = 0; e < ELEMENTS; e++) isopar_invert_many(kind, mesh.nodes(e), EACH, &queries.packed[e * EACH * mesh.dimension], nullptr, locations);
        };
        return std::array{queries.run(missed[0], invert), time_each(QUERIES, invert_many), run_vtk(queries, missed[1])};
    });
    const double gmsh = (GmshModel::available ? 1 : NAN) * queries.run(missed[2], [&](size_t q, double *xi) {
        model.invert(q / EACH, queries.points[q].data(), xi);
        return std::all_of(xi, xi + mesh.dimension, [](double x) { return std::abs(x) < 1 + 1e-6; });
    });
    std::printf("%-24s %7.0f %6.0f %6.0f %6.0f", name, single, many, vtk, gmsh);
    if (spread != Spread::Outside) std::printf(" %9zu %6zu %6zu", missed[0], missed[1], missed[2]);
    std::printf("\n");
    if (least_over_vtk == 0) return;
    target("isopar_invert, times as fast as VTK", vtk / single, least_over_vtk);
    target("isopar_invert_many, times as fast as VTK", vtk / many, least_over_vtk);
    const double all = queries.run(unused, [&](size_t q, double *) {
        isopar_roots roots;
        return isopar_preimages(kind, mesh.nodes(q / EACH), queries.points[q].data(), nullptr, &roots) == ISOPAR_OK;
    });
    std::printf("  isopar_preimages %.0f\n", all);
    if (kind == ISOPAR_QUAD8) target("all preimages, times as fast as Gmsh's one", gmsh / all, 1);
}

// Straight sides leave the resultant's leading terms to rounding.
void bench_straight_sides() {
    const Queries queries(ISOPAR_QUAD4, 0.15, Spread::Even);
    const double time = time_each(ELEMENTS, [&] {
        for (size_t e = 0; e < ELEMENTS; e++) {
            double nodes[16];
            isopar_roots roots;
            std::copy_n(queries.mesh.nodes(e), 8, nodes);
            for (int k = 0; k < 8; k++) nodes[8 + k] = (nodes[k] + nodes[(k + 2) % 8]) / 2;
            isopar_preimages(ISOPAR_QUAD8, nodes, queries.points[e * EACH].data(), nullptr, &roots);
        }
    });
    const Queries curved(ISOPAR_QUAD8, 0.05, Spread::Even);
    const double usual = time_each(ELEMENTS, [&] {
        isopar_roots roots;
        for (size_t e = 0; e < ELEMENTS; e++) isopar_preimages(ISOPAR_QUAD8, curved.mesh.nodes(e), curved.points[e * EACH].data(), nullptr, &roots);
    });
    std::printf("isopar_preimages of a quad8 with straight sides: %.0f\n", time);
    ceiling("times as long as with curved sides", time / usual, 4);
}

} // namespace

void bench_inverse() {
    std::printf("%zu points, %zu in each valid element: ns a point, then points missed\n", QUERIES, EACH);
    std::printf("%-24s %7s %6s %6s %6s %9s %6s %6s\n", "", "invert", "many", "VTK", "Gmsh", "isopar", "VTK", "Gmsh");
    compare("hex8 0.15", ISOPAR_HEX8, 0.15, Spread::Even, 3);
    compare("hex8 0.15, outside", ISOPAR_HEX8, 0.15, Spread::Outside);
    compare("hex8 0.6, near corners", ISOPAR_HEX8, 0.6, Spread::Cornered);
    compare("quad8 0.05", ISOPAR_QUAD8, 0.05, Spread::Even, 5);
    compare("quad8 0.05, outside", ISOPAR_QUAD8, 0.05, Spread::Outside);
    compare("quad8 0.3, near corners", ISOPAR_QUAD8, 0.3, Spread::Cornered);
    compare("hex20 0.03", ISOPAR_HEX20, 0.03, Spread::Even);
    bench_straight_sides();
}
