! A brick that is really a wedge, through a view and through Fortran 77's description of a mesh.
program second_release
  use isopar
  implicit none
  real(c_double), target :: x(3, 6)
  integer(c_int32_t), target :: cells(8, 1)
  integer(c_int32_t) :: kind
  type(isopar_mesh) :: mesh

  if (isopar_reference_nodes(ISOPAR_WEDGE6, x) /= ISOPAR_OK) error stop 1
  cells(:, 1) = [1, 2, 3, 3, 4, 5, 6, 6]
  mesh = isopar_mesh_view(x, cells, ISOPAR_HEX8)
  mesh%reduce_collapsed = 1
  if (isopar_mesh_element(mesh, 0_c_int64_t, kind) /= ISOPAR_OK) error stop 2
  if (kind /= ISOPAR_WEDGE6) error stop 3
  call without_the_module(x, cells)
end program

subroutine without_the_module(x, cells)
  implicit none
  include 'isopar.inc'
  double precision :: x(3, 6), reals(ISOPAR_REALS_LENGTH), no(1)
  integer :: cells(8), layout(ISOPAR_LAYOUT_LENGTH), verdicts(1), counts(7), first, status
  external :: isopar_mesh_check

  layout = 0
  reals = 0
  layout([ISOPAR_AT_DIMENSION, ISOPAR_AT_NODE_COUNT, ISOPAR_AT_ELEMENT_COUNT, ISOPAR_AT_KIND]) = [3, 6, 1, ISOPAR_HEX8]
  layout(ISOPAR_AT_CONNECTIVITY_LENGTH) = 8
  call isopar_mesh_check(layout, reals, x, no, no, no, no, no, cells, cells, cells, no, verdicts, counts, first, status)
  if (status /= 0 .or. verdicts(1) /= ISOPAR_DEGENERATE .or. first /= 1) error stop 4
end subroutine
