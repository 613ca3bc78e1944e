/* The fuzz target on seeded random bytes: drive_seeded RUNS [FOLDER]. It leaves each input in the folder, as a seed. */
#include "drive.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    static uint8_t bytes[3000];
    uint64_t state = 1;
    for (long run = argc > 1 ? atol(argv[1]) : 0; run > 0; run--) {
        for (size_t k = 0; k < sizeof bytes; k++) bytes[k] = (uint8_t)((state = state * 6364136223846793005 + 1442695040888963407) >> 56);
        if (argc > 2) {
            char path[4096];
            snprintf(path, sizeof path, "%s/%ld", argv[2], run);
            FILE *seed = fopen(path, "wb");
            if (!seed || fwrite(bytes, sizeof bytes, 1, seed) != 1 || fclose(seed)) return 1;
        }
        drive(bytes, sizeof bytes);
    }
    return argc < 2;
}
