/* Allocating, with every size checked. */

/* The first of two statuses that is an error. */
static int32_t either(int32_t first, int32_t second) { return first != ISOPAR_OK ? first : second; }

static int32_t unless(bool holds, int32_t error) { return holds ? ISOPAR_OK : error; }

/* Room for some items. It gives null if the status is an error, or becomes one. */
static void *allocate(int32_t *status, int64_t count, size_t size) {
    *status = either(*status, unless(size == 0 || (uint64_t)count <= PTRDIFF_MAX / size, ISOPAR_ERROR_OVERFLOW));
    if (*status != ISOPAR_OK) return NULL;
    void *memory = malloc(count > 0 && size > 0 ? (size_t)count * size : 1);
    *status = unless(memory != NULL, ISOPAR_ERROR_NO_MEMORY);
    return memory;
}

static void *allocate_zeroed(int32_t *status, int64_t count, size_t size) {
    void *memory = allocate(status, count, size);
    return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

/* memcpy, but either end may be null if there is nothing to copy. */
static void copy(void *to, const void *from, int64_t count, size_t size) {
    if (count > 0 && size > 0) memcpy(to, from, (size_t)count * size);
}

/* Scratch that is kept from call to call, since fresh pages cost more than sampling does. */
typedef struct {
    void *memory;
    size_t bytes;
} Buffer;

static void *reserve(int32_t *status, Buffer *buffer, int64_t count, size_t size) {
    if (*status == ISOPAR_OK && (!buffer->memory || (size > 0 && (uint64_t)count > buffer->bytes / size))) {
        free(buffer->memory);
        buffer->memory = allocate(status, count, size);
        buffer->bytes = buffer->memory ? (size_t)count * size : 0;
    }
    return buffer->memory;
}
