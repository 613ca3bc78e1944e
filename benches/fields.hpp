#pragma once

#include <cstdint>
#include <vector>

// One value a point, in hexahedra to order 7 whose nodes lie at these knots and are listed in tensor order.
void interpolate_plainly(const std::vector<double> &knots, const int32_t *numbers, const double *field, const std::vector<int64_t> &elements,
                         const double *xi, double *values);
