/* The fuzz target on seeded random bytes: drive_seeded RUNS */
#include "drive.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    static uint8_t bytes[3000];
    uint64_t state = 1;
    for (long run = argc > 1 ? atol(argv[1]) : 0; run > 0; run--) {
        for (size_t k = 0; k < sizeof bytes; k++) bytes[k] = (uint8_t)((state = state * 6364136223846793005 + 1442695040888963407) >> 56);
        drive(bytes, sizeof bytes);
    }
    return argc < 2;
}
