! Every call of the module, on a row of squares with one on each rank, and with a communicator of mpi_f08.
program row
  use isopar_mpi
  use mpi_f08
  implicit none
  real(c_double), target :: x(2, 4), shifts(2, 4) = 1, stored(4)
  integer(c_int32_t), target :: square(4, 1) = reshape([1, 2, 3, 4], [4, 1])
  real(c_double) :: points(2, 2), xi(2, 2), distances(2), values(2), gradients(2, 2), carried(2)
  integer(c_int32_t) :: holders(2)
  integer(c_int64_t) :: ids(2), held
  integer :: rank, ranks, next
  type(isopar_mesh) :: mesh
  type(isopar_field) :: field
  type(c_ptr) :: spread, located

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  next = mod(rank + 1, ranks)
  x = reshape([rank, 0, rank + 1, 0, rank + 1, 1, rank, 1], [2, 4])
  stored = x(1, :)
  field%values = c_loc(stored)
  field%components = 1
  mesh = isopar_mesh_view(x, square, ISOPAR_QUAD4, displacement=shifts, scale=5d0)
  call require(isopar_mpi_create(MPI_COMM_WORLD%mpi_val, mesh, out=spread) == ISOPAR_OK)
  mesh%displacement_scale = 1
  call require(isopar_mpi_refit_to(spread, mesh) == ISOPAR_OK)
  shifts = 0
  call require(isopar_mpi_refit(spread) == ISOPAR_OK)

  points = reshape([next + 0.25d0, 0.5d0, next + 0.5d0, 1.125d0], [2, 2])
  call require(isopar_mpi_locate(spread, 2_c_int64_t, points, 0.2d0, located) == ISOPAR_OK)
  call require(isopar_mpi_places(located, holders, ids, xi, distances) == ISOPAR_OK)
  call require(all(holders == next) .and. all(ids == next) .and. near(distances, [0d0, 0.125d0]))
  call require(near(xi(:, 1), [-0.5d0, 0d0]) .and. near(xi(:, 2), [0d0, 1d0]))
  call require(isopar_mpi_sample(located, field, values, gradients) == ISOPAR_OK)
  call require(near(values, points(1, :)) .and. near(gradients(:, 2), [1d0, 0d0]))
  stored = 0
  call require(isopar_mpi_deposit(located, field, [8d0, 2d0]) == ISOPAR_OK)
  call require(near(stored, [3d0, 1d0, 2d0, 4d0]))

  call require(isopar_mpi_held_count(located, held) == ISOPAR_OK)
  call require(isopar_mpi_held(located, holders, ids) == ISOPAR_OK)
  call require(held == 2 .and. all(mod(holders + 1, ranks) == rank) .and. all(ids == 0))
  call require(isopar_mpi_send(located, c_sizeof(values(1)), values, carried) == ISOPAR_OK)
  call require(near(carried, rank + [0.25d0, 0.5d0]))
  call require(isopar_mpi_reply(located, c_sizeof(values(1)), -carried, values) == ISOPAR_OK)
  call require(near(values, -points(1, :)))
  call isopar_mpi_free_points(located)
  call isopar_mpi_free_mesh(spread)
  call MPI_Finalize()

contains

  logical function near(found, expected)
    real(c_double), intent(in) :: found(:), expected(:)

    near = all(abs(found - expected) < 1d-9)
  end function

  subroutine require(holds)
    logical, intent(in) :: holds

    if (.not. holds) error stop
  end subroutine
end program
