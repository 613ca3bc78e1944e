! Checks a deformed mesh at each load step, in the arrays that CalculiX keeps, and foresees the step that folds it.
program load_steps
  use isopar
  implicit none
  integer, parameter :: nk = 10, ne = 4
  real(c_double), target :: co(3, nk), vold(0:4, nk)
  real(c_double) :: increment(3, nk)
  ! A brick, a wedge beside it, an element that was removed, and a tetrahedron, with spare slots between them.
  integer(c_int32_t), target :: kon(22) = [1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 2, 9, 3, 6, 10, 7, 0, 0, 1, 2, 4, 5]
  integer(c_int32_t), target :: ipkon(ne) = [0, 10, -1, 18], kinds(ne)
  character(len=8) :: lakon(ne) = ['C3D8    ', 'C3D6    ', 'C3D20R  ', 'C3D4    ']
  type(isopar_mesh) :: mesh
  type(isopar_summary) :: summary
  type(isopar_mesh_step) :: safe
  integer :: e, step

  co = reshape([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1, 2, 0, 0, 2, 0, 1], shape(co))
  kinds = [(kind_of(lakon(e)), e=1, ne)]
  vold = 0
  increment = 0
  increment(3, 10) = -0.3d0
  mesh = isopar_mesh_of(co, kon, kinds=kinds, offsets=ipkon, displacement=vold(1:3, :))

  do step = 1, 5
    if (isopar_safe_step_mesh(mesh, 0_c_int64_t, mesh%element_count, increment, 0_c_int64_t, out=safe) /= ISOPAR_OK) error stop
    if (safe%step < 1) print '("  element ", i0, " allows only ", f4.2, " of the next step")', safe%element + 1, safe%step
    vold(1:3, :) = vold(1:3, :) + increment
    if (isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, summary=summary) /= ISOPAR_OK) error stop
    print '("step ", i0, ": ", i0, " valid, ", i0, " tangled, ", i0, " skipped")', step, summary%valid, summary%tangled, &
      summary%skipped
    if (summary%first_bad /= ISOPAR_NO_ELEMENT) exit
  end do

contains

  integer(c_int32_t) function kind_of(label)
    character(len=8), intent(in) :: label
    character(len=5), parameter :: labels(6) = ['C3D4 ', 'C3D6 ', 'C3D8 ', 'C3D10', 'C3D15', 'C3D20']
    integer(c_int32_t), parameter :: known(6) = [ISOPAR_TET4, ISOPAR_WEDGE6, ISOPAR_HEX8, ISOPAR_TET10, ISOPAR_WEDGE15, &
                                                 ISOPAR_HEX20]
    integer :: k

    kind_of = 0
    do k = 1, size(labels)
      if (index(label, trim(labels(k))) == 1) kind_of = known(k)
    end do
  end function
end program
