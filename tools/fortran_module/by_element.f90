  function {name}(x, y, z, kind, order) result(mesh)
    real({real}), intent(in), pointer, asynchronous :: x({shape}), y({shape})
    real({real}), intent(in), optional, pointer, asynchronous :: z({shape})
{separate_axes}
    call describe(mesh, shape(x, c_int64_t), fits, kind=kind, order=order)
  end function
