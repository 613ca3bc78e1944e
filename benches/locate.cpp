// The locator beside the faster of VTK's vtkStaticCellLocator and vtkCellTreeLocator, all on one thread.
#include "common.hpp"

#ifdef HAVE_VTK
#include <vtkCellTreeLocator.h>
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

Result run_vtk([[maybe_unused]] bool is_tree, [[maybe_unused]] Mesh &mesh, [[maybe_unused]] std::vector<double> &points, [[maybe_unused]] size_t count) {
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
        std::copy_n(&mesh.connectivity[mesh.node_count * e], mesh.node_count, numbers);
        cells->InsertNextCell(mesh.kind, mesh.node_count, numbers);
    }
    vtkSmartPointer<vtkAbstractCellLocator> locator = vtkSmartPointer<vtkStaticCellLocator>::New();
    if (is_tree) locator = vtkSmartPointer<vtkCellTreeLocator>::New();
    locator->SetDataSet(cells);
    auto build = [&] {
        locator->FreeSearchStructure();
        locator->Modified();
        locator->BuildLocator();
    };
    result.build = time_each(mesh.size(), build, is_tree ? 1 : 3);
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

// They lie in elements chosen at random, so that a graded mesh is asked where it is fine.
std::vector<double> queries(const Mesh &mesh, size_t count) {
    Random random{4};
    const isopar_mesh view = mesh.view();
    std::vector<double> points(3 * count);
    for (size_t q = 0; q < count; q++) {
        double at[3];
        for (double &x : at) x = mesh.kind == ISOPAR_HEX8 ? random.within(1) : random.unit() / 3;
        const int64_t element = int64_t(random.unit() * mesh.size());
        require(isopar_interpolate(&view, 1, &element, at, 3, mesh.coords.data(), &points[3 * q]));
    }
    return points;
}

void compare(const char *name, Mesh mesh, size_t static_queries, bool has_targets = false) {
    const size_t count = 200000;
    std::vector<double> points = queries(mesh, count), xi(3 * count);
    const isopar_mesh view = mesh.view();
    size_t bytes;
    require(isopar_locator_size(&view, &bytes));
    std::vector<char> workspace(bytes);
    std::vector<int64_t> elements(count);
    size_t vtk_missed = 0;
    const auto [build, query, vtk_build, vtk_query] = best_of_rounds(has_targets ? 3 : 1, [&] {
        const double own_build = time_each(mesh.size(), [&] { require(isopar_locator_build(&view, workspace.data(), bytes)); }, 3);
        const double own_query = time_each(count, [&] { require(isopar_locate(&view, workspace.data(), count, points.data(), nullptr, elements.data(), xi.data())); }, 3);
        const Result grid = run_vtk(false, mesh, points, static_queries), tree = run_vtk(true, mesh, points, count / 4);
        const Result vtk = tree.query < grid.query ? tree : grid;
        vtk_missed = vtk.missed;
        return std::array{own_build, own_query, vtk.build, vtk.query};
    });
    const size_t missed = std::count_if(elements.begin(), elements.end(), [](int64_t element) { return element < 0; });
    std::printf("%-22s %7.0f %7.0f %7zu %10.0f %8.0f %7zu\n", name, build, query, missed, vtk_build, vtk_query, vtk_missed);
    if (!has_targets) return;
    target("query, times as fast as VTK", vtk_query / query, 3);
    target("build, times as fast as VTK", vtk_build / build, 1);
    ceiling("bytes an element", double(bytes) / mesh.size(), 64);
}

template <class Place> Mesh placed(Mesh mesh, Place place) {
    for (size_t k = 0; k < mesh.coords.size(); k += 3) place(&mesh.coords[k]);
    return mesh;
}

} // namespace

double time_vtk_query() {
    Mesh mesh = grid(100, 100, 100, 0.15);
    std::vector<double> points = queries(mesh, 200000);
    return run_vtk(false, mesh, points, 200000).query;
}

void bench_locate() {
    std::printf("a million elements: ns an element to build, ns a point, points missed\n");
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
    compare("tet4, shake 0.15", split(grid(55, 55, 55, 0.15)), 200000);
    compare("ten million", grid(250, 200, 200, 0.15), 200000);
}
