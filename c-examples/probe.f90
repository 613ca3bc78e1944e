! Reads a nodal temperature at a physical point of a distorted hexahedron.
program probe
  use isopar
  implicit none
  real(c_double) :: x(3, 8), temperature(8), weights(8)
  real(c_double), parameter :: point(3) = [0.9d0, 0.8d0, 1.1d0]
  type(isopar_location) :: location

  if (isopar_reference_nodes(ISOPAR_HEX8, x) /= ISOPAR_OK) error stop
  x(:, 7) = [1.5d0, 1.2d0, 1.4d0]
  temperature = 20 + 100*x(1, :) + 10*x(3, :)

  if (isopar_invert(ISOPAR_HEX8, x, point, out=location) /= ISOPAR_OK) error stop
  if (location%place /= ISOPAR_INSIDE) error stop 'the point is not in the element'
  if (isopar_shape_functions(ISOPAR_HEX8, location%xi, weights) /= ISOPAR_OK) error stop
  print '("reference point", 3f8.4, ", temperature ", f0.10)', location%xi, dot_product(weights, temperature)
end program
