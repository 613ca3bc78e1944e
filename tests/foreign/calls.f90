! The module's interfaces that neither module.f90 nor an example calls, each on an input whose answer is plain.
program calls_test
  use isopar
  implicit none
  real(c_double) :: cube(3, 8), quad(2, 8)
  integer(c_int32_t) :: answer, major, minor, patch

  answer = isopar_version(major, minor, patch)
  call expect(answer, all([major, minor, patch] == [ISOPAR_VERSION_MAJOR, ISOPAR_VERSION_MINOR, ISOPAR_VERSION_PATCH]), 'version')
  call expect(isopar_reference_nodes(ISOPAR_HEX8, cube), .true., 'cube')
  call expect(isopar_reference_nodes(ISOPAR_QUAD8, quad), .true., 'square')
  call kinds_and_orders()
  call hexahedron()
  call quadrilateral()
  call tetrahedra()

contains

  subroutine expect(status, holds, what)
    integer(c_int32_t), intent(in) :: status
    logical, intent(in) :: holds
    character(*), intent(in) :: what

    if (status /= ISOPAR_OK .or. .not. holds) error stop what
  end subroutine

  subroutine kinds_and_orders()
    integer(c_int32_t) :: status, nodes, axes, positions(10), permutation(8)
    type(isopar_validity) :: validity

    status = isopar_kind_info(ISOPAR_WEDGE15, nodes, axes)
    call expect(status, nodes == 15 .and. axes == 3, 'kind')
    status = isopar_node_positions(ISOPAR_TET10, ISOPAR_ORDER_GMSH, positions)
    call expect(status, all(positions == [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]), 'node order')
    call expect(isopar_mending_permutation(ISOPAR_HEX8, ISOPAR_ORDER_VTK, permutation), .true., 'permutation')
    status = isopar_check(ISOPAR_HEX8, -cube(:, permutation + 1), out=validity)
    call expect(status, validity%verdict == ISOPAR_VALID, 'mended')
    status = isopar_simd_is_available(ISOPAR_SIMD_PORTABLE, answer)
    call expect(status, answer == 1, 'instruction set')
  end subroutine

  subroutine hexahedron()
    integer(c_int32_t) :: status
    real(c_double) :: jacobian(9), terms(20)
    real(c_float) :: scaled
    type(isopar_series) :: series
    type(isopar_location) :: places(2)
    type(isopar_location_f32) :: place

    status = isopar_jacobian(ISOPAR_HEX8, 2*cube, [0d0, 0d0, 0d0], jacobian)
    call expect(status, all(abs(jacobian - [2, 0, 0, 0, 2, 0, 0, 0, 2]) < 1d-14), 'Jacobian')
    status = isopar_hex_det_polynomial(2*cube, terms)
    call expect(status, abs(terms(1) - 8) < 1d-14 .and. all(abs(terms(2:)) < 1d-14), 'polynomial')
    status = isopar_hex_inverse_series(2*cube, [1d0, 0d0, 0d0], 8, series)
    call expect(status, abs(series%xi(1) - 0.5d0) < 1d-14, 'series')
    status = isopar_invert_many(ISOPAR_HEX8, cube, 2_c_int64_t, [0.5d0, 0d0, 0d0, 3d0, 0d0, 0d0], locations=places)
    call expect(status, all(places%place == [ISOPAR_INSIDE, ISOPAR_OUTSIDE]), 'many points')
    status = isopar_invert_f32(ISOPAR_HEX8, real(cube, c_float), [0.5, 0.0, 0.0], out=place)
    call expect(status, place%place == ISOPAR_INSIDE .and. abs(place%xi(1) - 0.5) < 1e-6, 'single inversion')
    status = isopar_scaled_jacobian_f32(ISOPAR_HEX8, real(cube, c_float), scaled)
    call expect(status, abs(scaled - 1) < 1e-6, 'single scaled Jacobian')
  end subroutine

  subroutine quadrilateral()
    integer(c_int32_t) :: status
    real(c_double) :: bound
    type(isopar_semirectangle) :: semirectangle
    type(isopar_overspill) :: overspill

    status = isopar_is_proved_bijective(ISOPAR_QUAD8, quad, answer=answer)
    call expect(status, answer == 1, 'bijective')
    status = isopar_quad_perturbation_bound([0d0, 0d0, 1d0, 0d0, 1.3d0, 1.2d0, -0.2d0, 1d0], bound)
    call expect(status, abs(bound - 0.09747d0) < 5d-6, 'bound (7)')
    status = isopar_quad_semirectangle(quad, semirectangle)
    call expect(status, semirectangle%passes == 1, 'semirectangle')
    status = isopar_quad_overspill(quad, overspill)
    call expect(status, overspill%passes == 1, 'overspill')
  end subroutine

  subroutine tetrahedra()
    real(c_double), target :: x(3, 4)
    integer(c_int32_t), target :: table(4, 1) = reshape([1, 2, 3, 4], [4, 1]), children(4, 8)
    real(c_double), target :: fine(3, 10)
    real(c_double) :: volumes(8)
    integer(c_int32_t) :: status
    integer(c_int64_t) :: elements(1)
    integer(c_size_t) :: bytes
    integer(c_int8_t), allocatable :: workspace(:)
    type(isopar_tet_measures_f32) :: measures
    type(isopar_level) :: levels(2)
    type(isopar_mesh) :: mesh
    type(isopar_refinement) :: refinement
    type(isopar_summary) :: total, part
    type(isopar_closest) :: closest(1)

    x = cube(:, [1, 2, 4, 5])
    status = isopar_tet_shape_f32(real(x, c_float), measures)
    call expect(status, abs(measures%sigma_min - 1) < 1e-5, 'single shape')
    status = isopar_tet_refinement_levels(x, ISOPAR_LABELLED_EDGE, ISOPAR_MEASURE_VOLUME, 1, levels)
    call expect(status, all(abs(6*levels%mean - [8, 1]) < 1d-14), 'levels')

    mesh = isopar_mesh_of(x, table, ISOPAR_TET4)
    call expect(isopar_refine_workspace(mesh, bytes), .true., 'refinement workspace')
    allocate (workspace(bytes))
    status = isopar_refine_mesh(mesh, ISOPAR_SHORT_EDGE, workspace, bytes, 10_c_int64_t, fine, 8_c_int64_t, children, refinement)
    call expect(status, refinement%node_count == 10, 'refined mesh')
    deallocate (workspace)

    mesh = isopar_mesh_of(fine, children, ISOPAR_TET4)
    status = isopar_measure_mesh(mesh, 0_c_int64_t, 8_c_int64_t, ISOPAR_MEASURE_VOLUME, values=volumes)
    call expect(status, all(abs(6*volumes - 1) < 1d-14), 'volumes')
    call expect(isopar_check_mesh(mesh, 0_c_int64_t, 3_c_int64_t, summary=total), .true., 'first part')
    call expect(isopar_check_mesh(mesh, 3_c_int64_t, 5_c_int64_t, summary=part), .true., 'second part')
    status = isopar_summary_merge(total, part)
    call expect(status, total%valid == 8, 'merge')

    call expect(isopar_locator_size(mesh, bytes), .true., 'locator size')
    allocate (workspace(bytes))
    call expect(isopar_locator_build(mesh, workspace, bytes), .true., 'locator')
    status = isopar_locate_closest(mesh, workspace, 1_c_int64_t, [-0.7d0, -0.7d0, -2d0], 5d0, elements=elements, closest=closest)
    call expect(status, elements(1) >= 0 .and. abs(closest(1)%distance - 1) < 1d-10, 'closest point of a mesh')
  end subroutine
end program
