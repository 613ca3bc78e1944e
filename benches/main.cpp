// Runs the benchmarks that are named, or all of them.
#include "common.hpp"

#include <string>
#include <utility>

int main(int argc, char **argv) {
    const std::pair<std::string, void (*)()> benchmarks[] = {
        {"hexahedra", bench_hexahedra}, {"classical", bench_classical}, {"kinds", bench_kinds},       {"inverse", bench_inverse},
        {"locate", bench_locate},       {"step", bench_step},           {"measures", bench_measures}, {"real", bench_real},
        {"points", bench_points},       {"orders", bench_orders},       {"untangle", bench_untangle}, {"quality", bench_quality},
        {"fields", bench_fields},       {"moving", bench_moving},       {"joins", bench_joins},
    };
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    int ran = 0;
    for (const auto &[name, run] : benchmarks) {
        if (argc > 1 && std::find(argv + 1, argv + argc, name) == argv + argc) continue;
        std::printf("\n== %s ==\n", name.c_str());
        run();
        ran++;
    }
    if (ran == 0) std::fprintf(stderr, "no such benchmark\n");
    return ran == 0;
}
