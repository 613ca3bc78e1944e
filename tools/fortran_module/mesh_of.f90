  function {name}(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real({real}), intent(in), target :: coords(:, :)
    integer({index}), intent(in), target :: connectivity({shape})
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer({index}), intent(in), optional, target :: offsets(:)
    real({real}), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_{real_type}
    mesh%index_type = ISOPAR_{index_type}
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity({first}))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real({real}), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function
