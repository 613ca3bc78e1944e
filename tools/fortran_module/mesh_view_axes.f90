  function {name}(x, y, z, connectivity, kind, order) result(mesh)
    real({real}), intent(in), pointer, asynchronous :: x(:), y(:)
    real({real}), intent(in), optional, pointer, asynchronous :: z(:)
    integer({index}), intent(in), pointer, asynchronous :: connectivity({shape})
{separate_axes}
    mesh%index_type = ISOPAR_{index_type}
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function
