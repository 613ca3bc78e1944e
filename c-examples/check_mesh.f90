! Checks a row of hexahedra, one of them folded and one collapsed to a wedge.
program check_mesh
  use isopar
  implicit none
  integer, parameter :: elements = 10
  real(c_double), target :: x(3, 4*(elements + 1))
  integer(c_int32_t), target :: connectivity(8, elements)
  integer(c_int8_t) :: verdicts(elements)
  type(isopar_mesh) :: mesh
  type(isopar_summary) :: summary
  type(isopar_diagnosis) :: diagnosis
  integer :: e, k

  do e = 0, elements
    x(:, 4*e + 1:4*e + 4) = reshape([0, 0, e, 1, 0, e, 1, 1, e, 0, 1, e], [3, 4])
  end do
  connectivity = reshape([((4*e + k, k=1, 8), e=0, elements - 1)], shape(connectivity))
  x(:, 3) = [0.2d0, 0.2d0, 0.0d0]
  connectivity([4, 8], 7) = connectivity([3, 7], 7)

  mesh = isopar_mesh_view(x, connectivity, ISOPAR_HEX8)
  if (isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, verdicts=verdicts, summary=summary) /= ISOPAR_OK) error stop
  print '(i0, " of ", i0, " elements are valid")', summary%valid, elements
  do e = 1, elements
    if (verdicts(e) == ISOPAR_VALID) cycle
    print '("element ", i0, " is ", a)', e, isopar_text(isopar_answer_name(int(verdicts(e))))
    if (isopar_diagnose(ISOPAR_HEX8, x(:, connectivity(:, e)), out=diagnosis) /= ISOPAR_OK) error stop
    if (diagnosis%shape == ISOPAR_WEDGE6) print '("  it is really a wedge")'
  end do
end program
