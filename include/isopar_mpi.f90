! isopar across MPI ranks. isopar_mpi.h explains each call. MIT OR Apache-2.0.
!
! Compile it after isopar.f90, and link libisopar_mpi.a before libisopar.a. It uses no module of MPI: a communicator is
! the integer of `use mpi` or mpif.h, or comm%mpi_val of mpi_f08. The handles are type(c_ptr). Ranks, and the elements
! that isopar_mpi_held gives, count from 0.
module isopar_mpi
  use isopar
  implicit none

  interface
    integer(c_int32_t) function isopar_mpi_create(comm, mesh, options, out) bind(c, name='isopar_mpi_create_fortran')
      import
      integer(c_int), value :: comm
      type(isopar_mesh), intent(in) :: mesh
      type(isopar_options), intent(in), optional :: options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function isopar_mpi_refit(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function

    integer(c_int32_t) function isopar_mpi_refit_to(mesh, moved) bind(c)
      import
      type(c_ptr), value :: mesh
      type(isopar_mesh), intent(in) :: moved
    end function

    integer(c_int32_t) function isopar_mpi_locate(mesh, count, points, max_distance, out) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      real(c_double), value :: max_distance
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function isopar_mpi_places(points, ranks, ids, xi, distances) bind(c)
      import
      type(c_ptr), value :: points
      integer(c_int32_t), intent(out), optional :: ranks(*)
      integer(c_int64_t), intent(out), optional :: ids(*)
      real(c_double), intent(out), optional :: xi(*), distances(*)
    end function

    integer(c_int32_t) function isopar_mpi_sample(points, field, values, gradients) bind(c)
      import
      type(c_ptr), value :: points
      type(isopar_field), intent(in) :: field
      real(c_double), intent(out) :: values(*)
      real(c_double), intent(out), optional :: gradients(*)
    end function

    integer(c_int32_t) function isopar_mpi_deposit(points, field, values) bind(c)
      import
      type(c_ptr), value :: points
      type(isopar_field), intent(in) :: field
      real(c_double), intent(in) :: values(*)
    end function

    integer(c_int32_t) function isopar_mpi_held_count(points, count) bind(c)
      import
      type(c_ptr), value :: points
      integer(c_int64_t), intent(out) :: count
    end function

    integer(c_int32_t) function isopar_mpi_held(points, ranks, elements, xi) bind(c)
      import
      type(c_ptr), value :: points
      integer(c_int32_t), intent(out), optional :: ranks(*)
      integer(c_int64_t), intent(out), optional :: elements(*)
      real(c_double), intent(out), optional :: xi(*)
    end function

    integer(c_int32_t) function isopar_mpi_send(points, bytes, asked, held) bind(c)
      import
      type(c_ptr), value :: points
      integer(c_size_t), value :: bytes
      type(*), intent(in) :: asked(*)
      type(*), intent(inout) :: held(*)
    end function

    integer(c_int32_t) function isopar_mpi_reply(points, bytes, held, asked) bind(c)
      import
      type(c_ptr), value :: points
      integer(c_size_t), value :: bytes
      type(*), intent(in) :: held(*)
      type(*), intent(inout) :: asked(*)
    end function

    subroutine isopar_mpi_free_points(points) bind(c)
      import
      type(c_ptr), value :: points
    end subroutine

    subroutine isopar_mpi_free_mesh(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end subroutine
  end interface
end module
