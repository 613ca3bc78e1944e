/* Start-up and semihosted output for QEMU's MPS2 boards, which load the program straight into RAM. */
#include <stdint.h>

#ifndef STACK_TOP
#define STACK_TOP 0x20100000
#endif

int main(void);
void put(const char *text);
void reset(void);

static void semihost(uint32_t operation, const void *argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void put(const char *text) { semihost(0x04, text); }

__attribute__((noreturn)) static void leave(int status) {
    const uint32_t block[2] = {0x20026, (uint32_t)status};
    for (;;) semihost(0x20, block);
}

static void fault(void) { leave(99); }

void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xe000ed88 |= 0xf << 20;
    __asm__ volatile("dsb; isb");
#endif
    leave(main());
}

__attribute__((section(".vectors"), used)) static void (*const vectors[4])(void) = {(void (*)(void))STACK_TOP, reset, fault, fault};
