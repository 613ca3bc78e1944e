// Fields at located points, beside a plain sum-factorised loop, which is gslib's method.
#include "fields.hpp"
#include "located.hpp"

namespace {

// Values, values with gradients, depositing and weights, for a field of one component and of three.
void other_calls(const std::string &name, const Located &located) {
    const size_t count = 20000;
    const Places at = located.places(count);
    std::vector<double> nodal = located.mesh.coords, values(3 * count), gradients(9 * count), weights(count * located.mesh.node_count);
    std::vector<int64_t> starts(count + 1), nodes(weights.size());
    isopar_field field{};
    field.values = nodal.data();
    auto sample = [&](int components, double *slopes) {
        field.components = components;
        return time_each(count, [&] { require(isopar_sample(&located.view, &field, count, at.elements.data(), at.xi.data(), nullptr, values.data(), slopes)); });
    };
    std::printf("%-14s %7.0f", name.c_str(), sample(1, nullptr));
    std::printf(" %7.0f", sample(3, nullptr));
    std::printf(" %9.0f", sample(1, gradients.data()));
    std::printf(" %8.0f", time_each(count, [&] { require(isopar_deposit(&located.view, &field, count, at.elements.data(), at.xi.data(), nullptr, values.data())); }));
    std::printf(" %8.0f\n", time_each(count, [&] {
        require(isopar_weights(&located.view, nullptr, count, at.elements.data(), at.xi.data(), nullptr, weights.size(), starts.data(), nodes.data(), weights.data()));
    }));
}

// As a spectral solver has it: each element with nodes of its own, and no connectivity.
double time_by_element(isopar_mesh view, int width, const Places &at) {
    view.node_count = view.element_count * width, view.connectivity = nullptr;
    const std::vector<double> nodal(3 * view.node_count, 1);
    std::vector<double> values(at.elements.size());
    view.coords = nodal.data();
    return time_each(values.size(), [&] { require(isopar_interpolate(&view, values.size(), at.elements.data(), at.xi.data(), 1, nodal.data(), values.data())); });
}

void race(int order, int side) {
    const size_t count = 20000;
    const Located located(block(lagrange(ISOPAR_HEX8, order, ISOPAR_GAUSS_LOBATTO), side, bend));
    const Mesh &mesh = located.mesh;
    std::vector<int32_t> positions(mesh.node_count), numbers(mesh.connectivity.size());
    std::vector<double> reference(3 * mesh.node_count), knots(order + 1), field(located.view.node_count), ours(count), theirs(count);
    require(isopar_node_positions(mesh.kind, ISOPAR_ORDER_TENSOR, positions.data()));
    require(isopar_reference_nodes(mesh.kind, reference.data()));
    for (int k = 0; k < mesh.node_count; k++) knots[positions[k] % (order + 1)] = reference[3 * k];
    for (size_t k = 0; k < numbers.size(); k++) numbers[k - k % mesh.node_count + positions[k % mesh.node_count]] = mesh.connectivity[k];
    Random random{9};
    for (double &value : field) value = random.within(1);
    isopar_mesh view = located.view;
    view.connectivity = numbers.data(), view.node_order = ISOPAR_ORDER_TENSOR;

    const Places at = located.places(count);
    auto time_ours = [&] { return time_each(count, [&] { require(isopar_interpolate(&view, count, at.elements.data(), at.xi.data(), 1, field.data(), ours.data())); }); };
    auto time_loop = [&] { return time_each(count, [&] { interpolate_plainly(knots, numbers.data(), field.data(), at.elements, at.xi.data(), theirs.data()); }); };
    std::printf("order %d %7.0f %7.0f %7.0f", order, time_by_element(view, mesh.node_count, at), time_ours(), time_loop());
    ceiling("of the loop's time", median_of_rounds(11, [&] { return time_ours() / time_loop(); }), order == 1 ? 2 : 1.2);
    if (!std::equal(ours.begin(), ours.end(), theirs.begin(), [](double a, double b) { return std::abs(a - b) < 1e-11; })) std::printf("  MISSED    the values differ\n");
}

} // namespace

void bench_fields() {
    std::printf("bent Gauss-Lobatto hexahedra in tensor order: ns a point for isopar_interpolate without a connectivity and with one, and for the plain loop\n");
    for (const auto &[order, side] : {std::pair{1, 32}, {2, 24}, {3, 16}, {4, 12}, {5, 10}, {6, 9}, {7, 8}}) race(order, side);
    std::printf("%-14s %7s %7s %9s %8s %8s\n", "ns a point", "a value", "three", "gradient", "deposit", "weights");
    for (const char *name : {"hex8_bone", "tet10_holes", "hex20_rotor", "quad8_thread"})
        if (const auto mesh = real_mesh(name)) other_calls(name, Located(*mesh));
    other_calls("order 7", Located(block(lagrange(ISOPAR_HEX8, 7, ISOPAR_GAUSS_LOBATTO), 8, bend)));
}
