! A mesh in SPECFEM3D's arrays, in single precision and with no copy; and the module's calls for mending one.
program specfem
  use isopar
  implicit none
  integer, parameter :: nspec = 3, nglob = 25*(4*nspec + 1)
  real(c_float), parameter :: gll(5) = ([-1.0, -sqrt(3.0/7), 0.0, sqrt(3.0/7), 1.0] + 1)/2
  real(c_float), target :: xstore(nglob), ystore(nglob), zstore(nglob)
  integer(c_int32_t), target :: ibool(5, 5, 5, nspec)
  integer(c_int8_t), allocatable, target :: workspace(:), scratch(:)
  integer(c_int8_t) :: verdicts(nspec)
  integer(c_int32_t) :: kind, found
  integer(c_int64_t) :: numbers(125)
  integer(c_size_t) :: bytes
  real(c_double) :: motion(3, nglob)
  type(isopar_mesh) :: mesh
  type(isopar_options) :: options
  type(isopar_untangling) :: mended
  integer :: i, j, k, e, node

  do concurrent(i=1:5, j=1:5, k=1:5, e=1:nspec)
    ibool(i, j, k, e) = i + 5*(j - 1) + 25*(k - 1 + 4*(e - 1))
  end do
  do node = 0, nglob - 1
    xstore(node + 1) = 4000 + 100*gll(mod(node, 5) + 1)
    ystore(node + 1) = 100*gll(mod(floor(node/5.0), 5) + 1)
    zstore(node + 1) = 100*(floor(node/100.0) + gll(mod(floor(node/25.0), 4) + 1))
  end do
  if (isopar_lagrange_kind(ISOPAR_HEX8, 4, ISOPAR_GAUSS_LOBATTO, kind) /= ISOPAR_OK) error stop 1
  mesh = isopar_mesh_view_axes(xstore, ystore, zstore, ibool, kind)
  if (isopar_check_mesh(mesh, 0_c_int64_t, 3_c_int64_t) /= ISOPAR_ERROR_NO_WORKSPACE) error stop 2
  if (isopar_workspace_size(kind, options%workspace_bytes) /= ISOPAR_OK) error stop 3
  allocate (workspace(options%workspace_bytes))
  options%workspace = c_loc(workspace)
  if (isopar_find_order(mesh, 1_c_int64_t, options, found) /= ISOPAR_OK .or. found /= ISOPAR_ORDER_TENSOR) error stop 4
  mesh%node_order = found
  if (isopar_check_mesh(mesh, 0_c_int64_t, 3_c_int64_t, options, verdicts) /= ISOPAR_OK) error stop 5
  if (any(verdicts /= ISOPAR_VALID)) error stop 6
  if (isopar_mesh_element(mesh, 2_c_int64_t, found, numbers) /= ISOPAR_OK) error stop 7
  if (found /= kind .or. numbers(3) /= ibool(5, 5, 1, 3)) error stop 8

  xstore(ibool(3, 3, 3, 2)) = xstore(ibool(3, 3, 3, 2)) + 45
  if (isopar_untangle_size(mesh, bytes) /= ISOPAR_OK) error stop 9
  allocate (scratch(bytes))
  if (isopar_untangle(mesh, workspace=scratch, bytes=bytes, motion=motion, out=mended) /= ISOPAR_OK) error stop 10
  if (mended%bad_before /= 1 .or. mended%bad_after /= 0 .or. motion(1, ibool(3, 3, 3, 2)) >= 0) error stop 11
  if (isopar_untangle_outcomes(mesh, scratch, verdicts) /= ISOPAR_OK .or. any(verdicts /= ISOPAR_VALID)) error stop 12
end program
