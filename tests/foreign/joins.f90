! Joins through the module: two triangles lie above the edge that they share.
program joins
  use isopar
  implicit none
  real(c_double), target :: x(2, 4) = reshape([0., 0., 1., 0., 0., 1., 1., 1.], [2, 4])
  integer(c_int32_t), target :: numbers(3, 2) = reshape([1, 2, 3, 1, 2, 4], [3, 2])
  integer(c_int8_t), allocatable :: scratch(:)
  integer(c_int64_t) :: neighbours(6, 2)
  integer(c_int8_t) :: agree(6, 2)
  integer(c_size_t) :: bytes
  type(isopar_mesh) :: mesh
  type(isopar_join) :: found(1)
  type(isopar_join_counts) :: counts

  mesh = isopar_mesh_view(x, numbers, ISOPAR_TRI3)
  if (isopar_joins_size(mesh, bytes) /= ISOPAR_OK) error stop 1
  allocate (scratch(bytes))
  if (isopar_find_joins(mesh, workspace=scratch, bytes=bytes, capacity=1_c_int64_t, joins=found, out=counts) &
      /= ISOPAR_OK) error stop 2
  if (counts%folds /= 1 .or. found(1)%finding /= ISOPAR_FOLD .or. any(found(1)%elements /= [0, 1, -1])) error stop 3
  if (isopar_match_faces(mesh, scratch, bytes, neighbours, agree) /= ISOPAR_OK) error stop 4
  if (any(neighbours(1, :) /= [1, 0]) .or. any(agree(1, :) /= 0)) error stop 5
end program
