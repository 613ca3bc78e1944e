// The companion for MPI beside the serial calls on the whole mesh. Each rank has a run of the elements and of the points.
#include "../located.hpp"

#include "isopar_mpi.h"

namespace {

int rank, ranks;

// On the slowest rank.
template <class Body> double time_together(double count, Body body) {
    return time_each(count, [&] { body(), MPI_Barrier(MPI_COMM_WORLD); }, 3);
}

void compare(const std::string &name, Mesh mesh) {
    const int64_t count = 100000, own_count = count / ranks;
    Located whole(std::move(mesh));
    const int d = whole.mesh.dimension;
    Places places = whole.places(count);
    const std::vector<double> points = whole.points_at(places);
    std::vector<double> stored(whole.view.node_count, 1), values(count);
    isopar_field field{};
    field.values = stored.data(), field.components = 1;
    isopar_mesh part = whole.view;
    const int64_t first = part.element_count * rank / ranks;
    part.element_count = part.element_count * (rank + 1) / ranks - first;
    part.connectivity = &whole.mesh.connectivity[first * whole.mesh.node_count];

    isopar_mpi_mesh *spread = nullptr;
    isopar_mpi_points *located = nullptr;
    const int64_t *elements = places.elements.data();
    const double elements_in_all = whole.mesh.size(), *xi = places.xi.data();
    const auto times = best_of_rounds(5, [&] {
        return std::array{
            time_together(elements_in_all, [&] { require(isopar_locator_build(&whole.view, whole.tree.data(), whole.tree.size())); }),
            time_together(elements_in_all, [&] {
                isopar_mpi_free_mesh(spread);
                require(isopar_mpi_create(MPI_COMM_WORLD, &part, nullptr, &spread));
            }),
            time_together(elements_in_all, [&] { require(isopar_locator_refit(&whole.view, whole.tree.data())); }),
            time_together(elements_in_all, [&] { require(isopar_mpi_refit(spread)); }),
            time_together(count, [&] { whole.locate(points, places); }),
            time_together(count, [&] {
                isopar_mpi_free_points(located);
                require(isopar_mpi_locate(spread, own_count, &points[d * own_count * rank], 0, &located));
            }),
            time_together(count, [&] { require(isopar_sample(&whole.view, &field, count, elements, xi, nullptr, values.data(), nullptr)); }),
            time_together(count, [&] { require(isopar_mpi_sample(located, &field, values.data(), nullptr)); }),
            time_together(count, [&] { require(isopar_deposit(&whole.view, &field, count, elements, xi, nullptr, points.data())); }),
            time_together(count, [&] { require(isopar_mpi_deposit(located, &field, points.data())); }),
        };
    });
    isopar_mpi_free_points(located), isopar_mpi_free_mesh(spread);
    if (rank > 0) return;
    double worst = 0;
    std::printf("%-14s", name.c_str());
    for (size_t k = 0; k < times.size(); k += 2) {
        std::printf(" %7.0f %4.2f", times[k + 1], times[k + 1] / times[k]);
        worst = std::max(worst, times[k + 1] / times[k]);
    }
    std::printf("\n");
    if (ranks == 1) ceiling("the slowest, over the serial call", worst, 1.3);
}

} // namespace

int main() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank), MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (rank == 0) std::printf("\n== ranks: %d ==\nns to create, refit, locate, sample and deposit, each over the serial call's\n", ranks);
    compare("64^3 hex8", grid(64, 64, 64, 0.15));
    for (const char *name : {"hex8_bone", "tet10_holes", "quad8_thread"})
        if (const auto mesh = real_mesh(name)) compare(name, *mesh);
    compare("8^3, order 7", block(lagrange(ISOPAR_HEX8, 7, ISOPAR_GAUSS_LOBATTO), 8, bend));
    MPI_Finalize();
}
