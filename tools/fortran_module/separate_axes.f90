    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_{real_type}
    mesh%node_count = size(x, kind=c_int64_t)
    mesh%dimension = 2
    fits = is_contiguous(x) .and. is_contiguous(y) .and. size(y) >= size(x) .and. size(x) > 0
    if (fits) mesh%coords = c_loc(x)
    if (fits) mesh%coords_y = c_loc(y)
    if (present(z)) then
      mesh%dimension = 3
      fits = fits .and. is_contiguous(z) .and. size(z) >= size(x)
      if (fits) mesh%coords_z = c_loc(z)
    end if
