/* On a Cortex-M55, a call sets aside the caller's modes and leaves MVE's element size alone. A timer looks at FPSCR
 * in the midst of the calls, as an interrupt handler that uses MVE would. */
#include "papers.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
enum { ELEMENT_SIZE = 7 << 16, NO_TAIL_PREDICATION = 4 << 16, FLUSH_AND_ROUND_TO_ZERO = 7 << 22, STACKED_FPSCR = 24 };
static volatile uint32_t ticks_within_calls, ticks_with_another_size;

__attribute__((used)) static void look(const uint32_t *frame) {
    ticks_within_calls += (frame[STACKED_FPSCR] & FLUSH_AND_ROUND_TO_ZERO) == 0;
    ticks_with_another_size += (frame[STACKED_FPSCR] & ELEMENT_SIZE) != NO_TAIL_PREDICATION;
}

__attribute__((naked)) static void tick(void) { __asm__("mov r0, sp; b look"); }

int main(void) {
    static void (*vectors[16])(void) __attribute__((aligned(1024)));
    const uint32_t callers = __builtin_arm_get_fpscr() | FLUSH_AND_ROUND_TO_ZERO;
    int failed = 0;
    vectors[15] = tick;
    REGISTER(0xe000ed08) = (uint32_t)vectors; /* VTOR */
    REGISTER(0xe000ef34) &= ~(1u << 30);      /* FPCCR: an interrupt stacks FPSCR at once. */
    __builtin_arm_set_fpscr(callers);
    REGISTER(0xe000e014) = 50; /* SysTick's period, and then its switch. */
    REGISTER(0xe000e010) = 7;
    for (int k = 0; k < HEXAHEDRON_COUNT; k++) {
        isopar_validity validity;
        failed |= isopar_check(ISOPAR_HEX8, HEXAHEDRA[k], NULL, &validity) != ISOPAR_OK || validity.verdict != VERDICTS[k];
        failed |= (__builtin_arm_get_fpscr() ^ callers) << 4 != 0; /* The top four bits are a comparison's result. */
    }
    REGISTER(0xe000e010) = 0;
    return failed | (ticks_within_calls == 0) << 1 | (ticks_with_another_size > 0) << 2;
}
