#include <isopar.h>

int main(void) {
    double nodes[24];
    isopar_validity validity;
    if (isopar_reference_nodes(ISOPAR_HEX8, nodes) != ISOPAR_OK) return 1;
    nodes[0] = 3;
    return isopar_check(ISOPAR_HEX8, nodes, NULL, &validity) != ISOPAR_OK || validity.verdict != ISOPAR_TANGLED;
}
