// The locator beside VTK's vtkStaticCellLocator, both on one thread.
#include "common.hpp"

#ifdef HAVE_VTK
#include <vtkDoubleArray.h>
#include <vtkGenericCell.h>
#include <vtkNew.h>
#include <vtkSMPTools.h>
#include <vtkStaticCellLocator.h>
#include <vtkUnstructuredGrid.h>
#endif

namespace {

struct Result {
    double build = NAN, query = NAN;
    size_t missed = 0;
};

Result run_vtk([[maybe_unused]] Mesh &mesh, [[maybe_unused]] std::vector<double> &points, [[maybe_unused]] size_t count) {
    Result result;
#ifdef HAVE_VTK
    vtkSMPTools::SetBackend("Sequential");
    vtkNew<vtkDoubleArray> coords;
    coords->SetNumberOfComponents(3);
    coords->SetArray(mesh.coords.data(), mesh.coords.size(), 1);
    vtkNew<vtkPoints> nodes;
    nodes->SetData(coords);
    vtkNew<vtkUnstructuredGrid> cells;
    cells->SetPoints(nodes);
    cells->Allocate(mesh.size());
    for (size_t e = 0; e < mesh.size(); e++) {
        vtkIdType numbers[8];
        std::copy_n(&mesh.connectivity[8 * e], 8, numbers);
        cells->InsertNextCell(VTK_HEXAHEDRON, 8, numbers);
    }
    vtkNew<vtkStaticCellLocator> locator;
    locator->SetDataSet(cells);
    auto build = [&] {
        locator->FreeSearchStructure();
        locator->Modified();
        locator->BuildLocator();
    };
    result.build = time_each(mesh.size(), build, 3);
    vtkNew<vtkGenericCell> cell;
    auto query = [&] {
        double xi[3], weights[8];
        result.missed = 0;
        for (size_t q = 0; q < count; q++) result.missed += locator->FindCell(&points[3 * q], 0, cell, xi, weights) < 0;
    };
    result.query = time_each(count, query, 3);
#endif
    return result;
}

// Queries lie in elements chosen at random, so that a graded mesh is asked where it is fine.
void compare(const char *name, Mesh mesh, size_t vtk_queries, bool has_targets = false) {
    const size_t count = 200000;
    Random random{4};
    std::vector<double> points(3 * count), xi(3 * count);
    for (size_t q = 0; q < count; q++) {
        double nodes[8][3];
        const double at[3] = {random.within(1), random.within(1), random.within(1)};
        mesh.gather_hexahedron(size_t(random.unit() * mesh.size()), nodes);
        require(isopar_map(ISOPAR_HEX8, nodes[0], at, &points[3 * q]));
    }
    const isopar_mesh view = mesh.view();
    size_t bytes;
    require(isopar_locator_size(&view, &bytes));
    std::vector<char> workspace(bytes);
    std::vector<int64_t> elements(count);
    size_t vtk_missed = 0;
    const auto [build, query, vtk_build, vtk_query] = best_of_rounds(has_targets ? 4 : 1, [&] {
        const double own_build = time_each(mesh.size(), [&] { require(isopar_locator_build(&view, workspace.data(), bytes)); }, 3);
        const double own_query = time_each(count, [&] { require(isopar_locate(&view, workspace.data(), count, points.data(), nullptr, elements.data(), xi.data())); }, 3);
        const Result vtk = run_vtk(mesh, points, vtk_queries);
        vtk_missed = vtk.missed;
        return std::array{own_build, own_query, vtk.build, vtk.query};
    });
    const size_t missed = std::count_if(elements.begin(), elements.end(), [](int64_t element) { return element < 0; });
    std::printf("%-22s %7.0f %7.0f %7zu %10.0f %8.0f %7zu\n", name, build, query, missed, vtk_build, vtk_query, vtk_missed);
    if (!has_targets) return;
    target("query, times as fast as VTK", vtk_query / query, 3);
    target("build, times as fast as VTK", vtk_build / build, 1);
    ceiling("bytes an element", double(bytes) / mesh.size(), 64);
    const size_t few = 5000;
    std::vector<isopar_closest> closest(few);
    for (size_t q = 0; q < few; q++) points[3 * q + q % 3] = -0.2;
    auto run = [&] { require(isopar_locate_closest(&view, workspace.data(), few, points.data(), 1, nullptr, elements.data(), closest.data())); };
    std::printf("  isopar_locate_closest just off the boundary: %.0f\n", time_each(few, run, 3));
}

template <class Place> Mesh placed(Mesh mesh, Place place) {
    for (size_t k = 0; k < mesh.coords.size(); k += 3) place(&mesh.coords[k]);
    return mesh;
}

} // namespace

void bench_locate() {
    std::printf("a million hex8: ns an element to build, ns a point, points missed\n");
    std::printf("%-22s %7s %7s %7s %10s %8s %7s\n", "", "build", "query", "missed", "VTK build", "query", "missed");
    compare("shake 0.15", grid(100, 100, 100, 0.15), 200000, true);
    compare("shake 0.35", grid(100, 100, 100, 0.35), 200000);
    compare("graded 1e6 : 1", placed(grid(100, 100, 100, 0.15), [](double *x) {
        for (int c = 0; c < 3; c++) x[c] = std::pow(1e6, x[c] / 100);
    }), 500);
    compare("curved boundary layer", placed(grid(100, 100, 100, 0), [](double *x) {
        const double radius = 1 + 1e-6 * std::pow(1e6, x[0] / 100), angle = x[1] / 50;
        x[0] = radius * std::cos(angle), x[1] = radius * std::sin(angle), x[2] /= 50;
    }), 20000);
    compare("ten million", grid(250, 200, 200, 0.15), 200000);
}
