/* isopar across MPI ranks: finding points in a mesh that is spread over them, and fields there. MIT OR Apache-2.0.
 *
 * Link libisopar_mpi.a before libisopar.a. Unlike the library, these calls allocate. All but isopar_mpi_places,
 * isopar_mpi_held_count, isopar_mpi_held and isopar_mpi_free_points are collective, and give one status on every rank:
 * an error on one comes back on all. Only a null handle or communicator cannot be told to the others. Calls on one
 * mesh and its points must not run on two threads at once.
 *
 * The id of a point's element, its reference point, and the values and gradients there have the same bits on any
 * number of ranks and any partition, if `element_ids` are global and elements do not overlap.
 *
 * A rank *asks* for the points that it passes to isopar_mpi_locate, and *holds* those that lie in its elements. */

#ifndef ISOPAR_MPI_H
#define ISOPAR_MPI_H

#include "isopar.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A mesh that is spread over the ranks of a communicator. */
typedef struct isopar_mpi_mesh isopar_mpi_mesh;

/* Points that have been located in one. */
typedef struct isopar_mpi_points isopar_mpi_points;

/* Indexes each rank's part of a mesh, on a duplicate of `comm`. A part may have no elements, and then needs no other
 * field. `element_ids` must not be negative; without them the elements are numbered from 0 through the ranks in turn.
 * The options need no workspace, and their `inside_tolerance` and `simd` must be the same on all ranks. By default it
 * takes the widest instruction set that all have. After an error `*out` is null.
 * Memory: it copies both structs, `element_ids` and `node_table`. The other arrays must stay where they are until the
 * mesh and its points are freed. `options` may be null. */
int32_t isopar_mpi_create(MPI_Comm comm, const isopar_mesh *mesh, const isopar_options *options, isopar_mpi_mesh **out);

/* The same for a communicator's Fortran handle. The Fortran module calls it isopar_mpi_create. */
int32_t isopar_mpi_create_fortran(MPI_Fint comm, const isopar_mesh *mesh, const isopar_options *options,
    isopar_mpi_mesh **out);

/* Fits the index to the present values of the coordinates and the displacement. Points that were located before keep
 * their elements and reference points, and so move with the mesh. After an error, isopar_mpi_locate returns
 * ISOPAR_ERROR_NOT_BUILT until a refit succeeds. */
int32_t isopar_mpi_refit(isopar_mpi_mesh *mesh);

/* The same after the description itself has changed, as when arrays are swapped or `displacement_scale` grows. `moved`
 * has the same elements and nodes. Its `element_ids` and `node_table` are not read. */
int32_t isopar_mpi_refit_to(isopar_mpi_mesh *mesh, const isopar_mesh *moved);

/* Finds each of this rank's `count` points, which have the mesh's dimension, by the rule of isopar_locate. With
 * `max_distance` above 0, a point in no element goes to the closest element within that distance, on any rank. After
 * an error `*out` is null. */
int32_t isopar_mpi_locate(isopar_mpi_mesh *mesh, int64_t count, const double *points, double max_distance,
    isopar_mpi_points **out);

/* Gives, for each point that this rank asked for, the rank that holds it, its element's id, its reference point, and
 * its distance from that element, which is 0 inside. A point with no element gets rank -1, zeros and an infinite
 * distance, and as its id ISOPAR_NO_ELEMENT, which is proved, ISOPAR_UNDECIDED_ELEMENT or ISOPAR_BAD_POINT.
 * Memory: any output may be null. */
int32_t isopar_mpi_places(const isopar_mpi_points *points, int32_t *ranks, int64_t *ids, double *xi, double *distances);

/* isopar_sample at the points that this rank asked for. Each rank gives the field on its own part, with the same
 * `components`; one with no elements needs no `values` in it. `gradients` may be null. If it is null on a rank that
 * has points and not on another, the work is done twice. */
int32_t isopar_mpi_sample(isopar_mpi_points *points, const isopar_field *field, double *values, double *gradients);

/* isopar_deposit of a value for each point that this rank asked for, into the field of the rank that holds it. There
 * the points are added in the order of isopar_mpi_held, so the sums are repeatable. The copies of a node on several
 * ranks are not added together. */
int32_t isopar_mpi_deposit(isopar_mpi_points *points, const isopar_field *field, const double *values);

/* Gives how many points this rank holds. */
int32_t isopar_mpi_held_count(isopar_mpi_points *points, int64_t *count);

/* Gives, for each point that this rank holds, the rank that asked for it, the index of its element in this rank's part,
 * and its reference point. They come by rising rank, and then in that rank's order.
 * Memory: any output may be null. */
int32_t isopar_mpi_held(isopar_mpi_points *points, int32_t *ranks, int64_t *elements, double *xi);

/* Sends `bytes` bytes for each point that this rank asked for to the rank that holds it. `bytes` is the same on all
 * ranks. Those of a point with no element go nowhere.
 * Memory: `asked` has an item for each point asked for, and `held` room for one for each that is held. */
int32_t isopar_mpi_send(isopar_mpi_points *points, size_t bytes, const void *asked, void *held);

/* The reverse of isopar_mpi_send. The item of a point with no element is left as it is. */
int32_t isopar_mpi_reply(isopar_mpi_points *points, size_t bytes, const void *held, void *asked);

/* These take null, and may come in either order. */
void isopar_mpi_free_points(isopar_mpi_points *points);
void isopar_mpi_free_mesh(isopar_mpi_mesh *mesh);

/* Fortran 77 has these subroutines, each with a twin for 8-byte integers whose name ends in _64. The handles MESH and
 * LOCATED are INTEGER*8, and 0 after an error or once freed. "...the mesh" is the twelve arguments of the library's
 * subroutines; WORK is not used, and the arrays after REALS must stay where they are, as those in COMMON do. Without
 * IDS, and in ISOPAR_MPI_HELD, elements count from 1. Ranks count from 0, and the id of a point with no element is as
 * in C. "...the field" is HAS_SPACE and then the nine arguments from SPACE to COMPONENT_STRIDE of ISOPAR_MESH_SAMPLE,
 * whose first four are read only if HAS_SPACE is not 0.
 *
 *   CALL ISOPAR_MPI_CREATE(COMM, ...the mesh, HAS_IDS, IDS, MESH, STATUS)
 *   CALL ISOPAR_MPI_REFIT(MESH, ...the mesh, STATUS)
 *   CALL ISOPAR_MPI_LOCATE(MESH, POINT_COUNT, POINTS, MAX_DISTANCE, LOCATED, STATUS)
 *   CALL ISOPAR_MPI_PLACES(LOCATED, RANKS, IDS, XI, DISTANCES, STATUS)
 *   CALL ISOPAR_MPI_SAMPLE(LOCATED, ...the field, VALUES, HAS_GRADIENTS, GRADIENTS, STATUS)
 *   CALL ISOPAR_MPI_DEPOSIT(LOCATED, ...the field, VALUES, STATUS)
 *   CALL ISOPAR_MPI_HELD_COUNT(LOCATED, COUNT, STATUS)
 *   CALL ISOPAR_MPI_HELD(LOCATED, RANKS, ELEMENTS, XI, STATUS)
 *   CALL ISOPAR_MPI_SEND(LOCATED, BYTES, ASKED, HELD, STATUS)
 *   CALL ISOPAR_MPI_REPLY(LOCATED, BYTES, HELD, ASKED, STATUS)
 *   CALL ISOPAR_MPI_FREE_POINTS(LOCATED)
 *   CALL ISOPAR_MPI_FREE_MESH(MESH) */

#ifdef __cplusplus
}
#endif

#endif
