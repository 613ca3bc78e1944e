! Regions, sliding and progress through the module: two materials meet at x = 1, and the middle node has slid out.
module ears
  use, intrinsic :: iso_c_binding
  implicit none
contains
  integer(c_int32_t) function listen(context, evaluations, bad) bind(c)
    type(c_ptr), value :: context
    integer(c_int64_t), value :: evaluations, bad
    integer(c_int64_t), pointer :: heard
    call c_f_pointer(context, heard)
    if (evaluations == 0) heard = bad
    listen = 0
  end function
end module

program untangle
  use isopar
  use ears
  implicit none
  real(c_double), target :: x(2, 9) = reshape([0., 0., 1., 0., 2., 0., 0., 1., 1., 2.5, 2., 1., 0., 2., 1., 2., 2., 2.], [2, 9])
  integer(c_int32_t), target :: numbers(4, 4) = reshape([1, 2, 5, 4, 2, 3, 6, 5, 4, 5, 8, 7, 5, 6, 9, 8], [4, 4])
  integer(c_int32_t), target :: regions(4) = [5, 6, 5, 6]
  integer(c_int64_t), target :: heard = 0
  integer(c_int8_t) :: freedom(9) = int(ISOPAR_SLIDING, c_int8_t)
  real(c_double), save :: scratch(8000), motion(2, 9)
  type(isopar_mesh) :: mesh
  type(isopar_options) :: options
  type(isopar_untangling) :: mended

  mesh = isopar_mesh_view(x, numbers, ISOPAR_QUAD4)
  mesh%regions = c_loc(regions)
  options%progress = c_funloc(listen)
  options%progress_context = c_loc(heard)
  if (isopar_untangle(mesh, options=options, workspace=scratch, bytes=c_sizeof(scratch), motion=motion, &
                      out=mended) /= ISOPAR_OK) error stop 1
  if (mended%impossible /= 2 .or. heard /= 2) error stop 2
  if (isopar_untangle(mesh, freedom, options, scratch, c_sizeof(scratch), motion, mended) /= ISOPAR_OK) error stop 3
  if (mended%bad_after /= 0 .or. abs(motion(1, 5)) > 0 .or. motion(2, 5) > -0.5) error stop 4
end program
