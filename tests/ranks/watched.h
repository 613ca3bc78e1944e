/* The companion's own source, with its memory and its messages counted, and with allocations that can be made to fail. */
#ifndef WATCHED_H
#define WATCHED_H

#include "parts.h"

static struct {
    int64_t bytes, most_bytes, allocations, failing_allocation, communicators, types;
    int64_t messages, items, reductions;
} watched;

/* Each block starts with its size. */
static void *watched_malloc(size_t bytes) {
    int64_t *block = ++watched.allocations == watched.failing_allocation ? NULL : malloc(bytes + 16);
    if (!block) return NULL;
    watched.bytes += *block = (int64_t)bytes;
    if (watched.bytes > watched.most_bytes) watched.most_bytes = watched.bytes;
    return block + 2;
}

static void watched_free(void *memory) {
    if (!memory) return;
    watched.bytes -= ((int64_t *)memory)[-2];
    free((int64_t *)memory - 2);
}

#define malloc watched_malloc
#define free watched_free
#define MPI_Comm_dup(...) (watched.communicators++, MPI_Comm_dup(__VA_ARGS__))
#define MPI_Comm_free(...) (watched.communicators--, MPI_Comm_free(__VA_ARGS__))
#define MPI_Type_contiguous(...) (watched.types++, MPI_Type_contiguous(__VA_ARGS__))
#define MPI_Type_free(...) (watched.types--, MPI_Type_free(__VA_ARGS__))
#define MPI_Allreduce(...) (watched.reductions++, MPI_Allreduce(__VA_ARGS__))
#define MPI_Isend(sent, count, ...) (watched.messages++, watched.items += count, MPI_Isend(sent, count, __VA_ARGS__))
#include "../../mpi/isopar_mpi.c"
#undef malloc
#undef free
#undef MPI_Comm_free
#undef MPI_Allreduce

static int64_t greatest_on_any_rank(int64_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

#endif
