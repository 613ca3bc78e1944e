// Meshes, random numbers and timing for the benchmarks.
#pragma once

#include "isopar.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>
#include <optional>
#include <string>
#include <vector>

struct Random {
    uint64_t state;

    double unit() {
        uint64_t z = state += 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return double((z ^ z >> 31) >> 11) / 9007199254740992.0;
    }

    double within(double reach) { return reach * (2 * unit() - 1); }
};

inline void require(int32_t status) {
    if (status != ISOPAR_OK) {
        std::fprintf(stderr, "isopar: %s\n", isopar_status_message(status));
        std::exit(1);
    }
}

// Keeps a result from being optimised away.
template <class T> void keep(const T &value) { asm volatile("" : : "g"(&value) : "memory"); }

// Nanoseconds for each of `count` items: the best of several runs.
template <class Body> double time_each(double count, Body body, int runs = 7) {
    double best = HUGE_VAL;
    for (int run = 0; run < runs; run++) {
        auto start = std::chrono::steady_clock::now();
        body();
        best = std::min(best, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
    }
    return best / count;
}

// The least of each time over several rounds. Taking turns keeps a busy spell of the machine from falling on one rival.
template <class Round> auto best_of_rounds(int rounds, Round round) {
    auto best = round();
    while (--rounds > 0) {
        const auto times = round();
        for (size_t k = 0; k < best.size(); k++) best[k] = std::min(best[k], times[k]);
    }
    return best;
}

// The median over several rounds of a ratio, which a change in the machine's speed between the rounds does not move.
template <class Ratio> double median_of_rounds(int rounds, Ratio ratio) {
    std::vector<double> ratios;
    while (rounds-- > 0) ratios.push_back(ratio());
    if (!std::isnan(ratios[0])) std::sort(ratios.begin(), ratios.end());
    return ratios[ratios.size() / 2];
}

// A peer that is not installed has the time NaN.
inline void target(const char *what, double ratio, double least) {
    std::printf("  %-9s %s: %.2f, target %g\n", std::isnan(ratio) ? "no peer" : ratio >= least ? "met" : "MISSED", what, ratio, least);
}

inline void ceiling(const char *what, double ratio, double most) {
    std::printf("  %-9s %s: %.2f, at most %g\n", std::isnan(ratio) ? "no peer" : ratio <= most ? "met" : "MISSED", what, ratio, most);
}

struct Mesh {
    int32_t kind, node_count, dimension;
    std::vector<double> coords;
    std::vector<int32_t> connectivity;

    explicit Mesh(int32_t kind_) : kind(kind_) { require(isopar_kind_info(kind, &node_count, &dimension)); }

    size_t size() const { return connectivity.size() / node_count; }

    isopar_mesh view() const {
        isopar_mesh mesh{};
        mesh.node_count = coords.size() / dimension;
        mesh.element_count = size();
        mesh.kind = kind;
        mesh.coords = coords.data();
        mesh.connectivity = connectivity.data();
        return mesh;
    }

    void gather_hexahedron(size_t element, double nodes[8][3]) const {
        for (int k = 0; k < 8; k++) std::memcpy(nodes[k], &coords[3 * size_t(connectivity[8 * element + k])], sizeof nodes[k]);
    }

    // Only for a mesh whose elements share no nodes.
    const double *nodes(size_t element) const { return &coords[element * node_count * dimension]; }
};

// Unit hexahedra, with each coordinate moved by up to `shake`.
inline Mesh grid(int nx, int ny, int nz, double shake) {
    Mesh mesh(ISOPAR_HEX8);
    Random random{1};
    auto node = [&](int i, int j, int k) { return i + (nx + 1) * (j + (ny + 1) * k); };
    for (int k = 0; k <= nz; k++)
        for (int j = 0; j <= ny; j++)
            for (int i = 0; i <= nx; i++) {
                for (int x : {i, j, k}) mesh.coords.push_back(x + random.within(shake));
                if (i < nx && j < ny && k < nz)
                    for (int top : {k, k + 1})
                        for (int n : {node(i, j, top), node(i + 1, j, top), node(i + 1, j + 1, top), node(i, j + 1, top)})
                            mesh.connectivity.push_back(n);
            }
    return mesh;
}

// Six tetrahedra for each hexahedron.
inline Mesh split(const Mesh &hexahedra) {
    Mesh mesh(ISOPAR_TET4);
    mesh.coords = hexahedra.coords;
    for (size_t e = 0; e < hexahedra.size(); e++)
        for (int corner : {0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6}) mesh.connectivity.push_back(hexahedra.connectivity[8 * e + corner]);
    return mesh;
}

// Separate copies of the reference element at unit size, with each coordinate moved by up to `shake`.
inline Mesh scattered(int32_t kind, size_t count, double shake, bool only_valid = false) {
    Mesh mesh(kind);
    Random random{2};
    double reference[81], nodes[81], low[3] = {0, 0, 0};
    const int values = mesh.node_count * mesh.dimension;
    require(isopar_reference_nodes(kind, reference));
    for (int k = 0; k < values; k++) low[k % mesh.dimension] = std::min(low[k % mesh.dimension], reference[k]);
    while (mesh.size() < count) {
        for (int k = 0; k < values; k++) nodes[k] = reference[k] / (1 - low[k % mesh.dimension]) + random.within(shake);
        isopar_validity validity;
        require(isopar_check(kind, nodes, nullptr, &validity));
        if (only_valid && validity.verdict != ISOPAR_VALID) continue;
        mesh.coords.insert(mesh.coords.end(), nodes, nodes + values);
        for (int k = 0; k < mesh.node_count; k++) mesh.connectivity.push_back(int32_t(mesh.connectivity.size()));
    }
    return mesh;
}

// Options with room for any kind.
inline isopar_options with_workspace() {
    static std::vector<char> workspace(32 << 20);
    isopar_options options{};
    options.workspace = workspace.data(), options.workspace_bytes = workspace.size();
    return options;
}

inline int32_t lagrange(int32_t linear, int order, int32_t spacing = ISOPAR_EQUISPACED) {
    int32_t kind;
    require(isopar_lagrange_kind(linear, order, spacing, &kind));
    return kind;
}

// A conforming block of quadrilaterals or hexahedra of any kind, each node placed from where it lies in the unit cells.
template <class Place> Mesh block(int32_t kind, int side, Place place) {
    Mesh mesh(kind);
    const int d = mesh.dimension;
    std::vector<double> reference(d * mesh.node_count);
    std::map<std::array<long, 3>, int32_t> numbers;
    require(isopar_reference_nodes(kind, reference.data()));
    for (int cell = 0; cell < side * side * (d == 3 ? side : 1); cell++)
        for (int k = 0; k < mesh.node_count; k++) {
            double x[3] = {double(cell % side), double(cell / side % side), double(cell / side / side)};
            for (int c = 0; c < d; c++) x[c] += (reference[d * k + c] + 1) / 2;
            const auto [entry, is_new] = numbers.try_emplace({std::lround(1e6 * x[0]), std::lround(1e6 * x[1]), std::lround(1e6 * x[2])}, numbers.size());
            if (is_new) place(x), mesh.coords.insert(mesh.coords.end(), x, x + d);
            mesh.connectivity.push_back(entry->second);
        }
    return mesh;
}

// The two curve every element of a block, and keep it valid.
inline void bend(double *x) {
    const double y[3] = {x[0], x[1], x[2]};
    for (int c = 0; c < 3; c++) x[c] += 0.45 * std::sin(2 * M_PI * y[(c + 1) % 3] / 6) * std::cos(2 * M_PI * y[(c + 2) % 3] / 8);
}

inline void bend_in_plane(double *x) {
    const double y[2] = {x[0], x[1]};
    for (int c = 0; c < 2; c++) x[c] += 0.45 * std::sin(2 * M_PI * y[1 - c] / 6) * std::cos(2 * M_PI * y[c] / 8);
}

// One of the reference meshes, which are other projects' and are not kept here.
inline std::optional<Mesh> real_mesh(const std::string &name) {
    const std::map<std::string, int32_t> kinds = {{"tri6", ISOPAR_TRI6}, {"quad4", ISOPAR_QUAD4}, {"quad8", ISOPAR_QUAD8}, {"quad9", ISOPAR_QUAD9}, {"tet10", ISOPAR_TET10},
                                                  {"hex8", ISOPAR_HEX8}, {"hex20", ISOPAR_HEX20}, {"hex27", ISOPAR_HEX27}};
    std::ifstream file("../shared/meshes/" + name + ".txt");
    std::string kind;
    size_t nodes, elements;
    if (!(file >> kind >> nodes >> elements)) {
        std::printf("%s is not in ../shared/meshes; docs/benchmarks.md gives its origin\n", name.c_str());
        return {};
    }
    Mesh mesh(kinds.at(kind));
    mesh.coords.resize(nodes * mesh.dimension), mesh.connectivity.resize(elements * mesh.node_count);
    for (double &x : mesh.coords) file >> x;
    for (int32_t &number : mesh.connectivity) file >> number;
    return mesh;
}

inline double time_check(const isopar_mesh &mesh, int32_t simd = ISOPAR_SIMD_WIDEST, isopar_summary *summary = nullptr,
                         decltype(&isopar_check_mesh) check = isopar_check_mesh) {
    int32_t available;
    require(isopar_simd_is_available(simd, &available));
    if (!available || !check) return NAN;
    isopar_options options = with_workspace();
    options.simd = simd;
    std::vector<int8_t> verdicts(mesh.element_count);
    auto run = [&] { require(check(&mesh, 0, mesh.element_count, &options, verdicts.data(), summary)); };
    return time_each(mesh.element_count, run, 11);
}

void bench_hexahedra();
void bench_classical();
void bench_kinds();
void bench_inverse();
void bench_locate();
void bench_step();
void bench_measures();
void bench_real();
void bench_points();
void bench_fields();
void bench_moving();
void bench_joins();
void bench_orders();
void bench_untangle();
void bench_quality();

// The time of vtkStaticCellLocator for a point in the shaken grid of a million hex8.
double time_vtk_query();
// The same as time_check for the prototype, which reads only the plain layout of hex8, tet10 and hex20.
double time_prototype(const isopar_mesh &mesh);
