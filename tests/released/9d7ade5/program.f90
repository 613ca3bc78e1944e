! Two triangles, displaced until one turns over.
program first_release
  use isopar
  implicit none
  real(c_double), target :: x(2, 4), u(2, 4)
  integer(c_int32_t), target :: cells(3, 2)
  integer(c_int8_t) :: verdicts(2)
  type(isopar_mesh) :: mesh
  type(isopar_summary) :: summary
  type(isopar_validity) :: validity

  x = reshape([0, 0, 1, 0, 1, 1, 0, 1], shape(x))
  cells = reshape([1, 2, 3, 1, 3, 4], shape(cells))
  u = 0
  u(:, 4) = [1d0, -0.5d0]
  if (isopar_check(ISOPAR_TRI3, x(:, 1:3), isopar_options(zero_band=1d-6), validity) /= ISOPAR_OK) error stop 1
  if (validity%verdict /= ISOPAR_VALID) error stop 2
  mesh = isopar_mesh_of(x, cells, ISOPAR_TRI3, displacement=u)
  if (isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, verdicts=verdicts, summary=summary) /= ISOPAR_OK) error stop 3
  if (summary%mirrored /= 1 .or. isopar_text(isopar_answer_name(int(verdicts(2)))) /= 'mirrored') error stop 4
end program
