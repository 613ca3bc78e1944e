// The prototype in ../shared/trials, which shows how fast a check can be. Only this file is built for the processor at hand.
#include "common.hpp"

#if __has_include(<ceiling.hpp>) && defined(__AVX2__)
#include <ceiling.hpp>

double time_prototype(const isopar_mesh &mesh) {
    const auto run = mesh.kind == ISOPAR_HEX8 ? check<Hex8> : mesh.kind == ISOPAR_TET10 ? check<Tet10> : check<Hex20>;
    std::vector<int8_t> verdicts(mesh.element_count);
    return time_each(mesh.element_count, [&] { run(mesh, verdicts.data()); }, 11);
}
#else
double time_prototype(const isopar_mesh &) { return NAN; }
#endif
