// The safe step of a mesh, in units of its check.
#include "common.hpp"

namespace {

void compare(const char *name, const Mesh &mesh, double reach) {
    Random random{5};
    std::vector<double> motion(mesh.coords.size());
    for (double &x : motion) x = random.within(reach);
    const isopar_mesh view = mesh.view();
    isopar_mesh_step out;
    const double check = time_check(view);
    const double step = time_each(mesh.size(), [&] { require(isopar_safe_step_mesh(&view, 0, view.element_count, motion.data(), 0, nullptr, &out)); });
    std::printf("%s, motion up to %g: step %.3f in %.1f ns an element; the check takes %.1f\n", name, reach, out.step, step, check);
    if (out.step == 1) ceiling("mesh checks", step / check, 6);
}

} // namespace

void bench_step() {
    for (double reach : {0.02, 0.1, 0.15, 1.0}) compare("hex8 grid 0.15", grid(100, 100, 100, 0.15), reach);
    compare("tet10 0.03", scattered(ISOPAR_TET10, 10000, 0.03), 0.02);
    compare("hex20 0.03", scattered(ISOPAR_HEX20, 10000, 0.03), 0.02);
}
