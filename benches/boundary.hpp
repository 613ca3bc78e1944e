// The boundary of a mesh of simplices, quadrilaterals or hexahedra, and how far a motion takes it.
#pragma once

#include "common.hpp"

using Point = std::array<double, 3>;

// A face that has one element, or such an edge in the plane.
struct Face {
    size_t element;
    std::vector<int32_t> nodes;
    // In the reference element: one corner, and the edges from it.
    Point origin, edges[2];
    bool is_triangle;
};

inline std::vector<Face> boundary_of(const Mesh &mesh) {
    const int d = mesh.dimension;
    std::vector<double> xi(mesh.node_count * d);
    require(isopar_reference_nodes(mesh.kind, xi.data()));
    const bool is_simplex = xi[0] == 0;
    std::map<std::vector<int32_t>, std::vector<Face>> faces;
    for (size_t e = 0; e < mesh.size(); e++)
        for (int side = 0; side < (is_simplex ? d + 1 : 2 * d); side++) {
            Face face{e, {}, {}, {}, is_simplex};
            std::vector<Point> places;
            for (int k = 0; k < mesh.node_count; k++) {
                const Point x{xi[k * d], xi[k * d + 1], d == 3 ? xi[k * d + 2] : 0};
                if (is_simplex ? side < d ? x[side] == 0 : x[0] + x[1] + x[2] == 1 : x[side / 2] == side % 2 * 2 - 1)
                    face.nodes.push_back(mesh.connectivity[e * mesh.node_count + k]), places.push_back(x);
            }
            for (int c = 0; c < 3; c++) {
                face.origin[c] = places[0][c];
                if (is_simplex || d == 2) {
                    for (int k = 1; k < d; k++) face.edges[k - 1][c] = places[k][c] - places[0][c];
                } else if (c != side / 2) {
                    face.edges[(c + 2 - side / 2) % 3][c] = -2 * places[0][c];
                }
            }
            std::sort(face.nodes.begin(), face.nodes.end());
            faces[face.nodes].push_back(face);
        }
    std::vector<Face> boundary;
    for (const auto &[nodes, own] : faces)
        if (own.size() == 1) boundary.push_back(own[0]);
    return boundary;
}

// The boundary's nodes get this freedom, and the others are free.
inline std::vector<uint8_t> with_boundary(const Mesh &mesh, uint8_t freedom) {
    std::vector<uint8_t> nodes(mesh.coords.size() / mesh.dimension, ISOPAR_FREE);
    for (const Face &face : boundary_of(mesh))
        for (int32_t node : face.nodes) nodes[node] = freedom;
    return nodes;
}

// The image of a point of the unit square.
inline Point on_face(const Mesh &mesh, const Face &face, double s, double t) {
    double nodes[81];
    for (int k = 0; k < mesh.node_count; k++)
        std::copy_n(&mesh.coords[mesh.dimension * size_t(mesh.connectivity[face.element * mesh.node_count + k])], mesh.dimension, nodes + k * mesh.dimension);
    Point xi, x{};
    for (int c = 0; c < 3; c++) xi[c] = face.origin[c] + s * face.edges[0][c] + t * (face.is_triangle ? 1 - s : 1) * face.edges[1][c];
    require(isopar_map(mesh.kind, nodes, xi.data(), x.data()));
    return x;
}

inline double distance(const Point &a, const Point &b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

// By ever finer grids round the nearest point so far.
inline double distance_to(const Mesh &mesh, const Face &face, const Point &point) {
    double least = HUGE_VAL, s = 0.5, t = 0.5;
    for (double step = 0.25; step > 1e-6; step /= 2) {
        const double from[2] = {s, t};
        for (int k = 0; k < 25; k++) {
            const double u = std::clamp(from[0] + (k % 5 - 2) * step, 0.0, 1.0), v = std::clamp(from[1] + (k / 5 - 2) * step, 0.0, 1.0);
            if (const double own = distance(on_face(mesh, face, u, v), point); own < least) least = own, s = u, t = v;
        }
    }
    return least;
}

// The farthest that any of 25 points on a moved face lies from the boundary as it was, in that face's first edge.
inline double surface_change(const Mesh &before, const Mesh &after) {
    const std::vector<Face> boundary = boundary_of(before);
    double farthest = 0;
    for (const Face &face : boundary) {
        if (on_face(before, face, 0.3, 0.4) == on_face(after, face, 0.3, 0.4)) continue;
        const double size = distance(on_face(before, face, 0, 0), on_face(before, face, 1, 0));
        std::vector<const Face *> near;
        for (const Face &other : boundary)
            if (std::find_first_of(face.nodes.begin(), face.nodes.end(), other.nodes.begin(), other.nodes.end()) != face.nodes.end()) near.push_back(&other);
        for (int k = 0; k < 25; k++) {
            const Point point = on_face(after, face, k % 5 / 4.0, k / 5 / 4.0);
            double least = distance_to(before, face, point);
            for (const Face *other : near) least = least / size > farthest ? std::min(least, distance_to(before, *other, point)) : least;
            farthest = std::max(farthest, least / size);
        }
    }
    return farthest;
}
