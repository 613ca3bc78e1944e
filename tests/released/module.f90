! The Fortran module's ways of passing arguments, and its meshes from ordinary arrays.
program module_test
  use isopar
  implicit none
  real(c_double), target :: x(3, 8), plane(3, 4)
  real(c_double) :: step, quad(2, 8), children(3, 4, 8), xi(3, 1), values(3), motion(3, 8)
  real(c_float), target :: singles(3, 8)
  integer(c_int32_t), target :: table(9, 2), packed(6) = [1, 2, 3, 1, 4, 3]
  integer(c_int64_t), target :: wide(8, 1)
  integer(c_int32_t) :: answer
  integer(c_int64_t) :: elements(1)
  integer(c_int8_t), allocatable :: workspace(:)
  integer(c_int8_t) :: verdicts(2)
  integer(c_size_t) :: bytes
  type(isopar_mesh) :: mesh
  type(isopar_validity) :: validity
  type(isopar_validity_f32) :: single_validity
  type(isopar_bounds) :: bounds
  type(isopar_roots) :: roots
  type(isopar_closest) :: closest
  type(isopar_tet_measures) :: shape_of_tet
  type(isopar_distortion) :: distortion
  type(isopar_subtetrahedra) :: tests
  type(isopar_assumptions) :: assumptions
  type(isopar_refinement) :: refinement
  integer :: k

  call ok(isopar_reference_nodes(ISOPAR_HEX8, x))
  call ok(isopar_check(ISOPAR_HEX8, x, isopar_options(zero_band=1d-6), validity))
  call expect(validity%verdict == ISOPAR_VALID, 'check')
  singles = real(x, c_float)
  call ok(isopar_check_f32(ISOPAR_HEX8, -singles, out=single_validity))
  call expect(single_validity%verdict == ISOPAR_MIRRORED, 'single precision')
  call ok(isopar_det_bounds(ISOPAR_HEX8, 2*x, out=bounds))
  call expect(abs(bounds%max_upper - 8) < 1d-10, 'bounds')
  motion = -2*x
  call ok(isopar_safe_step(ISOPAR_HEX8, x, motion, step=step))
  call expect(step > 0.49d0 .and. step < 0.5d0, 'step')
  call ok(isopar_preimages(ISOPAR_HEX8, x, [1d0, 2d0, 3d0], out=roots))
  call expect(roots%count == 1 .and. all(abs(roots%xi(:, 1) - [1, 2, 3]) < 1d-14), 'preimages')
  call ok(isopar_closest_point(ISOPAR_HEX8, 3, x, [0d0, 0d0, 3d0], out=closest))
  call expect(abs(closest%distance - 2) < 1d-14, 'closest point')
  call ok(isopar_hex_distortion(x, distortion))
  call ok(isopar_hex_subtetrahedra(x, tests))
  call expect(all(abs(distortion%lengths - 1) < 1d-15) .and. tests%all_32_positive == 1, 'hexahedron')
  call ok(isopar_tet_shape(x(:, [1, 2, 4, 5]), shape_of_tet))
  call ok(isopar_tet_refine(x(:, [1, 2, 4, 5]), ISOPAR_SHORT_EDGE, children))
  call expect(abs(shape_of_tet%sigma_min - 1) < 1d-14 .and. abs(children(3, 4, 4) - 1) < 1d-15, 'tetrahedron')
  call ok(isopar_reference_nodes(ISOPAR_QUAD8, quad))
  call ok(isopar_boundary_is_simple(ISOPAR_QUAD8, quad, answer))
  call ok(isopar_quad_assumptions(quad, assumptions))
  call expect(answer == 1 .and. assumptions%a3 == 1, 'quadrilateral')
  call expect(isopar_text(isopar_status_message(ISOPAR_OK)) == 'no error', 'text')

  table = reshape([(k, k=1, 8), 0, 5, 6, 7, 8, 1, 2, 3, 4, 0], shape(table))
  mesh = isopar_mesh_of(x, table, ISOPAR_HEX8)
  call expect_verdicts([ISOPAR_VALID, ISOPAR_MIRRORED], 'table with a spare row')
  mesh = isopar_mesh_of(x, table, ISOPAR_HEX8, displacement=x, scale=-2d0)
  call expect_verdicts([ISOPAR_MIRRORED, ISOPAR_VALID], 'displacement')
  plane = x(:, [1, 2, 7, 8])
  mesh = isopar_mesh_of(plane(1:2, :), packed, ISOPAR_TRI3)
  call expect_verdicts([ISOPAR_VALID, ISOPAR_MIRRORED], 'section and packed list')
  mesh = isopar_mesh_of(plane(1:3:2, :), packed, ISOPAR_TRI3)
  call expect(isopar_check_mesh(mesh, 0_c_int64_t, 1_c_int64_t) == ISOPAR_ERROR_BAD_MESH, 'a section with gaps')
  mesh = isopar_mesh_of(x, table(1:4, :), ISOPAR_TET4)
  call expect(isopar_check_mesh(mesh, 0_c_int64_t, 1_c_int64_t) == ISOPAR_ERROR_BAD_MESH, 'a table with gaps')

  wide(:, 1) = table(1:8, 1)
  mesh = isopar_mesh_of(singles, wide, ISOPAR_HEX8)
  call ok(isopar_locator_size(mesh, bytes))
  allocate (workspace(bytes))
  call ok(isopar_locator_build(mesh, workspace, bytes))
  call ok(isopar_locate(mesh, workspace, 1_c_int64_t, [0.5d0, 0d0, 0d0], elements=elements, xi=xi))
  call ok(isopar_interpolate(mesh, 1_c_int64_t, elements, xi, 3, x, values))
  call expect(elements(1) == 0 .and. abs(values(1) - 0.5d0) < 1d-15, 'locate')
  mesh = isopar_mesh_of(x, table, ISOPAR_TET4)
  call ok(isopar_refine_size(mesh, workspace, bytes, refinement))
  call expect(refinement%node_count == 20 .and. refinement%element_count == 16, 'refinement')

contains

  subroutine ok(status)
    integer(c_int32_t), intent(in) :: status

    call expect(status == ISOPAR_OK, isopar_text(isopar_status_message(status)))
  end subroutine

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what

    if (.not. holds) error stop what
  end subroutine

  subroutine expect_verdicts(expected, what)
    integer(c_int32_t), intent(in) :: expected(2)
    character(*), intent(in) :: what

    call ok(isopar_check_mesh(mesh, 0_c_int64_t, mesh%element_count, verdicts=verdicts))
    call expect(mesh%element_count == 2 .and. all(verdicts == expected), what)
  end subroutine
end program
