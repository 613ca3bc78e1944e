! The arrays of three kinds of solver, each described where it lies.
program other_solvers
  use isopar
  implicit none
  real(c_double), target :: x(3, 8) = reshape([0,0,0, 1,0,0, 1,1,0, 0,1,0, 0,0,1, 1,0,1, 1,1,1, 0,1,1], [3, 8]), v(0:4, 8) = 0
  ! A brick, ANSYS's wedge, pyramid and tetrahedron, and LS-DYNA's wedge and tetrahedron.
  integer(c_int32_t), target :: bricks(8, 6) = reshape([1,2,3,4,5,6,7,8, 1,2,3,3,5,6,7,7, 1,2,3,4,5,5,5,5, 1,2,4,4,5,5,5,5, &
                                                        1,2,3,4,5,5,8,8, 1,2,4,5,5,5,5,5], [8, 6])
  ! Code_Aster's .CONNEX, which is in CGNS's order, with 8-byte integers.
  integer(c_int64_t), target :: connex(13) = [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 4, 5, 1], starts(3) = [1, 9, 13]
  integer(c_int32_t), target :: kinds(3) = [ISOPAR_HEX8, ISOPAR_TET4, ISOPAR_SKIP], ipkon(1) = 0
  type(isopar_mesh) :: mesh

  call calculix(x, 8, bricks, 8, ipkon, kinds, 1, v, 4)

  mesh = isopar_mesh_view(x, bricks, ISOPAR_HEX8)
  mesh%reduce_collapsed = 1
  call report('ANSYS or LS-DYNA', mesh)

  mesh = isopar_mesh_view(x, connex, kinds=kinds, offsets=starts, order=ISOPAR_ORDER_CGNS)
  mesh%offset_base = 1
  call report('Code_Aster', mesh)

contains

  ! Assumed-size arrays need their last extents written out.
  subroutine calculix(co, nk, kon, nkon, ipkon, kinds, ne, vold, m)
    integer, intent(in) :: nk, nkon, ne, m
    real(c_double), intent(in), target :: co(3, *), vold(0:m, *)
    integer(c_int32_t), intent(in), target :: kon(*), ipkon(*), kinds(*)

    call report('CalculiX', isopar_mesh_view(co(:, 1:nk), kon(1:nkon), kinds=kinds(1:ne), offsets=ipkon(1:ne), &
                                             displacement=vold(1:3, 1:nk)))
  end subroutine

  subroutine report(solver, mesh)
    character(len=*), intent(in) :: solver
    type(isopar_mesh), intent(in) :: mesh
    type(isopar_summary) :: summary

    if (isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, summary=summary) /= ISOPAR_OK) error stop
    print '(a, ": ", i0, " valid, ", i0, " skipped, of ", i0)', solver, summary%valid, summary%skipped, mesh%element_count
  end subroutine
end program
