! Checks and probes a spectral-element mesh that is stored element by element, with no copy.
program spectral
  use isopar
  implicit none
  integer, parameter :: lx1 = 8, lelt = 4
  real(c_double), target :: xm1(lx1, lx1, lx1, lelt), ym1(lx1, lx1, lx1, lelt), zm1(lx1, lx1, lx1, lelt)
  real(c_double) :: t(lx1, lx1, lx1, lelt), point(3) = [0.3d0, 1.4d0, 0.5d0], xi(3), found(1)
  integer(c_int8_t), allocatable, target :: workspace(:), tree(:)
  integer(c_int32_t) :: kind
  integer(c_int64_t) :: element(1)
  integer(c_size_t) :: bytes
  type(isopar_mesh) :: mesh
  type(isopar_options) :: options
  type(isopar_summary) :: summary

  call require(isopar_lagrange_kind(ISOPAR_HEX8, lx1 - 1, ISOPAR_GAUSS_LOBATTO, kind))
  call make_half_an_annulus()
  mesh = isopar_mesh_view_axes(xm1, ym1, zm1, kind, ISOPAR_ORDER_TENSOR)
  call require(isopar_workspace_size(kind, options%workspace_bytes))
  allocate (workspace(options%workspace_bytes))
  options%workspace = c_loc(workspace)
  call require(isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, options, summary=summary))

  call require(isopar_locator_size(mesh, bytes))
  allocate (tree(bytes))
  call require(isopar_locator_build(mesh, tree, bytes))
  call require(isopar_locate(mesh, tree, 1_c_int64_t, point, options, element, xi))
  call require(isopar_interpolate(mesh, 1_c_int64_t, element, xi, 1, t, found))
  print '(i0, " valid; in element ", i0, ", t = ", f8.6)', summary%valid, element(1) + 1, found(1)

contains

  ! t is the square of the radius.
  subroutine make_half_an_annulus()
    real(c_double) :: reference(3, lx1**3), gll(3, lx1**3), angle(lx1, lx1, lx1), radius(lx1, lx1, lx1)
    integer(c_int32_t) :: positions(lx1**3)
    integer :: e

    call require(isopar_reference_nodes(kind, reference))
    call require(isopar_node_positions(kind, ISOPAR_ORDER_TENSOR, positions))
    gll(:, positions + 1) = (reference + 1)/2
    do e = 1, lelt
      radius = 1 + reshape(gll(1, :), shape(radius))
      angle = atan(1d0)*(e - 1 + reshape(gll(2, :), shape(angle)))
      xm1(:, :, :, e) = radius*cos(angle)
      ym1(:, :, :, e) = radius*sin(angle)
      zm1(:, :, :, e) = reshape(gll(3, :), shape(angle))
      t(:, :, :, e) = radius**2
    end do
  end subroutine

  subroutine require(status)
    integer(c_int32_t), intent(in) :: status

    if (status /= ISOPAR_OK) error stop isopar_text(isopar_status_message(status))
  end subroutine
end program
