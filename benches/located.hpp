// A mesh with its locator, and points in it.
#pragma once

#include "release.hpp"

// The calls that find points, as linked or of the earlier release.
struct Library {
    decltype(&isopar_locator_size) size = isopar_locator_size;
    decltype(&isopar_locator_build) build = isopar_locator_build;
    decltype(&isopar_locate) locate = isopar_locate;

    static Library earlier() { return {RELEASED(isopar_locator_size), RELEASED(isopar_locator_build), RELEASED(isopar_locate)}; }
};

struct Places {
    std::vector<int64_t> elements;
    std::vector<double> xi;
};

struct Located {
    Mesh mesh;
    Library library;
    isopar_mesh view = mesh.view();
    isopar_options options = with_workspace();
    const bool is_simplex = mesh.kind == ISOPAR_TRI6 || mesh.kind == ISOPAR_TET4 || mesh.kind == ISOPAR_TET10;
    std::vector<char> tree;

    explicit Located(Mesh mesh_, Library library_ = {}) : mesh(std::move(mesh_)), library(library_) {
        size_t bytes;
        if (!library.size) return;
        require(library.size(&view, &bytes));
        tree.resize(bytes);
        require(library.build(&view, tree.data(), bytes));
    }

    // Anywhere in elements that are chosen at random.
    Places places(size_t count) const {
        Random random{7};
        Places places;
        while (places.elements.size() < count) {
            double xi[3] = {0, 0, 0};
            for (int c = 0; c < mesh.dimension; c++) xi[c] = is_simplex ? random.unit() : random.within(1);
            if (is_simplex && xi[0] + xi[1] + xi[2] > 1) continue;
            places.elements.push_back(int64_t(random.unit() * mesh.size()));
            places.xi.insert(places.xi.end(), xi, xi + mesh.dimension);
        }
        return places;
    }

    std::vector<double> points_at(const Places &places) const {
        std::vector<double> points(places.xi.size());
        require(isopar_interpolate(&view, places.elements.size(), places.elements.data(), places.xi.data(), mesh.dimension, mesh.coords.data(), points.data()));
        return points;
    }

    void locate(const std::vector<double> &points, Places &found) const {
        require(library.locate(&view, tree.data(), found.elements.size(), points.data(), &options, found.elements.data(), found.xi.data()));
    }

    double time_locate(const std::vector<double> &points, bool are_inside = true) const {
        if (!library.locate) return NAN;
        Places found{std::vector<int64_t>(points.size() / mesh.dimension), points};
        const double time = time_each(found.elements.size(), [&] { locate(points, found); }, 5);
        if (std::any_of(found.elements.begin(), found.elements.end(), [&](int64_t element) { return (element >= 0) != are_inside; }))
            std::printf("  MISSED    some points were misplaced\n");
        return time;
    }

    double time_closest(const std::vector<double> &points, double max_distance) const {
        const size_t count = points.size() / mesh.dimension;
        std::vector<int64_t> elements(count);
        std::vector<isopar_closest> closest(count);
        auto run = [&] { require(isopar_locate_closest(&view, tree.data(), count, points.data(), max_distance, &options, elements.data(), closest.data())); };
        const double time = time_each(count, run, 5);
        if (std::any_of(closest.begin(), closest.end(), [](auto &found) { return !found.converged; })) std::printf("  MISSED    not all converged\n");
        return time;
    }
};
