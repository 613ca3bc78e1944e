/* The host's libm sets errno on a domain error. Rust's copies of these functions do not. */
#include <errno.h>
#include <isopar.h>
#include <math.h>

size_t neighbour_length(uint32_t number);

int main(void) {
    const double nodes[12] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    volatile double negative = -8, zero = 0;
    isopar_tet_measures shape;
    int failures = isopar_tet_shape(nodes, &shape) != ISOPAR_OK || neighbour_length(1234) != 4 || cbrt(negative) != -2;
    errno = 0;
    failures += !isnan(sqrt(negative)) || errno != EDOM;
    errno = 0;
    failures += !isnan(fmod(negative, zero)) || errno != EDOM;
    return failures;
}
