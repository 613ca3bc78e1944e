/* Checks a sound tetrahedron and a mirrored one, with no C library. */
#include "isopar.h"

int main(void) {
    static double coords[12];
    static const int32_t numbers[8] = {0, 1, 2, 3, 0, 2, 1, 3};
    static const isopar_mesh mesh = {.node_count = 4, .element_count = 2, .kind = ISOPAR_TET4, .coords = coords, .connectivity = numbers};
    int8_t verdicts[2];
    if (isopar_reference_nodes(ISOPAR_TET4, coords) || isopar_check_mesh(&mesh, 0, 2, NULL, verdicts, NULL)) return 2;
    return verdicts[0] != ISOPAR_VALID || verdicts[1] != ISOPAR_MIRRORED;
}

#ifdef _MSC_VER
int _fltused;
void RtlExitUserProcess(long status);
void start(void) { RtlExitUserProcess(main()); }
#endif
