! Begins and ends MPI for a program whose default integers may be wider than MPI's.
subroutine begin(world, rank, ranks)
  use mpi
  implicit none
  integer :: world, rank, ranks, status

  call MPI_Init(status)
  world = MPI_COMM_WORLD
  call MPI_Comm_rank(world, rank, status)
  call MPI_Comm_size(world, ranks, status)
end subroutine

subroutine finish()
  use mpi
  implicit none
  integer :: status

  call MPI_Finalize(status)
end subroutine
