/* Reads a nodal temperature at physical points of a curved element (Frey, Hall and Porsching 1978, Example 1). */
#include "isopar.h"

#include <stdio.h>

int main(void) {
    const double nodes[16] = {0, 0, 1, 0.2, 1.1, 1, -0.1, 0.9, 0.6, 0.2, 1.3, 0.75, 0.25, 0.8, -0.2, 0.25};
    const double points[2][2] = {{0.5, 0.5}, {0.5, 0.1}};
    double temperature[8], weights[8];

    for (int k = 0; k < 8; k++) temperature[k] = 20 + 100 * nodes[2 * k] + 10 * nodes[2 * k + 1];
    for (int p = 0; p < 2; p++) {
        isopar_location location;
        double value = 0;
        if (isopar_invert(ISOPAR_QUAD8, nodes, points[p], NULL, &location) != ISOPAR_OK) return 1;
        printf("(%g, %g) is %s", points[p][0], points[p][1], isopar_answer_name(location.place));
        if (location.place == ISOPAR_INSIDE) {
            if (isopar_shape_functions(ISOPAR_QUAD8, location.xi, weights, NULL) != ISOPAR_OK) return 1;
            for (int k = 0; k < 8; k++) value += weights[k] * temperature[k];
            printf(" at (%.4f, %.4f), temperature %.10f", location.xi[0], location.xi[1], value);
        }
        printf("\n");
    }
    return 0;
}
