// Gmsh as a peer. Without it every time is NaN.
#pragma once

#include "common.hpp"

#ifdef HAVE_GMSH
extern "C" {
#include <gmshc.h>
}

// The first `count` elements of a mesh, as Gmsh's current model.
class GmshModel {
  public:
    GmshModel(const Mesh &mesh, size_t count) {
        gmshInitialize(0, nullptr, 0, 0, &error);
        gmshOptionSetNumber("General.Terminal", 0, &error);
        gmshOptionSetNumber("General.NumThreads", 1, &error);
        gmshOptionSetNumber("General.AbortOnError", 0, &error);
        const int entity = gmshModelAddDiscreteEntity(mesh.dimension, -1, nullptr, 0, &error);
        const size_t node_count = 1 + *std::max_element(&mesh.connectivity[0], &mesh.connectivity[0] + count * mesh.node_count);
        std::vector<size_t> node_tags;
        listed.resize(count * mesh.node_count);
        std::vector<double> coords;
        for (size_t n = 0; n < node_count; n++) {
            node_tags.push_back(n + 1);
            for (int c = 0; c < 3; c++) coords.push_back(c < mesh.dimension ? mesh.coords[n * mesh.dimension + c] : 0);
        }
        std::vector<int32_t> positions(mesh.node_count);
        require(isopar_node_positions(mesh.kind, ISOPAR_ORDER_GMSH, positions.data()));
        for (size_t e = 0; e < count; e++) {
            tags.push_back(e + 1);
            for (int k = 0; k < mesh.node_count; k++) listed[e * mesh.node_count + positions[k]] = mesh.connectivity[e * mesh.node_count + k] + 1;
        }
        gmshModelMeshAddNodes(mesh.dimension, entity, node_tags.data(), node_count, coords.data(), coords.size(), nullptr, 0, &error);
        gmshModelMeshAddElementsByType(entity, type_of(mesh.kind), tags.data(), count, listed.data(), listed.size(), &error);
        if (error) std::abort();
        first_nodes = coords;
    }

    ~GmshModel() { gmshFinalize(&error); }

    double time_min_det() { return time_quality("minDetJac"); }

    double time_quality(const char *name) {
        auto run = [&] {
            double *values;
            size_t count;
            gmshModelMeshGetElementQualities(tags.data(), tags.size(), &values, &count, name, 0, 1, &error);
            gmshFree(values);
        };
        return time_each(tags.size(), run, 3);
    }

    void invert(size_t element, const double point[3], double xi[3]) {
        gmshModelMeshGetLocalCoordinatesInElement(element + 1, point[0], point[1], point[2], xi, xi + 1, xi + 2, &error);
    }

    // Runs the optimiser for the mesh's order with its boundary fixed. Returns the nanoseconds, and writes the moved nodes.
    double optimise(Mesh &mesh, const std::vector<uint8_t> &freedom) {
        // Gmsh fixes the nodes that belong to an entity of lower dimension.
        gmshClear(&error);
        const int entities[2] = {gmshModelAddDiscreteEntity(mesh.dimension - 1, -1, nullptr, 0, &error), 0};
        const int body = gmshModelAddDiscreteEntity(mesh.dimension, -1, entities, 1, &error);
        for (size_t n = 0, tag = 1; n < freedom.size(); n++, tag++) {
            const bool is_free = freedom[n] == ISOPAR_FREE;
            gmshModelMeshAddNodes(mesh.dimension - !is_free, is_free ? body : entities[0], &tag, 1, &first_nodes[3 * n], 3, nullptr, 0, &error);
        }
        gmshModelMeshAddElementsByType(body, type_of(mesh.kind), tags.data(), tags.size(), listed.data(), listed.size(), &error);
        gmshOptionSetNumber("Mesh.HighOrderFixBoundaryNodes", 1, &error);
        gmshOptionSetNumber("Mesh.Renumber", 0, &error);
        const char *method = mesh.node_count > 4 && mesh.kind != ISOPAR_HEX8 ? "HighOrder" : "UntangleMeshGeometry";
        const double time = time_each(1, [&] { gmshModelMeshOptimize(method, 1, 100, nullptr, 0, &error); }, 1);
        for (size_t n = 0; n < freedom.size(); n++) {
            double *x, *parameters;
            size_t count;
            int dimension, entity;
            gmshModelMeshGetNode(n + 1, &x, &count, &parameters, &count, &dimension, &entity, &error);
            std::copy_n(x, mesh.dimension, &mesh.coords[n * mesh.dimension]);
            gmshFree(x), gmshFree(parameters);
        }
        return time;
    }

    static constexpr bool available = true;

  private:
    static int type_of(int32_t kind) {
        const int pairs[][2] = {{ISOPAR_TRI3, 2},     {ISOPAR_QUAD4, 3},    {ISOPAR_TET4, 4},   {ISOPAR_HEX8, 5},   {ISOPAR_WEDGE6, 6},
                                {ISOPAR_PYRAMID5, 7}, {ISOPAR_TRI6, 9},     {ISOPAR_QUAD9, 10}, {ISOPAR_TET10, 11}, {ISOPAR_HEX27, 12},
                                {ISOPAR_QUAD8, 16},   {ISOPAR_WEDGE15, 18}, {ISOPAR_HEX20, 17}};
        const std::pair<const char *, int32_t> families[] = {
            {"Triangle", ISOPAR_TRI3}, {"Quadrangle", ISOPAR_QUAD4}, {"Tetrahedron", ISOPAR_TET4}, {"Prism", ISOPAR_WEDGE6}, {"Hexahedron", ISOPAR_HEX8}};
        for (const auto &[name, linear] : families)
            for (int order : {3, 4})
                if (int error; kind == lagrange(linear, order)) return gmshModelMeshGetElementType(name, order, 0, &error);
        return (*std::find_if(std::begin(pairs), std::end(pairs), [&](auto &pair) { return pair[0] == kind; }))[1];
    }

    std::vector<size_t> tags, listed;
    std::vector<double> first_nodes;
    int error = 0;
};
#else
struct GmshModel {
    GmshModel(const Mesh &, size_t) {}
    double time_min_det() { return NAN; }
    double time_quality(const char *) { return NAN; }
    double optimise(Mesh &, const std::vector<uint8_t> &) { return NAN; }
    void invert(size_t, const double *, double *) {}
    static constexpr bool available = false;
};
#endif
