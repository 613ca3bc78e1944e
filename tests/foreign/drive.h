#include <stddef.h>
#include <stdint.h>

/* Makes calls that the bytes describe, on arrays of exactly the promised sizes, and aborts on a broken promise. */
void drive(const uint8_t *bytes, size_t length);
