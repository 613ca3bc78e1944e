/* Counts the instructions of the shape measures named by TET and HEX. QEMU runs with -icount shift=0, one instruction a
 * nanosecond, and SysTick counts down at 25 MHz. */
#define SINGLE
#include "papers.h"

#define SYSTICK ((volatile uint32_t *)0xe000e010)
enum { RUNS = 40, INSTRUCTIONS_A_TICK = 40 };

int main(void) {
    isopar_tet_measures_f32 shape;
    float jacobian;
    int failed = 0;
    SYSTICK[1] = 0xffffff, SYSTICK[2] = 0, SYSTICK[0] = 5;
    while (SYSTICK[2] == 0) {}
    const uint32_t start = SYSTICK[2];
    for (int run = 0; run < RUNS; run++) failed |= TET(HEXAHEDRA[0] + 6, &shape);
    const uint32_t middle = SYSTICK[2];
    for (int run = 0; run < RUNS; run++) failed |= HEX(ISOPAR_HEX8, HEXAHEDRA[0], &jacobian);
    const uint32_t end = SYSTICK[2];
    put("instructions"), put_number((start - middle) * INSTRUCTIONS_A_TICK / RUNS), put_number((middle - end) * INSTRUCTIONS_A_TICK / RUNS);
    put("\n");
    return failed || !(shape.sigma_min > 0 && jacobian > 0);
}
