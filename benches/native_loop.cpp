// The sum-factorised loop, with a constant length and no checks. It is compiled for the processor at hand.
#include "fields.hpp"

namespace {

template <int N>
void interpolate(const double *knots, const int32_t *numbers, const double *field, const std::vector<int64_t> &elements, const double *xi, double *values) {
    double scales[N];
    for (int i = 0; i < N; i++) {
        scales[i] = 1;
        for (int j = 0; j < N; j++) scales[i] /= i == j ? 1 : knots[i] - knots[j];
    }
    for (std::size_t q = 0; q < elements.size(); q++) {
        const int32_t *own = numbers + N * N * N * elements[q];
        double basis[3][N], row[N] = {}, sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            double before = 1, after = 1;
            for (int i = 0; i < N; i++) basis[axis][i] = before * scales[i], before *= xi[3 * q + axis] - knots[i];
            for (int i = N - 1; i >= 0; i--) basis[axis][i] *= after, after *= xi[3 * q + axis] - knots[i];
        }
        for (int k = 0; k < N; k++)
            for (int j = 0; j < N; j++)
                for (int i = 0; i < N; i++) row[i] += basis[2][k] * basis[1][j] * field[own[i + N * (j + N * k)]];
        for (int i = 0; i < N; i++) sum += row[i] * basis[0][i];
        values[q] = sum;
    }
}

} // namespace

void interpolate_plainly(const std::vector<double> &knots, const int32_t *numbers, const double *field, const std::vector<int64_t> &elements,
                         const double *xi, double *values) {
    constexpr decltype(&interpolate<2>) by_order[] = {interpolate<2>, interpolate<3>, interpolate<4>, interpolate<5>, interpolate<6>, interpolate<7>, interpolate<8>};
    by_order[knots.size() - 2](knots.data(), numbers, field, elements, xi, values);
}
