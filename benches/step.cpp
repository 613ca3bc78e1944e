// The safe step of a mesh, in units of its check and beside an earlier release.
#include "release.hpp"

namespace {

void compare(const char *name, const Mesh &mesh, double reach) {
    Random random{5};
    std::vector<double> motion(mesh.coords.size());
    for (double &x : motion) x = random.within(reach);
    const isopar_mesh view = mesh.view();
    isopar_mesh_step out;
    auto time_step = [&](decltype(&isopar_safe_step_mesh) step) {
        return step ? time_each(mesh.size(), [&] { require(step(&view, 0, view.element_count, motion.data(), 0, nullptr, &out)); }, 3) : NAN;
    };
    const auto [check, before, step] =
        best_of_rounds(3, [&] { return std::array{time_check(view), time_step(RELEASED(isopar_safe_step_mesh)), time_step(isopar_safe_step_mesh)}; });
    std::printf("%s, motion up to %g: step %.3f in %.1f ns an element; the check takes %.1f\n", name, reach, out.step, step, check);
    if (out.step == 1) ceiling("mesh checks", step / check, 6);
    ceiling("of the release's time", step / before, 1);
}

} // namespace

void bench_step() {
    for (double reach : {0.02, 0.1, 0.15, 1.0}) compare("hex8 grid 0.15", grid(100, 100, 100, 0.15), reach);
    compare("tet10 0.03", scattered(ISOPAR_TET10, 10000, 0.03), 0.02);
    compare("hex20 0.03", scattered(ISOPAR_HEX20, 10000, 0.03), 0.02);
}
