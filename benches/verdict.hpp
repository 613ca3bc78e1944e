// Verdict as a peer, on the corners of a mesh's elements and with their gather. Without it every time is NaN.
#pragma once

#include "common.hpp"

using Metric = double(int, double[][3]);

#ifdef HAVE_VTK
extern "C" Metric vtkverdict__v_hex_jacobian, vtkverdict__v_hex_volume, vtkverdict__v_hex_scaled_jacobian, vtkverdict__v_tet_jacobian,
    vtkverdict__v_tet_condition;
#define VERDICT(name) vtkverdict__v_##name
#else
#define VERDICT(name) nullptr
#endif

// On tetrahedra it is quick enough to gain from a warm cache, so it gets as many passes as the check.
template <int CORNERS> double time_verdict(const Mesh &mesh, Metric *metric) {
    if (metric == nullptr) return NAN;
    return time_each(mesh.size(), [&] {
        double nodes[CORNERS][3];
        for (size_t e = 0, size = mesh.size(); e < size; e++) {
            for (int k = 0; k < CORNERS; k++) std::memcpy(nodes[k], &mesh.coords[3 * size_t(mesh.connectivity[e * mesh.node_count + k])], sizeof nodes[k]);
            keep(metric(CORNERS, nodes));
        }
    }, CORNERS == 4 ? 11 : 3);
}
