/* Checks a sound brick and a tangled one, with no C library. */
#include "isopar.h"

int main(void) {
    static double coords[24];
    static const int32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 3, 2, 4, 5, 6, 7};
    static const isopar_mesh mesh = {.node_count = 8, .element_count = 2, .kind = ISOPAR_HEX8, .coords = coords, .connectivity = numbers};
    int8_t verdicts[2];
    if (isopar_reference_nodes(ISOPAR_HEX8, coords) || isopar_check_mesh(&mesh, 0, 2, NULL, verdicts, NULL)) return 2;
    return verdicts[0] != ISOPAR_VALID || verdicts[1] != ISOPAR_TANGLED;
}

#ifdef _MSC_VER
int _fltused;
void RtlExitUserProcess(long status);
void start(void) { RtlExitUserProcess(main()); }
#endif
