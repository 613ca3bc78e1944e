  function {name}(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real({real}), intent(in), pointer, asynchronous :: coords(:, :)
    integer({index}), intent(in), pointer, asynchronous :: connectivity({shape})
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer({index}), intent(in), optional, pointer, asynchronous :: offsets(:)
    real({real}), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer({index}), pointer :: any_offsets(:)
    real({real}), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function
