! isopar: finite-element geometry with proved answers. MIT OR Apache-2.0.
!
! It needs Fortran 2018. Compile it with your program, and link libisopar.a.
! Nodes are x(dim, n), in VTK's order. Where a comment
! speaks as C does, a null pointer is an argument left out, and a[i][j] is a(j + 1, i + 1). Element numbers and
! permutations count from 0, as in C. Counts of elements and points are integer(c_int64_t).
!
! Generated from isopar.h by `make bindings`.
module isopar
  use, intrinsic :: iso_c_binding
  implicit none

{declarations}

  interface
{interfaces}
  end interface

  ! mesh = isopar_mesh_view(coords, connectivity [, kind] [, kinds] [, offsets] [, displacement] [, scale] [, order])
  !
  ! Describes ordinary arrays, with node numbers from 1, without copying them. The compiler checks that each is a target,
  ! and no expression or temporary. They must outlive the mesh. coords(dim, nodes) and displacement(dim, nodes) may be
  ! sections such as co(1:2, :) or vold(1:3, 1:nk). connectivity is a table (nodes, elements), or a list in which element
  ! i starts after offsets(i) entries, or without offsets a packed list. Give one kind, or kinds(elements). scale
  ! defaults to 1. Arrays that cannot be described give a mesh that every call rejects with ISOPAR_ERROR_BAD_MESH.
  ! (The arguments are asynchronous only so that gfortran refuses vector subscripts.)
  interface isopar_mesh_view
{mesh_view}
  end interface

  ! mesh = isopar_mesh_view_axes(x, y [, z] [, connectivity], kind [, order])
  !
  ! The same for separate axes: x(nodes) with a connectivity of rank 1, 2 or 4 whose last index is the element, or
  ! x(:, :, :, elements) with none. Name the arguments after any that is left out.
  interface isopar_mesh_view_axes
{mesh_view_axes}
  end interface

  ! As isopar_mesh_view, but unchecked: given a temporary such as x + v or c(:, pick), it keeps a dangling address.
  interface isopar_mesh_of
{mesh_of}
  end interface

{private_names}

contains

  ! The text at a pointer from isopar_status_message or isopar_answer_name.
  function isopar_text(pointer_to_text) result(text)
    type(c_ptr), intent(in) :: pointer_to_text
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: characters(:)
    integer :: k

    call c_f_pointer(pointer_to_text, characters, [256])
    text = ''
    do k = 1, size(characters)
      if (characters(k) == c_null_char) exit
      text = text//characters(k)
    end do
  end function

  ! How many values of this many bits lie from one address to another.
  integer(c_int64_t) function apart(from, to, bits)
    type(c_ptr), intent(in) :: from, to
    integer, intent(in) :: bits

    apart = (transfer(to, 0_c_intptr_t) - transfer(from, 0_c_intptr_t))/(bits/8)
  end function

  ! The part of describing a mesh that does not depend on the types. extents is the shape of the connectivity.
  subroutine describe(mesh, extents, fits, kind, kinds, scale, order)
    type(isopar_mesh), intent(inout) :: mesh
    integer(c_int64_t), intent(in) :: extents(:)
    logical, intent(inout) :: fits
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    real(c_double), intent(in), optional :: scale
    integer(c_int32_t) :: nodes, axes

    mesh%index_base = 1
    mesh%connectivity_length = product(extents)
    mesh%displacement_scale = 1
    if (present(scale)) mesh%displacement_scale = scale
    if (present(order)) mesh%node_order = order
    if (present(kind)) mesh%kind = kind
    if (size(extents) > 1) then
      mesh%element_stride = product(extents(:size(extents) - 1))
      mesh%element_count = extents(size(extents))
    else if (.not. c_associated(mesh%offsets)) then
      if (isopar_kind_info(mesh%kind, nodes, axes) == ISOPAR_OK) mesh%element_count = extents(1)/nodes
      fits = fits .and. .not. present(kinds)
    end if
    if (present(kinds)) then
      fits = fits .and. is_contiguous(kinds) .and. size(kinds, kind=c_int64_t) >= mesh%element_count
      if (size(kinds) > 0) mesh%kinds = c_loc(kinds(1))
    end if
    if (.not. fits) mesh%node_count = -1
  end subroutine

{builders}
end module
