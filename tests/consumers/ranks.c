#include "isopar_mpi.h"

int main(void) {
    const isopar_mesh nothing = {0};
    isopar_mpi_mesh *mesh;
    MPI_Init(NULL, NULL);
    const int32_t status = isopar_mpi_create(MPI_COMM_WORLD, &nothing, NULL, &mesh);
    isopar_mpi_free_mesh(mesh);
    MPI_Finalize();
    return status != ISOPAR_OK;
}
