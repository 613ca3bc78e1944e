! Points and fields through the module: a quadratic field and a linear pressure on two tri6.
program fields
  use isopar
  implicit none
  integer(c_int32_t), target :: numbers(6, 2) = reshape([1, 3, 9, 2, 6, 5, 1, 9, 7, 5, 8, 4], [6, 2])
  integer(c_int32_t), target :: corners(3, 2) = reshape([1, 2, 3, 1, 3, 4], [3, 2])
  integer(c_int64_t), target :: ids(2) = [9, 4]
  integer(c_int64_t), parameter :: count = 3, capacity = 6
  real(c_double), parameter :: points(2, 3) = reshape([1.5, 0.5, 0.5, 0.5, 5., 5.], [2, 3])
  real(c_double), target :: x(2, 9), u(9), load(4) = 0, unread(2, 4) = 0
  real(c_double) :: tree(1000), xi(2, 3), values(3), gradients(2, 3), weights(6)
  integer(c_int64_t) :: elements(3), starts(4), listed(6)
  type(isopar_mesh), target :: mesh, linear
  integer(c_size_t) :: bytes
  integer :: i, j

  x = reshape([((i, j, i = 0, 2), j = 0, 2)], [2, 9])
  u = x(1, :)*(x(1, :) + x(2, :))
  mesh = isopar_mesh_view(x, numbers, ISOPAR_TRI6)
  mesh%element_ids = c_loc(ids)
  linear = isopar_mesh_view(unread, corners, ISOPAR_TRI3)

  if (isopar_locator_build(mesh, tree, c_sizeof(tree)) /= ISOPAR_OK) error stop 1
  if (isopar_locate(mesh, tree, count, points, elements=elements, xi=xi) /= ISOPAR_OK) error stop 2
  if (any(elements /= [0, 1, ISOPAR_NO_ELEMENT])) error stop 3
  if (isopar_locate_all(mesh, tree, count, points, capacity=capacity, row_starts=starts, elements=listed) /= 0) error stop 4
  if (any(starts /= [0, 1, 3, 3]) .or. any(listed(:3) /= [0, 1, 0])) error stop 5
  if (isopar_locate_in_part(mesh, tree, count, points, elements=listed, claims=values) /= ISOPAR_OK) error stop 16
  if (any(listed(:3) /= elements) .or. values(1) >= 0 .or. abs(values(2)) > 0 .or. values(3) < 1d9) error stop 17
  if (isopar_element_boxes(mesh, 1_c_int64_t, 1_c_int64_t, boxes=weights) /= ISOPAR_OK) error stop 18
  if (any(abs(weights(:4) - [0, 0, 2, 2]) > 1d-7)) error stop 19
  if (isopar_mesh_workspace_size(mesh, bytes) /= ISOPAR_OK) error stop 20
  if (bytes /= 0) error stop 21

  if (isopar_sample(mesh, isopar_field(c_loc(u), 1), count, elements, xi, values=values, gradients=gradients) /= 0) error stop 6
  if (any(abs([values(:2), gradients(:, :2)] - [3., 0.5, 3.5, 1.5, 1.5, 0.5]) > 1d-14)) error stop 7
  if (isopar_deposit(mesh, isopar_field(c_loc(load), 1, space=c_loc(linear)), count, elements, xi, &
                     values=[4d0, 8d0, 100d0]) /= ISOPAR_OK) error stop 8
  if (any(abs(load - [7, 2, 3, 0]) > 1d-14)) error stop 9
  if (isopar_weights(mesh, linear, count, elements, xi, capacity=capacity, row_starts=starts, nodes=listed, &
                     weights=weights) /= ISOPAR_OK) error stop 10
  if (any(listed /= [0, 1, 2, 0, 2, 3]) .or. any(abs(4*weights - [1, 2, 1, 3, 1, 0]) > 1d-14)) error stop 11

  x = 3*x
  x(1, :) = x(1, :) - 0.25
  if (isopar_relocate(mesh, tree, count, points, elements=elements) /= ISOPAR_ERROR_MOVED) error stop 12
  if (isopar_locator_refit(mesh, tree) /= ISOPAR_OK) error stop 13
  if (isopar_relocate(mesh, tree, count, points, elements=elements) /= ISOPAR_OK) error stop 14
  if (any(elements /= 0)) error stop 15
end program
