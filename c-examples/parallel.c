/* Splits a mesh check over MPI ranks and OpenMP threads, merges the summaries, and compares with one thread's.
 *
 *     mpicc -fopenmp parallel.c libisopar.a && mpiexec -n 2 ./a.out
 *
 * Every rank holds the whole mesh here. One that holds only its own part adds its first global element number to
 * first_bad before the reduction. */
#include "grid.h"

#include <mpi.h>
#include <omp.h>
#include <string.h>

static void merge_summaries(void *parts, void *totals, int *count, MPI_Datatype *type) {
    (void)type;
    for (int k = 0; k < *count; k++) require(isopar_summary_merge((isopar_summary *)totals + k, (isopar_summary *)parts + k));
}

/* This rank's share of the elements, shared again among its threads. */
static isopar_summary check_share(const isopar_mesh *mesh, int rank, int ranks) {
    const int64_t start = mesh->element_count * rank / ranks, share = mesh->element_count * (rank + 1) / ranks - start;
    isopar_summary total = {0};
#pragma omp parallel
    {
        const int thread = omp_get_thread_num(), threads = omp_get_num_threads();
        const int64_t first = share * thread / threads, end = share * (thread + 1) / threads;
        isopar_summary part;
        require(isopar_check_mesh(mesh, start + first, end - first, NULL, NULL, &part));
#pragma omp critical
        require(isopar_summary_merge(&total, &part));
    }
    return total;
}

int main(int argc, char **argv) {
    const isopar_mesh mesh = make_grid(ISOPAR_HEX8, 120, 0.35);
    isopar_summary serial, merged;
    double serial_time = 1e9, parallel_time = 1e9;
    int rank, ranks, provided;
    MPI_Datatype summary_type;
    MPI_Op merge;

    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Type_contiguous(sizeof(isopar_summary) / sizeof(int64_t), MPI_INT64_T, &summary_type);
    MPI_Type_commit(&summary_type);
    MPI_Op_create(merge_summaries, 1, &merge);

    for (int run = 0; run < 10 && rank == 0; run++) {
        const double start = MPI_Wtime();
        require(isopar_check_mesh(&mesh, 0, mesh.element_count, NULL, NULL, &serial));
        if (MPI_Wtime() - start < serial_time) serial_time = MPI_Wtime() - start;
    }
    for (int run = 0; run < 10; run++) {
        MPI_Barrier(MPI_COMM_WORLD);
        const double start = MPI_Wtime();
        isopar_summary own = check_share(&mesh, rank, ranks);
        MPI_Allreduce(&own, &merged, 1, summary_type, merge, MPI_COMM_WORLD);
        if (MPI_Wtime() - start < parallel_time) parallel_time = MPI_Wtime() - start;
    }
    const int agrees = rank != 0 || memcmp(&serial, &merged, sizeof serial) == 0;
    if (rank == 0)
        printf("%d ranks of %d threads: %ld valid, %ld tangled, first bad %ld, %s the serial result, %.2f times as fast\n",
               ranks, omp_get_max_threads(), (long)merged.valid, (long)merged.tangled, (long)merged.first_bad,
               agrees ? "equal to" : "NOT", serial_time / parallel_time);
    MPI_Op_free(&merge);
    MPI_Type_free(&summary_type);
    MPI_Finalize();
    free_grid(&mesh);
    return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
