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

  ! Version of this header: the major number.
  integer(c_int32_t), parameter :: ISOPAR_VERSION_MAJOR = 0
  ! Version of this header: the minor number.
  integer(c_int32_t), parameter :: ISOPAR_VERSION_MINOR = 2
  ! Version of this header: the patch number.
  integer(c_int32_t), parameter :: ISOPAR_VERSION_PATCH = 0
  ! The call did its work.
  integer(c_int32_t), parameter :: ISOPAR_OK = 0
  ! A pointer that must not be null is null.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_NULL_POINTER = -1
  ! The element kind is unknown, or was left out of this build.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_UNKNOWN_KIND = -2
  ! The call is not defined for this element kind.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_UNSUPPORTED_KIND = -3
  ! The range of elements does not lie in the mesh.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BAD_RANGE = -4
  ! An option or argument is out of its range.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BAD_ARGUMENT = -5
  ! The mesh description contradicts itself or its arrays.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BAD_MESH = -6
  ! A coordinate is NaN or infinite, or a node number is out of range.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BAD_INPUT = -7
  ! The element is flat, so the measure does not exist.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_DEGENERATE = -8
  ! An output array or workspace is too small.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BUFFER_TOO_SMALL = -9
  ! A count or a result does not fit its type.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_OVERFLOW = -10
  ! The workspace holds no locator or untangling of this mesh.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_NOT_BUILT = -11
  ! An element is not valid at the start of the step, or has no positive det J for a ratio.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_NOT_VALID = -12
  ! The work budget ran out.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_UNDECIDED = -13
  ! The element does not meet the hypotheses of the theorem.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_HYPOTHESES = -14
  ! The element is skipped, or is a shell and has no such measure.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_SKIPPED = -15
  ! The order is 0, or past the highest that the shape has.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_BAD_ORDER = -16
  ! The kind needs a workspace in the options, and it is missing or too small.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_NO_WORKSPACE = -17
  ! A Fortran 77 subroutine was given integers of the other width.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_INTEGER_WIDTH = -18
  ! The mesh has moved since its locator was built or refitted.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_MOVED = -19
  ! A call of isopar_mpi.h could not allocate.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_NO_MEMORY = -20
  ! MPI returned an error to a call of isopar_mpi.h. Other ranks may not know.
  integer(c_int32_t), parameter :: ISOPAR_ERROR_MPI = -21
  ! Verdict: det J > 0 on the whole closed element.
  integer(c_int32_t), parameter :: ISOPAR_VALID = 1
  ! Verdict: the least det J lies in the zero band.
  integer(c_int32_t), parameter :: ISOPAR_DEGENERATE = 2
  ! Verdict: det J takes both signs.
  integer(c_int32_t), parameter :: ISOPAR_TANGLED = 3
  ! Verdict: det J is negative somewhere and nowhere above the band. The node order is at fault.
  integer(c_int32_t), parameter :: ISOPAR_MIRRORED = 4
  ! Verdict, place or coverage: nothing was proved.
  integer(c_int32_t), parameter :: ISOPAR_UNDECIDED = 5
  ! Verdict or place: a coordinate is NaN or infinite, a node number is out of range, or a kind is unknown.
  integer(c_int32_t), parameter :: ISOPAR_BAD_INPUT = 6
  ! Verdict: the mesh skips the element, or it is a shell and shells are not checked.
  integer(c_int32_t), parameter :: ISOPAR_SKIPPED = 7
  ! Place: the reference point, within the tolerance of the element, maps onto the query to within rounding.
  integer(c_int32_t), parameter :: ISOPAR_INSIDE = 8
  ! Place: the point is proved to lie outside.
  integer(c_int32_t), parameter :: ISOPAR_OUTSIDE = 9
  ! Coverage: the list holds every real preimage, each once.
  integer(c_int32_t), parameter :: ISOPAR_COMPLETE = 10
  ! Coverage: a whole curve or surface maps onto the point. The list holds a point of it.
  integer(c_int32_t), parameter :: ISOPAR_CONTINUUM = 11
  ! Kind: the 3-node triangle.
  integer(c_int32_t), parameter :: ISOPAR_TRI3 = 5
  ! Kind: the 4-node quadrilateral.
  integer(c_int32_t), parameter :: ISOPAR_QUAD4 = 9
  ! Kind: the 4-node tetrahedron.
  integer(c_int32_t), parameter :: ISOPAR_TET4 = 10
  ! Kind: the 8-node hexahedron.
  integer(c_int32_t), parameter :: ISOPAR_HEX8 = 12
  ! Kind: the 6-node wedge.
  integer(c_int32_t), parameter :: ISOPAR_WEDGE6 = 13
  ! Kind: the 5-node pyramid.
  integer(c_int32_t), parameter :: ISOPAR_PYRAMID5 = 14
  ! Kind: the 6-node triangle.
  integer(c_int32_t), parameter :: ISOPAR_TRI6 = 22
  ! Kind: the 8-node quadrilateral.
  integer(c_int32_t), parameter :: ISOPAR_QUAD8 = 23
  ! Kind: the 10-node tetrahedron.
  integer(c_int32_t), parameter :: ISOPAR_TET10 = 24
  ! Kind: the 20-node hexahedron.
  integer(c_int32_t), parameter :: ISOPAR_HEX20 = 25
  ! Kind: the 15-node wedge.
  integer(c_int32_t), parameter :: ISOPAR_WEDGE15 = 26
  ! Kind: the 9-node quadrilateral.
  integer(c_int32_t), parameter :: ISOPAR_QUAD9 = 28
  ! Kind: the 27-node hexahedron.
  integer(c_int32_t), parameter :: ISOPAR_HEX27 = 29
  ! Kind: the 13-node pyramid.
  integer(c_int32_t), parameter :: ISOPAR_PYRAMID13 = 27
  ! Kind: the 18-node wedge.
  integer(c_int32_t), parameter :: ISOPAR_WEDGE18 = 32
  ! Kind: the 14-node pyramid.
  integer(c_int32_t), parameter :: ISOPAR_PYRAMID14 = 126
  ! Kind: in a mesh's `kinds`, a spring, gap, mass or other element to skip.
  integer(c_int32_t), parameter :: ISOPAR_SKIP = 127
  ! Spacing: even, as in Gmsh and VTK.
  integer(c_int32_t), parameter :: ISOPAR_EQUISPACED = 0
  ! Spacing: Gauss-Lobatto points, for quadrilaterals and hexahedra.
  integer(c_int32_t), parameter :: ISOPAR_GAUSS_LOBATTO = 1
  ! Node order: that of VTK, Abaqus and CalculiX. Before 9.7, VTK had the linear wedge's mirror image.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_VTK = 0
  ! Node order: that of Gmsh.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_GMSH = 1
  ! Node order: that of Exodus II.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_EXODUS = 2
  ! Node order: i + n j + n n k, as in Nek5000, SPECFEM and deal.II.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_TENSOR = 3
  ! Node order: that of CGNS, libMesh and Code_Aster in memory.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_CGNS = 4
  ! Node order: that of MED files.
  integer(c_int32_t), parameter :: ISOPAR_ORDER_MED = 5
  ! Instruction set: the widest that the processor has.
  integer(c_int32_t), parameter :: ISOPAR_SIMD_WIDEST = 0
  ! Instruction set: one lane, on any processor.
  integer(c_int32_t), parameter :: ISOPAR_SIMD_PORTABLE = 1
  ! Instruction set: four lanes of double.
  integer(c_int32_t), parameter :: ISOPAR_SIMD_AVX2 = 2
  ! Instruction set: eight lanes of double.
  integer(c_int32_t), parameter :: ISOPAR_SIMD_AVX512 = 3
  ! Instruction set: two lanes of double, on 64-bit Arm.
  integer(c_int32_t), parameter :: ISOPAR_SIMD_NEON = 4
  ! Type of reals: double.
  integer(c_int32_t), parameter :: ISOPAR_FLOAT64 = 0
  ! Type of reals: float.
  integer(c_int32_t), parameter :: ISOPAR_FLOAT32 = 1
  ! Type of integers: int32_t.
  integer(c_int32_t), parameter :: ISOPAR_INT32 = 0
  ! Type of integers: int64_t.
  integer(c_int32_t), parameter :: ISOPAR_INT64 = 2
  ! Type of integers: uint8_t.
  integer(c_int32_t), parameter :: ISOPAR_UINT8 = 3
  ! Finding: two elements on the same nodes.
  integer(c_int32_t), parameter :: ISOPAR_DUPLICATE = 15
  ! Finding: two valid elements on the same side of the face that they share.
  integer(c_int32_t), parameter :: ISOPAR_FOLD = 16
  ! Finding: a face of three elements or more.
  integer(c_int32_t), parameter :: ISOPAR_CROWDED_FACE = 17
  ! Finding: a point that is proved to lie well inside two valid elements.
  integer(c_int32_t), parameter :: ISOPAR_OVERLAP = 18
  ! Finding: two faces that coincide, on different nodes. It may be meant.
  integer(c_int32_t), parameter :: ISOPAR_UNMERGED = 19
  ! Finding: a node inside another element's free face or edge, in one body. It may be meant.
  integer(c_int32_t), parameter :: ISOPAR_HANGING = 20
  ! Freedom: the node never moves.
  integer(c_int32_t), parameter :: ISOPAR_FIXED = 0
  ! Freedom: it moves wherever that helps.
  integer(c_int32_t), parameter :: ISOPAR_FREE = 1
  ! Freedom: it moves only where nothing else helps, and as little as it can.
  integer(c_int32_t), parameter :: ISOPAR_RELUCTANT = 2
  ! Freedom: it slides along the boundary and the faces between regions. On no such surface it is free.
  integer(c_int32_t), parameter :: ISOPAR_SLIDING = 3
  ! Outcome: the element is not valid, and no repair was found.
  integer(c_int32_t), parameter :: ISOPAR_UNMENDED = 12
  ! Outcome: it is proved that no motion of the nodes that are not fixed makes it valid.
  integer(c_int32_t), parameter :: ISOPAR_IMPOSSIBLE = 13
  ! Outcome: it lies in a region that is numbered backwards, and was left alone.
  integer(c_int32_t), parameter :: ISOPAR_BACKWARDS = 14
  ! In place of an element: there is none.
  integer(c_int32_t), parameter :: ISOPAR_NO_ELEMENT = -1
  ! In place of an element: none was found, but the budget ran out in one.
  integer(c_int32_t), parameter :: ISOPAR_UNDECIDED_ELEMENT = -2
  ! In place of an element: a coordinate of the point is NaN or infinite.
  integer(c_int32_t), parameter :: ISOPAR_BAD_POINT = -3
  ! Measure: the signed area or volume. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_VOLUME = 1
  ! Measure: a proved lower bound of det J, to the options' tolerance. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_MIN_DET_J = 2
  ! Measure: a proved upper bound of det J, to the options' tolerance. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_MAX_DET_J = 3
  ! Measure: the corner scaled Jacobian. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_SCALED_JACOBIAN = 4
  ! Measure: the least singular value of the edge shape matrix. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_SIGMA_MIN = 5
  ! Measure: one over the least singular value. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_INVERSE_SIGMA_MIN = 6
  ! Measure: the factor of the interpolation error. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_ERROR_FACTOR = 7
  ! Measure: the greatest trihedral volume. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_TRIHEDRAL_VOLUME = 8
  ! Measure: the longest edge over the inradius. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_EDGE_TO_INRADIUS = 9
  ! Measure: the greatest dihedral angle. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_MAX_DIHEDRAL_ANGLE = 10
  ! Measure: the greatest face angle. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_MAX_FACE_ANGLE = 11
  ! Measure: the greatest solid angle. TET4.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_MAX_SOLID_ANGLE = 12
  ! Measure: the greatest magnitude of the twelve distortion parameters. HEX8.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_DISTORTION = 13
  ! Measure: the greatest aspect ratio. HEX8.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_ASPECT_RATIO = 14
  ! Measure: the greatest departure of a skew angle from a right angle. HEX8.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_SKEW = 15
  ! Measure: a proved lower bound of the least det J over the greatest. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_JACOBIAN_RATIO = 16
  ! Measure: a proved lower bound of the shape, which is 1 on the ideal element. Any kind.
  integer(c_int32_t), parameter :: ISOPAR_MEASURE_SHAPE = 17
  ! Scheme: split along the diagonal from the middle of edge 0-2 to that of edge 1-3.
  integer(c_int32_t), parameter :: ISOPAR_LABELLED_EDGE = 1
  ! Scheme: split along the shortest diagonal. A tie goes to the labelled one.
  integer(c_int32_t), parameter :: ISOPAR_SHORT_EDGE = 2
  ! LAYOUT: its length. Zero it first.
  integer(c_int32_t), parameter :: ISOPAR_LAYOUT_LENGTH = 32
  ! LAYOUT: how many coordinates of a node are read: 2 or 3.
  integer(c_int32_t), parameter :: ISOPAR_AT_DIMENSION = 1
  ! LAYOUT: how many nodes there are.
  integer(c_int32_t), parameter :: ISOPAR_AT_NODE_COUNT = 2
  ! LAYOUT: how many elements there are.
  integer(c_int32_t), parameter :: ISOPAR_AT_ELEMENT_COUNT = 3
  ! LAYOUT: the kind of every element, or 0 to read KINDS.
  integer(c_int32_t), parameter :: ISOPAR_AT_KIND = 4
  ! LAYOUT: ISOPAR_FLOAT32 if X, Y, Z, U, V and W are REAL.
  integer(c_int32_t), parameter :: ISOPAR_AT_COORD_TYPE = 5
  ! LAYOUT: the values from one node to the next, if they are not packed.
  integer(c_int32_t), parameter :: ISOPAR_AT_NODE_STRIDE = 6
  ! LAYOUT: 1 to read Y, Z, V and W. If 0, X and U have all the axes.
  integer(c_int32_t), parameter :: ISOPAR_AT_SEPARATE_AXES = 7
  ! LAYOUT: the length of NUMBERS, or 0 if nodes are stored by element.
  integer(c_int32_t), parameter :: ISOPAR_AT_CONNECTIVITY_LENGTH = 8
  ! LAYOUT: the entries from one element to the next, if they are not packed.
  integer(c_int32_t), parameter :: ISOPAR_AT_ELEMENT_STRIDE = 9
  ! LAYOUT: 1 to read OFFSETS.
  integer(c_int32_t), parameter :: ISOPAR_AT_HAS_OFFSETS = 10
  ! LAYOUT: the offset of the first entry: 0, as for ipkon, or 1.
  integer(c_int32_t), parameter :: ISOPAR_AT_OFFSET_BASE = 11
  ! LAYOUT: 1 if node numbers start at 0.
  integer(c_int32_t), parameter :: ISOPAR_AT_NUMBERS_FROM_ZERO = 12
  ! LAYOUT: an ISOPAR_ORDER_ constant.
  integer(c_int32_t), parameter :: ISOPAR_AT_NODE_ORDER = 13
  ! LAYOUT: as the node stride, for U, V and W.
  integer(c_int32_t), parameter :: ISOPAR_AT_DISPLACEMENT_STRIDE = 14
  ! LAYOUT: as in isopar_mesh.
  integer(c_int32_t), parameter :: ISOPAR_AT_REDUCE_COLLAPSED = 15
  ! LAYOUT: as in isopar_mesh.
  integer(c_int32_t), parameter :: ISOPAR_AT_CHECK_SHELLS = 16
  ! LAYOUT: the length of a node table that follows entry ISOPAR_LAYOUT_LENGTH.
  integer(c_int32_t), parameter :: ISOPAR_AT_NODE_TABLE_LENGTH = 17
  ! LAYOUT: the length of WORK, which kinds above order 2 need.
  integer(c_int32_t), parameter :: ISOPAR_AT_WORK_LENGTH = 18
  ! LAYOUT: as in isopar_options.
  integer(c_int32_t), parameter :: ISOPAR_AT_BUDGET = 19
  ! LAYOUT: the first element to check, step or measure, if not 1.
  integer(c_int32_t), parameter :: ISOPAR_AT_FIRST_ELEMENT = 20
  ! LAYOUT: the last of those, if not the mesh's.
  integer(c_int32_t), parameter :: ISOPAR_AT_LAST_ELEMENT = 21
  ! REALS: its length. Zero it first.
  integer(c_int32_t), parameter :: ISOPAR_REALS_LENGTH = 8
  ! REALS: as in isopar_options.
  integer(c_int32_t), parameter :: ISOPAR_AT_ZERO_BAND = 1
  ! REALS: as in isopar_options.
  integer(c_int32_t), parameter :: ISOPAR_AT_TOLERANCE = 2
  ! REALS: as in isopar_options.
  integer(c_int32_t), parameter :: ISOPAR_AT_INSIDE_TOLERANCE = 3
  ! REALS: as in isopar_options.
  integer(c_int32_t), parameter :: ISOPAR_AT_STEP_TOLERANCE = 4
  ! REALS: the factor of U, V and W. If 0, they are not read.
  integer(c_int32_t), parameter :: ISOPAR_AT_DISPLACEMENT_SCALE = 5

  ! Tolerances and limits. Zero in a field means its default. Tolerances are relative, and at most 0.5.
  type, bind(c) :: isopar_options
    ! Widens the zero band by this fraction of the product of the element's extents.
    real(c_double) :: zero_band = 0
    ! The width of enclosures of det J, relative to the greatest |det J|, and of closest distances, relative to the
    ! element's size. Default 1e-6.
    real(c_double) :: tolerance = 0
    ! How far beyond the reference element a point still counts as inside. Default 1e-10.
    real(c_double) :: inside_tolerance = 0
    ! The fraction by which a safe step may fall short of the first failure. Default 0.01.
    real(c_double) :: step_tolerance = 0
    ! How many boxes one search in one element, or for one closest point, may split. Default 100000.
    integer(c_int32_t) :: budget = 0
    ! An ISOPAR_SIMD_ constant. One that the processor lacks is an error.
    integer(c_int32_t) :: simd = 0
    ! Scratch for kinds above order 2, with any alignment and contents. Each thread needs its own.
    type(c_ptr) :: workspace = c_null_ptr
    ! Its size: at least what isopar_workspace_size gives.
    integer(c_size_t) :: workspace_bytes = 0
    ! How many times untangling may evaluate an element's energy, which is where its time goes. Default: no limit.
    integer(c_int64_t) :: max_evaluations = 0
    ! Called as untangling goes on, or null.
    type(c_funptr) :: progress = c_null_funptr
    ! What `progress` is given.
    type(c_ptr) :: progress_context = c_null_ptr
    ! Leave zero.
    integer(c_int64_t) :: reserved(2) = 0
  end type

  ! The options of the single-precision calls. Zero in a field means its default.
  type, bind(c) :: isopar_options_f32
    ! Widens the zero band by this fraction of the product of the element's extents.
    real(c_float) :: zero_band = 0
    ! How far beyond the reference element a point still counts as inside. Default 1e-5.
    real(c_float) :: inside_tolerance = 0
    ! How many boxes one search may split. Default 100000.
    integer(c_int32_t) :: budget = 0
    ! Leave zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! A solver's arrays, where they lie. Zero the struct first. With only the first five fields set, it means
  ! interleaved doubles and packed int32_t node numbers from 0. Elements are numbered from 0 in every layout.
  type, bind(c) :: isopar_mesh
    ! How many nodes there are. It bounds every read of the coordinates and the displacement.
    integer(c_int64_t) :: node_count = 0
    ! How many elements there are, skipped ones included.
    integer(c_int64_t) :: element_count = 0
    ! The kind of every element. Ignored if `kinds` is set.
    integer(c_int32_t) :: kind = 0
    ! The coordinates: coordinate c of node n is `coords[n * node_stride + c]`. If `coords_y` is set, only x.
    type(c_ptr) :: coords = c_null_ptr
    ! The node numbers. If null, each position holds its own number: nodes are stored element by element.
    type(c_ptr) :: connectivity = c_null_ptr
    ! How many coordinates of a node are read: 2 or 3. 0 means the kind's own, or 3 if `kinds` is set. With 3, a
    ! triangle or quadrilateral whose nodes differ in z is a shell, which holds points but is skipped unless
    ! `check_shells` is set.
    integer(c_int32_t) :: dimension = 0
    ! ISOPAR_FLOAT64 or ISOPAR_FLOAT32: the type of the coordinates and the displacement.
    integer(c_int32_t) :: coord_type = 0
    ! The values from one node to the next. 0 means `dimension`, or 1 for separate axes.
    integer(c_int64_t) :: node_stride = 0
    ! The y of each node, if the axes are stored apart.
    type(c_ptr) :: coords_y = c_null_ptr
    ! The z of each node, if the axes are stored apart.
    type(c_ptr) :: coords_z = c_null_ptr
    ! ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `connectivity` and `offsets`.
    integer(c_int32_t) :: index_type = 0
    ! The number of the first node in `connectivity`: 0 or 1.
    integer(c_int32_t) :: index_base = 0
    ! How many entries `connectivity` has. It is required with `offsets`; otherwise 0 means just enough.
    integer(c_int64_t) :: connectivity_length = 0
    ! Without `offsets`, the positions from one element to the next. 0 means the kind's node count.
    integer(c_int64_t) :: element_stride = 0
    ! The position at which each element starts, or null. A negative one skips the element.
    type(c_ptr) :: offsets = c_null_ptr
    ! The offset of the first position: 0, as for CalculiX's ipkon and VTK, or 1.
    integer(c_int32_t) :: offset_base = 0
    ! An ISOPAR_ORDER_ constant.
    integer(c_int32_t) :: node_order = 0
    ! The kind of each element, or null. ISOPAR_SKIP and VTK's points and lines are skipped. It needs `offsets` or
    ! `element_stride`.
    type(c_ptr) :: kinds = c_null_ptr
    ! ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `kinds`.
    integer(c_int32_t) :: kind_type = 0
    ! A displacement of each node, or null. The mesh is coords + displacement_scale * displacement, rounded to double.
    type(c_ptr) :: displacement = c_null_ptr
    ! Its y, if the axes are stored apart.
    type(c_ptr) :: displacement_y = c_null_ptr
    ! Its z, if the axes are stored apart.
    type(c_ptr) :: displacement_z = c_null_ptr
    ! The values from one node's displacement to the next. 0 means `dimension`, or 1 for separate axes.
    integer(c_int64_t) :: displacement_stride = 0
    ! The displacement's factor. It has no default: 0 ignores the displacement.
    real(c_double) :: displacement_scale = 0
    ! If 1, a HEX8, HEX20, QUAD4 or QUAD8 whose node numbers repeat is taken as the wedge, pyramid, tetrahedron or
    ! triangle that they make. Reference coordinates are then that shape's: see isopar_mesh_element.
    integer(c_int32_t) :: reduce_collapsed = 0
    ! If 1, with `dimension` 3, a triangle or quadrilateral is valid when its normal keeps a positive component along
    ! its mean normal. It is then never mirrored or skipped.
    integer(c_int32_t) :: check_shells = 0
    ! Your own node orders, or null: for each such kind, its number and then where you list each of the library's
    ! nodes, from 0. Other kinds take `node_order`.
    type(c_ptr) :: node_table = c_null_ptr
    ! How many entries `node_table` has.
    integer(c_int64_t) :: node_table_length = 0
    ! A number for each element, such as its material, or null. Untangling keeps the faces between two regions.
    type(c_ptr) :: regions = c_null_ptr
    ! Your own number for each element, or null. A point that several hold goes to the lowest. Answers still name an
    ! element by its index.
    type(c_ptr) :: element_ids = c_null_ptr
    ! Leave zero.
    integer(c_int64_t) :: reserved(5) = 0
  end type

  ! The verdicts of a range of elements, counted. A zeroed one is the summary of no elements.
  type, bind(c) :: isopar_summary
    ! How many are valid.
    integer(c_int64_t) :: valid = 0
    ! How many are degenerate.
    integer(c_int64_t) :: degenerate = 0
    ! How many are tangled.
    integer(c_int64_t) :: tangled = 0
    ! How many are mirrored.
    integer(c_int64_t) :: mirrored = 0
    ! How many are undecided.
    integer(c_int64_t) :: undecided = 0
    ! How many have bad input.
    integer(c_int64_t) :: bad_input = 0
    ! How many are skipped.
    integer(c_int64_t) :: skipped = 0
    ! The lowest-numbered element that is neither valid nor skipped, or ISOPAR_NO_ELEMENT.
    integer(c_int64_t) :: first_bad = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(8) = 0
  end type

  ! The safe step of a mesh.
  type, bind(c) :: isopar_mesh_step
    ! The step that every element which is valid at the start can take.
    real(c_double) :: step = 0
    ! The element that limits it, or ISOPAR_NO_ELEMENT if it is 1.
    integer(c_int64_t) :: element = 0
    ! How many elements are not proved valid at the start, or have bad input.
    integer(c_int64_t) :: not_valid = 0
    ! The lowest-numbered of those, or ISOPAR_NO_ELEMENT.
    integer(c_int64_t) :: first_not_valid = 0
    ! 1 if the step is 1 or within the tolerance of the first failure. If 0, the budget ran out or the tolerance is
    ! under 1e-12; it is safe all the same.
    integer(c_int32_t) :: converged = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(7) = 0
  end type

  ! One finding, and its witness. Elements and nodes count from 0 whatever `index_base` is, and -1 stands for none.
  type, bind(c) :: isopar_join
    ! Two elements, the lower first, and for a crowded face a third. For a hanging node, the one that it lies on and
    ! then one that has it.
    integer(c_int64_t) :: elements(3) = 0
    ! The corners of the first element's face, unless it is a duplicate or an overlap.
    integer(c_int64_t) :: face(4) = 0
    ! The hanging node.
    integer(c_int64_t) :: node = 0
    ! That node, the point in both elements, or else the middle of the face or of the duplicate.
    real(c_double) :: point(3) = 0
    ! ISOPAR_DUPLICATE, ISOPAR_FOLD, ISOPAR_CROWDED_FACE, ISOPAR_OVERLAP, ISOPAR_UNMERGED or ISOPAR_HANGING.
    integer(c_int32_t) :: finding = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(3) = 0
  end type

  ! The findings of a mesh, counted. Among more than nine elements on one face or set of nodes, not all pairs are.
  type, bind(c) :: isopar_join_counts
    ! Pairs of elements on the same nodes.
    integer(c_int64_t) :: duplicates = 0
    ! Pairs that fold, and are not duplicates.
    integer(c_int64_t) :: folds = 0
    ! Faces of three elements or more.
    integer(c_int64_t) :: crowded_faces = 0
    ! Pairs that overlap, and share no face.
    integer(c_int64_t) :: overlaps = 0
    ! Pairs of faces that coincide.
    integer(c_int64_t) :: unmerged = 0
    ! Faces on which nodes hang.
    integer(c_int64_t) :: hanging = 0
    ! Elements that lie in the boxes of so many others that no search was made round them. Two such are not held
    ! against each other for the last three findings.
    integer(c_int64_t) :: unsearched = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(5) = 0
  end type

  ! What untangling did. An element is bad if it is neither valid nor skipped.
  type, bind(c) :: isopar_untangling
    ! How many elements were bad.
    integer(c_int64_t) :: bad_before = 0
    ! How many still are. The next three, and `degenerate`, are among them.
    integer(c_int64_t) :: bad_after = 0
    ! Of how many it is proved that no motion of the nodes that are not fixed makes them valid.
    integer(c_int64_t) :: impossible = 0
    ! How many lie in regions that are numbered backwards. They are left alone: see isopar_mending_permutation.
    integer(c_int64_t) :: backwards = 0
    ! How many have bad input. They are left alone.
    integer(c_int64_t) :: bad_input = 0
    ! How many nodes move.
    integer(c_int64_t) :: moved_nodes = 0
    ! The length of the longest move.
    real(c_double) :: greatest_move = 0
    ! How many are degenerate by design, as quarter-point elements and collapsed bricks are. They are left alone.
    integer(c_int64_t) :: degenerate = 0
    ! How many times an element's energy was evaluated.
    integer(c_int64_t) :: evaluations = 0
    ! 1 if the options' `max_evaluations` or `progress` ended the work early, and else 0.
    integer(c_int64_t) :: stopped = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(6) = 0
  end type

  ! A closest point.
  type, bind(c) :: isopar_closest
    ! Its reference coordinates.
    real(c_double) :: xi(3) = 0
    ! Its distance, which is 0 for a point inside.
    real(c_double) :: distance = 0
    ! 1 if it is proved that no point is closer by more than the tolerance times the element's size. If 0, the budget
    ! ran out, or the distance's rounding error is greater than that.
    integer(c_int32_t) :: converged = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! Numbers at the nodes, where they lie. Zero the struct first. Component c of node n is `values[n * node_stride + c
  ! * component_stride]`.
  type, bind(c) :: isopar_field
    ! Read by isopar_sample, and added to by isopar_deposit.
    type(c_ptr) :: values = c_null_ptr
    ! How many numbers a node has.
    integer(c_int32_t) :: components = 0
    ! ISOPAR_FLOAT64 or ISOPAR_FLOAT32.
    integer(c_int32_t) :: type = 0
    ! The values from one node to the next. 0 means packed: `components`, or 1 if each component is a whole array.
    integer(c_int64_t) :: node_stride = 0
    ! The values from one component to the next. 0 means 1, which is interleaved.
    integer(c_int64_t) :: component_stride = 0
    ! Whose nodes they are, or null for the mesh's own. A space has the same elements, each with its corners in the
    ! same order, but other kinds and node numbers. Its coordinates are not read.
    type(c_ptr) :: space = c_null_ptr
    ! Leave zero.
    integer(c_int64_t) :: reserved(4) = 0
  end type

  ! The shape of a tetrahedron, whichever its orientation. Angles are in radians.
  type, bind(c) :: isopar_tet_measures
    ! The least singular value of the matrix of the six unit edge vectors.
    real(c_double) :: sigma_min = 0
    ! h sqrt(V) / sigma_min, which bounds the interpolation error: h is the longest edge and V the volume.
    real(c_double) :: error_factor = 0
    ! The volume of the box on the three unit edge vectors at a vertex, at the vertex where it is greatest.
    real(c_double) :: trihedral_volume = 0
    ! The longest edge over the inradius.
    real(c_double) :: edge_to_inradius = 0
    ! The greatest angle between two faces.
    real(c_double) :: max_dihedral_angle = 0
    ! The greatest angle between two edges of a face.
    real(c_double) :: max_face_angle = 0
    ! The greatest solid angle at a vertex.
    real(c_double) :: max_solid_angle = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(5) = 0
  end type

  ! The shape of a tetrahedron, in single precision.
  type, bind(c) :: isopar_tet_measures_f32
    ! As in isopar_tet_measures.
    real(c_float) :: sigma_min = 0
    ! As in isopar_tet_measures.
    real(c_float) :: error_factor = 0
    ! As in isopar_tet_measures.
    real(c_float) :: trihedral_volume = 0
    ! As in isopar_tet_measures.
    real(c_float) :: edge_to_inradius = 0
    ! As in isopar_tet_measures.
    real(c_float) :: max_dihedral_angle = 0
    ! As in isopar_tet_measures.
    real(c_float) :: max_face_angle = 0
    ! As in isopar_tet_measures.
    real(c_float) :: max_solid_angle = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! How a hexahedron departs from a cube. e1 to e7 are the coefficients of xi, eta, zeta, eta zeta, xi zeta, xi eta
  ! and xi eta zeta in its map.
  type, bind(c) :: isopar_distortion
    ! The components of e4 to e7 along e1, e2 and e3: row i - 4 is (p_i23, p_1i3, p_12i).
    real(c_double) :: parameters(3, 4) = 0
    ! The lengths of e1, e2 and e3.
    real(c_double) :: lengths(3) = 0
    ! Each length over the least of them.
    real(c_double) :: aspect_ratios(3) = 0
    ! The angles from e1 to e2, from e2 to e3 and from e3 to e1, in radians.
    real(c_double) :: skew_angles(3) = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(3) = 0
  end type

  ! A verdict and its witness.
  type, bind(c) :: isopar_validity
    ! What was proved.
    integer(c_int32_t) :: verdict = 0
    ! A reference point. det J is negative there if the element is tangled or mirrored, and in the band if it is
    ! degenerate. Otherwise it is just a point that was sampled.
    real(c_double) :: xi(3) = 0
    ! det J at `xi`. If that is beyond the range of a double, the nearest normal number of the same sign.
    real(c_double) :: det_j = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(3) = 0
  end type

  ! A verdict and its witness, in single precision.
  type, bind(c) :: isopar_validity_f32
    ! What was proved.
    integer(c_int32_t) :: verdict = 0
    ! As in isopar_validity.
    real(c_float) :: xi(3) = 0
    ! As in isopar_validity.
    real(c_float) :: det_j = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(3) = 0
  end type

  ! Proved enclosures of the extremes of det J. An end beyond the range of a double is rounded outward.
  type, bind(c) :: isopar_bounds
    ! The least det J is at least this.
    real(c_double) :: min_lower = 0
    ! The least det J is at most this.
    real(c_double) :: min_upper = 0
    ! The greatest det J is at least this.
    real(c_double) :: max_lower = 0
    ! The greatest det J is at most this.
    real(c_double) :: max_upper = 0
    ! A reference point at which det J is at most `min_upper`.
    real(c_double) :: xi(3) = 0
    ! 1 if both enclosures met the tolerance before any rounding outward. If 0, the budget ran out or the tolerance is
    ! finer than the element's rounding errors; they hold all the same.
    integer(c_int32_t) :: converged = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(4) = 0
  end type

  ! Which nodes of an element coincide, and the shape that its distinct corners make. Nodes are numbered from 0.
  type, bind(c) :: isopar_diagnosis
    ! How many nodes repeat an earlier one.
    integer(c_int32_t) :: repeated_nodes = 0
    ! For each node, the first node at the same place.
    integer(c_int32_t) :: same_as(27) = 0
    ! The linear kind that the distinct corners make, or 0 if they make none.
    integer(c_int32_t) :: shape = 0
    ! That kind's nodes among the element's, in the element's orientation.
    integer(c_int32_t) :: corners(8) = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(11) = 0
  end type

  ! Where a point lies.
  type, bind(c) :: isopar_location
    ! ISOPAR_INSIDE, ISOPAR_OUTSIDE, ISOPAR_UNDECIDED, or ISOPAR_BAD_INPUT for NaN or infinite input.
    integer(c_int32_t) :: place = 0
    ! If it is inside, its reference point. Otherwise zero.
    real(c_double) :: xi(3) = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(2) = 0
  end type

  ! Where a point lies, in single precision.
  type, bind(c) :: isopar_location_f32
    ! As in isopar_location.
    integer(c_int32_t) :: place = 0
    ! If it is inside, its reference point. Otherwise zero.
    real(c_float) :: xi(3) = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(4) = 0
  end type

  ! The real preimages of a point.
  type, bind(c) :: isopar_roots
    ! How many are listed.
    integer(c_int32_t) :: count = 0
    ! ISOPAR_COMPLETE, ISOPAR_CONTINUUM, or ISOPAR_UNDECIDED if there may be others.
    integer(c_int32_t) :: coverage = 0
    ! The reference points, from the innermost to the furthest outside the element.
    real(c_double) :: xi(3, 8) = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(7) = 0
  end type

  ! A partial sum of the inverse series. It is an estimate: the series can diverge even on a valid element.
  type, bind(c) :: isopar_series
    ! The estimated reference point.
    real(c_double) :: xi(3) = 0
    ! The distance from its image to the query.
    real(c_double) :: residual = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(2) = 0
  end type

  ! The size of a refined mesh.
  type, bind(c) :: isopar_refinement
    ! The old nodes, which keep their numbers, and one for each edge.
    integer(c_int64_t) :: node_count = 0
    ! Eight for each old element: those of element i are 8i to 8i + 7.
    integer(c_int64_t) :: element_count = 0
    ! How many old elements were skipped or had bad input. Their children get a node number one past the last.
    integer(c_int64_t) :: left_out = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(5) = 0
  end type

  ! A measure over all the tetrahedra of one level of refinement.
  type, bind(c) :: isopar_level
    ! The least.
    real(c_double) :: least = 0
    ! The mean.
    real(c_double) :: mean = 0
    ! The greatest.
    real(c_double) :: greatest = 0
    ! Set to zero.
    integer(c_int64_t) :: reserved(3) = 0
  end type

  ! The box products (six times the volumes) of a hexahedron's subtetrahedra, each with its exact sign. None of the
  ! three tests proves the hexahedron valid.
  type, bind(c) :: isopar_subtetrahedra
    ! At each corner: 8 det J there.
    real(c_double) :: corners(8) = 0
    ! Two for each edge, in the order of Zhang's list (12).
    real(c_double) :: edges(24) = 0
    ! The corner test: 1 proves det J > 0 at the corners only, and 0 that the element is not valid.
    integer(c_int32_t) :: corners_positive = 0
    ! The 24-subtetrahedra test, which proves nothing about det J either way.
    integer(c_int32_t) :: all_24_positive = 0
    ! The 32-subtetrahedra test: 1 proves det J > 0 on the 12 edges only, and 0 nothing.
    integer(c_int32_t) :: all_32_positive = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! The semirectangle test (4).
  type, bind(c) :: isopar_semirectangle
    ! The greatest f(r) g(s).
    real(c_double) :: greatest_product = 0
    ! 1 if that is under 1, which for a semirectangle is the same as det J > 0.
    integer(c_int32_t) :: passes = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! Assumptions A1 to A3, each 1 or 0. Without A1 the other fields are not defined, and are 0.
  type, bind(c) :: isopar_assumptions
    ! m of (8), or 0 if the left and right sides bend opposite ways.
    real(c_double) :: side_curvature = 0
    ! M of (9). It is infinite if the element's width falls to zero.
    real(c_double) :: across_curvature = 0
    ! The bottom and top sides are graphs of parabolas over x, and the others over y.
    integer(c_int32_t) :: a1 = 0
    ! M < m: the paper's sufficient test for A2.
    integer(c_int32_t) :: a2 = 0
    ! The two maps that rule straight lines between opposite sides are bijections.
    integer(c_int32_t) :: a3 = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  ! The no-overspill bounds (12) of Theorem 5, for x and then y.
  type, bind(c) :: isopar_overspill
    ! How far the mid-side nodes are displaced.
    real(c_double) :: perturbation(2) = 0
    ! How far they may be. A limit is infinite if the two sides that it depends on are parallel to an axis.
    real(c_double) :: limit(2) = 0
    ! 1 if both perturbations are within their limits.
    integer(c_int32_t) :: passes = 0
    ! Set to zero.
    integer(c_int32_t) :: reserved(5) = 0
  end type

  interface
    ! Gives the version of the linked library. Any that is not older than the header will serve.
    integer(c_int32_t) function isopar_version(major, minor, patch) bind(c)
      import
      integer(c_int32_t), intent(out) :: major
      integer(c_int32_t), intent(out) :: minor
      integer(c_int32_t), intent(out) :: patch
    end function

    ! A sentence that explains a status. It is static, and never null.
    type(c_ptr) function isopar_status_message(status) bind(c)
      import
      integer(c_int32_t), value :: status
    end function

    ! The name of a verdict, place, coverage, outcome or finding, such as "tangled". It is static, and never null.
    type(c_ptr) function isopar_answer_name(answer) bind(c)
      import
      integer(c_int32_t), value :: answer
    end function

    ! Gives the complete kind of an order on the reference element of a linear kind: to order 10 for quadrilaterals
    ! and hexahedra, or 15 if `spacing` is ISOPAR_GAUSS_LOBATTO and not ISOPAR_EQUISPACED, 2 for pyramids and 6 for
    ! the others. The number is stable, fits a byte, and goes wherever a kind goes.
    integer(c_int32_t) function isopar_lagrange_kind(linear_kind, order, spacing, kind) bind(c)
      import
      integer(c_int32_t), value :: linear_kind
      integer(c_int32_t), value :: order
      integer(c_int32_t), value :: spacing
      integer(c_int32_t), intent(out) :: kind
    end function

    ! Gives the bytes of workspace that the options must have for a kind: 0 to order 2. A mesh needs the most of its
    ! kinds.
    integer(c_int32_t) function isopar_workspace_size(kind, bytes) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Gives a kind's number of nodes, and its dimension: 2 or 3.
    integer(c_int32_t) function isopar_kind_info(kind, node_count, dimension) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_int32_t), intent(out) :: node_count
      integer(c_int32_t), intent(out) :: dimension
    end function

    ! Gives the nodes of the reference element.
    integer(c_int32_t) function isopar_reference_nodes(kind, nodes) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(out) :: nodes(*)
    end function

    ! Gives where an ISOPAR_ORDER_ keeps each of the library's nodes, from 0: `ours[i] = theirs[positions[i]]`.
    integer(c_int32_t) function isopar_node_positions(kind, order, positions) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: order
      integer(c_int32_t), intent(out) :: positions(*)
    end function

    ! Gives the permutation, from 0, that turns a mirrored element right side out: `mended[i] =
    ! listed[permutation[i]]`, both in the given ISOPAR_ORDER_.
    integer(c_int32_t) function isopar_mending_permutation(kind, order, permutation) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: order
      integer(c_int32_t), intent(out) :: permutation(*)
    end function

    ! Sets `answer` to 1 if this processor can run an ISOPAR_SIMD_ instruction set, and to 0 if not.
    integer(c_int32_t) function isopar_simd_is_available(simd, answer) bind(c)
      import
      integer(c_int32_t), value :: simd
      integer(c_int32_t), intent(out) :: answer
    end function

    ! Gives the kind as which the mesh takes an element, and that kind's node numbers in the library's order, from the
    ! mesh's `index_base`. Reference coordinates belong to these.
    integer(c_int32_t) function isopar_mesh_element(mesh, element, kind, numbers) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: element
      integer(c_int32_t), intent(out) :: kind
      integer(c_int64_t), intent(out), optional :: numbers(*)
    end function

    ! Gives the bytes of workspace that the options must have for a mesh: the most that any of its kinds needs.
    integer(c_int32_t) function isopar_mesh_workspace_size(mesh, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Proves a verdict for each of `count` elements from `first` on. `verdicts[0]` is that of element `first`. A bad
    ! element gets ISOPAR_BAD_INPUT and the run goes on.
    integer(c_int32_t) function isopar_check_mesh(mesh, first, count, options, verdicts, summary) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: first
      integer(c_int64_t), value :: count
      type(isopar_options), intent(in), optional :: options
      integer(c_int8_t), intent(out), optional :: verdicts(*)
      type(isopar_summary), intent(out), optional :: summary
    end function

    ! Adds to `total` the summary of another range of the same mesh. The order of merging does not matter.
    integer(c_int32_t) function isopar_summary_merge(total, part) bind(c)
      import
      type(isopar_summary), intent(inout) :: total
      type(isopar_summary), intent(in) :: part
    end function

    ! Gives the mesh's own `node_order` if an element is valid as the mesh reads it, through its `node_table` if it
    ! has one. Otherwise gives the first ISOPAR_ORDER_ in which it is valid without a table, or returns
    ! ISOPAR_ERROR_NOT_VALID. A wrong order is the commonest reason why a whole mesh is not valid.
    integer(c_int32_t) function isopar_find_order(mesh, element, options, order) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: element
      type(isopar_options), intent(in), optional :: options
      integer(c_int32_t), intent(out) :: order
    end function

    ! Gives the step, and the element that limits it, for which nodes + s * motion is proved valid in `count` elements
    ! from `first` on. Component c of node n's motion is `motion[n * motion_stride + c]`; a stride of 0 means the
    ! mesh's dimension. If some elements are not valid at the start, it fills `out` for the others and returns
    ! ISOPAR_ERROR_NOT_VALID.
    integer(c_int32_t) function isopar_safe_step_mesh(mesh, first, count, motion, motion_stride, options, out) &
        bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: first
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: motion(*)
      integer(c_int64_t), value :: motion_stride
      type(isopar_options), intent(in), optional :: options
      type(isopar_mesh_step), intent(out) :: out
    end function

    ! Gives the bytes of workspace that isopar_find_joins and isopar_match_faces need: about 220 an element. They
    ! cover every order, so the options need none.
    integer(c_int32_t) function isopar_joins_size(mesh, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Finds where elements are wrongly joined, counts all the findings, and lists the first `capacity` in an order
    ! that repeats. A face in the plane is an edge. Finding no overlap is no proof that there is none. Collapsed
    ! bricks count as what they hold, and shells take part, whatever the mesh says; shells fold, crowd and overlap
    ! only where they lie in one plane. Elements that are skipped or have bad input take no part. Without
    ! `connectivity`, nodes at one place are one node.
    integer(c_int32_t) function isopar_find_joins(mesh, options, workspace, bytes, capacity, joins, out) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(isopar_options), intent(in), optional :: options
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
      integer(c_int64_t), value :: capacity
      type(isopar_join), intent(inout) :: joins(*)
      type(isopar_join_counts), intent(out) :: out
    end function

    ! Gives the corners of each side of a kind, from 0, as `[6][4]` with -1 for none. The sides of a solid are its
    ! faces, anticlockwise as seen from inside, and those of a plane element its edges.
    integer(c_int32_t) function isopar_sides(kind, corners) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_int64_t), intent(out) :: corners(*)
    end function

    ! Gives what lies across each of the isopar_sides of each element, as `[element][6]`: the lowest other element
    ! that has the face, ISOPAR_NO_ELEMENT if it is free, or the element itself if it has no such face. `agree` gets 1
    ! where the two go round the face in opposite ways, as neighbours of one handedness do. Two sides are one face if
    ! they have the same nodes, as a hash of 64 bits tells.
    integer(c_int32_t) function isopar_match_faces(mesh, workspace, bytes, neighbours, agree) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
      integer(c_int64_t), intent(out) :: neighbours(*)
      integer(c_int8_t), intent(out) :: agree(*)
    end function

    ! Gives the bytes of workspace that untangling needs. They cover every order, so the options need none.
    integer(c_int32_t) function isopar_untangle_size(mesh, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Finds a `motion`, as `[node_count][dimension]`, after which as many elements as it can mend are proved valid.
    ! The proof holds for the sum in double, and for that sum rounded to `coord_type`. No element that was valid ends
    ! otherwise, and the mesh is left as it is. `freedom` has ISOPAR_FIXED, ISOPAR_FREE, ISOPAR_SLIDING or
    ! ISOPAR_RELUCTANT for each node. Null fixes the nodes on the boundary or between two `regions`, and frees the
    ! rest. Without `connectivity`, nodes at one place are one node, and move together.
    integer(c_int32_t) function isopar_untangle(mesh, freedom, options, workspace, bytes, motion, out) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int8_t), intent(in), optional :: freedom(*)
      type(isopar_options), intent(in), optional :: options
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
      real(c_double), intent(out) :: motion(*)
      type(isopar_untangling), intent(out) :: out
    end function

    ! Gives what became of each element, from the workspace of the last isopar_untangle of this mesh: ISOPAR_VALID,
    ! ISOPAR_UNMENDED, ISOPAR_IMPOSSIBLE, ISOPAR_DEGENERATE, ISOPAR_BACKWARDS, ISOPAR_BAD_INPUT or ISOPAR_SKIPPED.
    integer(c_int32_t) function isopar_untangle_outcomes(mesh, workspace, outcomes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int8_t), intent(out) :: outcomes(*)
    end function

    ! Gives the bytes of workspace that a locator of this mesh needs: under 58 an element, and at most 2 KiB more,
    ! besides what isopar_workspace_size gives for its kinds.
    integer(c_int32_t) function isopar_locator_size(mesh, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Indexes the mesh as it now stands, less the elements that are skipped or have bad input. Refit it after the mesh
    ! moves. The workspace may have any alignment and contents. It is scratch, not a format to store.
    integer(c_int32_t) function isopar_locator_build(mesh, workspace, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
    end function

    ! Fits a locator to its mesh's new coordinates or displacement. It then gives the answers of a new build where
    ! elements do not overlap, but slows as neighbours drift apart. If an element that was left out is now sound, it
    ! builds anew. The calls that find points return ISOPAR_ERROR_MOVED for a locator that needs this, if one of eight
    ! nodes spread over the mesh has moved, or an element that turns a point away has. Their other results then mean
    ! nothing. What is not caught: while those eight stay, an element may move onto a point that lay in none or nearer
    ! to it, or come to share it with the element that gets it; and an element that was left out may come back.
    integer(c_int32_t) function isopar_locator_refit(mesh, workspace) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(inout) :: workspace(*)
    end function

    ! Gives the element that holds each of `count` points, and the reference point there. A point on a shared face
    ! goes to the element with the lowest of `element_ids`, or else of the indices. A wider `inside_tolerance` than
    ! the default counts only for a point in no element, which then goes to the nearest that takes it. A point in none
    ! gets ISOPAR_NO_ELEMENT, ISOPAR_UNDECIDED_ELEMENT or ISOPAR_BAD_POINT, and zeros. Points and reference points
    ! have the mesh's dimension. Many threads may share the locator's workspace.
    integer(c_int32_t) function isopar_locate(mesh, workspace, count, points, options, elements, xi) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), intent(out) :: elements(*)
      real(c_double), intent(out), optional :: xi(*)
    end function

    ! isopar_locate for points that have moved a little: `elements` comes in holding a guess for each, or any other
    ! number. Where elements do not overlap the answers are the same, so a wrong guess costs only time.
    integer(c_int32_t) function isopar_relocate(mesh, workspace, count, points, options, elements, xi) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), intent(inout) :: elements(*)
      real(c_double), intent(out), optional :: xi(*)
    end function

    ! Lists every element that holds each of `count` points at the options' tolerance, for fields that jump between
    ! elements. Those of point p are entries `row_starts[p]` to before `row_starts[p + 1]` of `elements` and `xi`, by
    ! rising id. If `capacity` is too small it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the
    ! capacity that it needs. A point that is not finite, or undecided in some element, gives its status after all the
    ! others are done.
    integer(c_int32_t) function isopar_locate_all(mesh, workspace, count, points, options, capacity, row_starts, &
        elements, xi) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: row_starts(*)
      integer(c_int64_t), intent(out) :: elements(*)
      real(c_double), intent(out), optional :: xi(*)
    end function

    ! Gives the closest point of the mesh to each of `count` points, and its element, looking as far as
    ! `max_distance`, which may be infinite. Of elements that are as close to within rounding, the lowest id gets it.
    ! A point with none gets a negative element, as in isopar_locate, and a zeroed struct.
    integer(c_int32_t) function isopar_locate_closest(mesh, workspace, count, points, max_distance, options, &
        elements, closest) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      real(c_double), value :: max_distance
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), intent(out) :: elements(*)
      type(isopar_closest), intent(inout) :: closest(*)
    end function

    ! Gives a box round each of `count` elements from `first` on, as `[element][low, high][dimension]`. It is proved
    ! to hold the element, and every point that isopar_locate could give it with these options. One that is skipped or
    ! has bad input gets a box whose low corner is above its high one.
    integer(c_int32_t) function isopar_element_boxes(mesh, first, count, options, boxes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: first
      integer(c_int64_t), value :: count
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(out) :: boxes(*)
    end function

    ! isopar_locate in one part of a mesh, with the part's claim on each point. The answer of the whole mesh is the
    ! one with the least claim, and among equal ones the lowest id. A claim is negative if the point lies so well
    ! inside that no other part need be asked, 0 near a face, the distance to 24 bits if it takes a wider tolerance
    ! than the default, and infinite for a point in no element. isopar_mpi.h does all this across ranks.
    integer(c_int32_t) function isopar_locate_in_part(mesh, workspace, count, points, options, elements, xi, claims) &
        bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(in) :: workspace(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), intent(out) :: elements(*)
      real(c_double), intent(out), optional :: xi(*)
      real(c_double), intent(out) :: claims(*)
    end function

    ! Gives a field's values at `count` points as isopar_locate gave them, as `[point][component]`, and its gradients
    ! in x, y and z, as `[point][component][dimension]`. On a shell the gradient lies in the tangent plane. Where J is
    ! singular to within rounding it is NaN. A point with a negative element gets NaN. So does one with a bad element,
    ! whose status is returned after all the others are done. It needs no workspace.
    integer(c_int32_t) function isopar_sample(mesh, field, count, elements, xi, options, values, gradients) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(isopar_field), intent(in) :: field
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: elements(*)
      real(c_double), intent(in) :: xi(*)
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(inout) :: values(*)
      real(c_double), intent(out), optional :: gradients(*)
    end function

    ! The transpose of isopar_sample: adds each point's `values`, times each node's shape function there, to the
    ! field. The points are added in order, so the sums are repeatable. A point with a negative element adds nothing.
    ! Nor does one with a bad element, whose status is returned after all the others are done. Threads must not share
    ! the field.
    integer(c_int32_t) function isopar_deposit(mesh, field, count, elements, xi, options, values) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(isopar_field), intent(in) :: field
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: elements(*)
      real(c_double), intent(in) :: xi(*)
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(in) :: values(*)
    end function

    ! Gives the matrix of isopar_sample in compressed rows: the value at point p is the sum, for k from
    ! `row_starts[p]` to before `row_starts[p + 1]`, of `weights[k]` times the field at node `nodes[k]`. Nodes are
    ! numbered from 0 whatever `index_base` is, and one that an element lists twice has two entries. A point with a
    ! negative element has an empty row. So has one with a bad element, whose status is returned after all the others
    ! are done. If `capacity` is too small it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the
    ! capacity that it needs.
    integer(c_int32_t) function isopar_weights(mesh, space, count, elements, xi, options, capacity, row_starts, &
        nodes, weights) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(isopar_mesh), intent(in), optional :: space
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: elements(*)
      real(c_double), intent(in) :: xi(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(out) :: row_starts(*)
      integer(c_int64_t), intent(out) :: nodes(*)
      real(c_double), intent(out) :: weights(*)
    end function

    ! isopar_sample for the values of an interleaved field of doubles on the mesh's own nodes, except that a point
    ! with a negative or bad element keeps the values that it has.
    integer(c_int32_t) function isopar_interpolate(mesh, count, elements, xi, components, field, values) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: elements(*)
      real(c_double), intent(in) :: xi(*)
      integer(c_int32_t), value :: components
      real(c_double), intent(in) :: field(*)
      real(c_double), intent(inout) :: values(*)
    end function

    ! Gives an ISOPAR_MEASURE_ of each of `count` elements from `first` on. An element that has none keeps its entry
    ! of `values`, and its entry of `statuses` says why. If `statuses` is null, the first such status is returned
    ! instead, after the whole range is done.
    integer(c_int32_t) function isopar_measure_mesh(mesh, first, count, measure, options, values, statuses) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int64_t), value :: first
      integer(c_int64_t), value :: count
      integer(c_int32_t), value :: measure
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(inout) :: values(*)
      integer(c_int8_t), intent(out), optional :: statuses(*)
    end function

    ! Gives one ISOPAR_MEASURE_ of an element, such as its exact volume or its scaled Jacobian.
    integer(c_int32_t) function isopar_measure(kind, nodes, measure, options, value) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      integer(c_int32_t), value :: measure
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(out) :: value
    end function

    ! Gives the corner scaled Jacobian, in single precision.
    integer(c_int32_t) function isopar_scaled_jacobian_f32(kind, nodes, value) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_float), intent(in) :: nodes(*)
      real(c_float), intent(out) :: value
    end function

    ! isopar_scaled_jacobian_f32 with approximate square roots. Only in a build with the feature `micromath`.
    integer(c_int32_t) function isopar_scaled_jacobian_approximate(kind, nodes, value) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_float), intent(in) :: nodes(*)
      real(c_float), intent(out) :: value
    end function

    ! Gives the shape measures of a TET4, or returns ISOPAR_ERROR_DEGENERATE if its volume is zero.
    integer(c_int32_t) function isopar_tet_shape(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_tet_measures), intent(out) :: out
    end function

    ! isopar_tet_shape in single precision.
    integer(c_int32_t) function isopar_tet_shape_f32(nodes, out) bind(c)
      import
      real(c_float), intent(in) :: nodes(*)
      type(isopar_tet_measures_f32), intent(out) :: out
    end function

    ! isopar_tet_shape_f32 with approximate square roots and angles. Only in a build with the feature `micromath`.
    integer(c_int32_t) function isopar_tet_shape_approximate(nodes, out) bind(c)
      import
      real(c_float), intent(in) :: nodes(*)
      type(isopar_tet_measures_f32), intent(out) :: out
    end function

    ! Gives the distortion measures of a HEX8, or returns ISOPAR_ERROR_DEGENERATE if det J vanishes at its centre.
    integer(c_int32_t) function isopar_hex_distortion(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_distortion), intent(out) :: out
    end function

    ! Gives det J of a HEX8 as a polynomial. With x, y and z for the reference coordinates, the `coefficients` are
    ! those of 1, x, y, z, yz, xz, xy, xx, yy, zz, yyz, yzz, xzz, xxz, xxy, xyy, xyz, xxyz, xyyz and xyzz.
    integer(c_int32_t) function isopar_hex_det_polynomial(nodes, coefficients) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(out) :: coefficients(*)
    end function

    ! Proves whether det J > 0 on the whole element. NaN or infinite nodes get the verdict ISOPAR_BAD_INPUT.
    integer(c_int32_t) function isopar_check(kind, nodes, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_validity), intent(out) :: out
    end function

    ! isopar_check in single precision, with its own error bounds and no double arithmetic. To order 2.
    integer(c_int32_t) function isopar_check_f32(kind, nodes, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_float), intent(in) :: nodes(*)
      type(isopar_options_f32), intent(in), optional :: options
      type(isopar_validity_f32), intent(out) :: out
    end function

    ! Encloses the least and greatest det J to the options' tolerance, and says where the least is.
    integer(c_int32_t) function isopar_det_bounds(kind, nodes, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_bounds), intent(out) :: out
    end function

    ! Gives a `step` in [0, 1] such that nodes + s * motion is proved valid for every s up to it. It is 1, or within
    ! the options' step tolerance of the first failure. If the element is not valid at the start, the step is 0 and
    ! the status ISOPAR_ERROR_NOT_VALID. With ISOPAR_ERROR_UNDECIDED the step may be shorter than it need be; if it is
    ! above 0 it is safe.
    integer(c_int32_t) function isopar_safe_step(kind, nodes, motion, options, step) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: motion(*)
      type(isopar_options), intent(in), optional :: options
      real(c_double), intent(out) :: step
    end function

    ! Finds the nodes that coincide, to within the options' zero band of the element's size, and the shape that is
    ! left. To order 2.
    integer(c_int32_t) function isopar_diagnose(kind, nodes, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_diagnosis), intent(out) :: out
    end function

    ! Maps a reference point into space.
    integer(c_int32_t) function isopar_map(kind, nodes, xi, point) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: xi(*)
      real(c_double), intent(out) :: point(*)
    end function

    ! Gives the map's derivatives: `jacobian[a * dim + c]` is that of coordinate c along reference axis a.
    integer(c_int32_t) function isopar_jacobian(kind, nodes, xi, jacobian) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: xi(*)
      real(c_double), intent(out) :: jacobian(*)
    end function

    ! Gives each node's shape function at a reference point, and as `gradients[node][axis]` its derivatives.
    integer(c_int32_t) function isopar_shape_functions(kind, xi, values, gradients) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: xi(*)
      real(c_double), intent(inout), optional :: values(*)
      real(c_double), intent(out), optional :: gradients(*)
    end function

    ! Finds the reference point that maps onto `point`, or proves that there is none.
    integer(c_int32_t) function isopar_invert(kind, nodes, point, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: point(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_location), intent(out) :: out
    end function

    ! Inverts `count` points in one element, which it prepares once, with a point in each SIMD lane.
    integer(c_int32_t) function isopar_invert_many(kind, nodes, count, points, options, locations) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_location), intent(inout) :: locations(*)
    end function

    ! isopar_invert in single precision, with its own error bounds and no double arithmetic. To order 2.
    integer(c_int32_t) function isopar_invert_f32(kind, nodes, point, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_float), intent(in) :: nodes(*)
      real(c_float), intent(in) :: point(*)
      type(isopar_options_f32), intent(in), optional :: options
      type(isopar_location_f32), intent(out) :: out
    end function

    ! Gives the point of an element that is closest to `point`. The nodes and the point have `dimension` coordinates
    ! each: the kind's own, or 3 for a triangle or quadrilateral in space.
    integer(c_int32_t) function isopar_closest_point(kind, dimension, nodes, point, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: dimension
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: point(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_closest), intent(out) :: out
    end function

    ! Gives every real reference point that maps onto `point`, inside the element or not. It takes the plane kinds to
    ! order 2, and HEX8. No option changes its answer.
    integer(c_int32_t) function isopar_preimages(kind, nodes, point, options, out) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: point(*)
      type(isopar_options), intent(in), optional :: options
      type(isopar_roots), intent(out) :: out
    end function

    ! Sums the inverse series of a HEX8 about its centre, to an `order` from 1 to 32. Returns ISOPAR_ERROR_DEGENERATE
    ! if det J vanishes at the centre, and ISOPAR_ERROR_OVERFLOW if the terms explode.
    integer(c_int32_t) function isopar_hex_inverse_series(nodes, point, order, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in) :: point(*)
      integer(c_int32_t), value :: order
      type(isopar_series), intent(out) :: out
    end function

    ! Gives the bytes of scratch space that refining a mesh needs. It may have any alignment and contents.
    integer(c_int32_t) function isopar_refine_workspace(mesh, bytes) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_size_t), intent(out) :: bytes
    end function

    ! Counts the nodes and elements that isopar_refine_mesh will make of a mesh of TET4.
    integer(c_int32_t) function isopar_refine_size(mesh, workspace, bytes, out) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
      type(isopar_refinement), intent(out) :: out
    end function

    ! Splits each element of a mesh of TET4 into eight, conforming, with each midpoint made once. The new nodes are
    ! interleaved doubles; the new node numbers are packed, with the mesh's own index type and base. Before it writes
    ! to either array it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, or ISOPAR_ERROR_OVERFLOW if node numbers would not fit
    ! their type or 32 unsigned bits.
    integer(c_int32_t) function isopar_refine_mesh(mesh, scheme, workspace, bytes, node_capacity, coords, &
        element_capacity, connectivity, out) bind(c)
      import
      type(isopar_mesh), intent(in) :: mesh
      integer(c_int32_t), value :: scheme
      type(*), intent(inout) :: workspace(*)
      integer(c_size_t), value :: bytes
      integer(c_int64_t), value :: node_capacity
      real(c_double), intent(out) :: coords(*)
      integer(c_int64_t), value :: element_capacity
      type(*), intent(inout) :: connectivity(*)
      type(isopar_refinement), intent(out) :: out
    end function

    ! Splits a TET4 into eight, each with the parent's orientation, by ISOPAR_LABELLED_EDGE or ISOPAR_SHORT_EDGE.
    integer(c_int32_t) function isopar_tet_refine(nodes, scheme, children) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      integer(c_int32_t), value :: scheme
      real(c_double), intent(out) :: children(*)
    end function

    ! Fills `levels[k]`, for k from 0 to `depth`, with the statistics of an ISOPAR_MEASURE_ after k refinements of a
    ! TET4. It stores no level. `depth` is at most 10.
    integer(c_int32_t) function isopar_tet_refinement_levels(nodes, scheme, measure, depth, levels) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      integer(c_int32_t), value :: scheme
      integer(c_int32_t), value :: measure
      integer(c_int32_t), value :: depth
      type(isopar_level), intent(inout) :: levels(*)
    end function

    ! Sets `answer` to 1 if the sides of a plane element form a simple closed curve, and to 0 if not.
    integer(c_int32_t) function isopar_boundary_is_simple(kind, nodes, answer) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      integer(c_int32_t), intent(out) :: answer
    end function

    ! Sets `answer` to 1 if a plane element is valid and its boundary simple, which makes its map a bijection, and to
    ! 0 if not.
    integer(c_int32_t) function isopar_is_proved_bijective(kind, nodes, options, answer) bind(c)
      import
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: nodes(*)
      type(isopar_options), intent(in), optional :: options
      integer(c_int32_t), intent(out) :: answer
    end function

    ! Gives the subtetrahedra of a HEX8 and the outcome of Zhang's tests.
    integer(c_int32_t) function isopar_hex_subtetrahedra(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_subtetrahedra), intent(out) :: out
    end function

    ! Gives bound (7) for a QUAD4: det J stays positive if each mid-side node moves by less than `bound`, in y on the
    ! bottom and top sides and in x on the others. Returns ISOPAR_ERROR_HYPOTHESES unless the element is convex and
    ! anticlockwise with x1 < x2, x4 < x3, y1 < y4 and y2 < y3.
    integer(c_int32_t) function isopar_quad_perturbation_bound(nodes, bound) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(out) :: bound
    end function

    ! Runs the semirectangle test on a QUAD8, with its first node as the origin, or returns ISOPAR_ERROR_HYPOTHESES if
    ! it is no semirectangle.
    integer(c_int32_t) function isopar_quad_semirectangle(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_semirectangle), intent(out) :: out
    end function

    ! Tests assumptions A1 to A3 on a QUAD8.
    integer(c_int32_t) function isopar_quad_assumptions(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_assumptions), intent(out) :: out
    end function

    ! Gives the no-overspill bounds of a QUAD8. Returns ISOPAR_ERROR_HYPOTHESES unless A1, A3 and the boundary
    ! hypothesis hold, with the right side to the right of the left and the top above the bottom.
    integer(c_int32_t) function isopar_quad_overspill(nodes, out) bind(c)
      import
      real(c_double), intent(in) :: nodes(*)
      type(isopar_overspill), intent(out) :: out
    end function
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
    module procedure mesh_view_float64_int32_2, mesh_view_float64_int64_2, mesh_view_float32_int32_2, &
        mesh_view_float32_int64_2, mesh_view_float64_int32_1, mesh_view_float64_int64_1, mesh_view_float32_int32_1, &
        mesh_view_float32_int64_1
  end interface

  ! mesh = isopar_mesh_view_axes(x, y [, z] [, connectivity], kind [, order])
  !
  ! The same for separate axes: x(nodes) with a connectivity of rank 1, 2 or 4 whose last index is the element, or
  ! x(:, :, :, elements) with none. Name the arguments after any that is left out.
  interface isopar_mesh_view_axes
    module procedure mesh_view_axes_float64_int32_1, mesh_view_axes_float64_int64_1, mesh_view_axes_float32_int32_1, &
        mesh_view_axes_float32_int64_1, mesh_view_axes_float64_int32_2, mesh_view_axes_float64_int64_2, &
        mesh_view_axes_float32_int32_2, mesh_view_axes_float32_int64_2, mesh_view_axes_float64_int32_4, &
        mesh_view_axes_float64_int64_4, mesh_view_axes_float32_int32_4, mesh_view_axes_float32_int64_4, &
        by_element_float64_4, by_element_float32_4
  end interface

  ! As isopar_mesh_view, but unchecked: given a temporary such as x + v or c(:, pick), it keeps a dangling address.
  interface isopar_mesh_of
    module procedure mesh_of_float64_int32_2, mesh_of_float64_int64_2, mesh_of_float32_int32_2, &
        mesh_of_float32_int64_2, mesh_of_float64_int32_1, mesh_of_float64_int64_1, mesh_of_float32_int32_1, &
        mesh_of_float32_int64_1
  end interface

  private :: mesh_of_float64_int32_2, mesh_of_float64_int64_2, mesh_of_float32_int32_2, mesh_of_float32_int64_2, &
      mesh_of_float64_int32_1, mesh_of_float64_int64_1, mesh_of_float32_int32_1, mesh_of_float32_int64_1, &
      mesh_view_float64_int32_2, mesh_view_float64_int64_2, mesh_view_float32_int32_2, mesh_view_float32_int64_2, &
      mesh_view_float64_int32_1, mesh_view_float64_int64_1, mesh_view_float32_int32_1, mesh_view_float32_int64_1, &
      mesh_view_axes_float64_int32_1, mesh_view_axes_float64_int64_1, mesh_view_axes_float32_int32_1, &
      mesh_view_axes_float32_int64_1, mesh_view_axes_float64_int32_2, mesh_view_axes_float64_int64_2, &
      mesh_view_axes_float32_int32_2, mesh_view_axes_float32_int64_2, mesh_view_axes_float64_int32_4, &
      mesh_view_axes_float64_int64_4, mesh_view_axes_float32_int32_4, mesh_view_axes_float32_int64_4, &
      by_element_float64_4, by_element_float32_4, apart, describe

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

  function mesh_of_float64_int32_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), target :: coords(:, :)
    integer(c_int32_t), intent(in), target :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int32_t), intent(in), optional, target :: offsets(:)
    real(c_double), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT64
    mesh%index_type = ISOPAR_INT32
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1, 1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_double), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float64_int64_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), target :: coords(:, :)
    integer(c_int64_t), intent(in), target :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int64_t), intent(in), optional, target :: offsets(:)
    real(c_double), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT64
    mesh%index_type = ISOPAR_INT64
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1, 1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_double), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float32_int32_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), target :: coords(:, :)
    integer(c_int32_t), intent(in), target :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int32_t), intent(in), optional, target :: offsets(:)
    real(c_float), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT32
    mesh%index_type = ISOPAR_INT32
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1, 1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_float), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float32_int64_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), target :: coords(:, :)
    integer(c_int64_t), intent(in), target :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int64_t), intent(in), optional, target :: offsets(:)
    real(c_float), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT32
    mesh%index_type = ISOPAR_INT64
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1, 1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_float), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float64_int32_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), target :: coords(:, :)
    integer(c_int32_t), intent(in), target :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int32_t), intent(in), optional, target :: offsets(:)
    real(c_double), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT64
    mesh%index_type = ISOPAR_INT32
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_double), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float64_int64_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), target :: coords(:, :)
    integer(c_int64_t), intent(in), target :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int64_t), intent(in), optional, target :: offsets(:)
    real(c_double), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT64
    mesh%index_type = ISOPAR_INT64
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_double), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float32_int32_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), target :: coords(:, :)
    integer(c_int32_t), intent(in), target :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int32_t), intent(in), optional, target :: offsets(:)
    real(c_float), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT32
    mesh%index_type = ISOPAR_INT32
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_float), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_of_float32_int64_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), target :: coords(:, :)
    integer(c_int64_t), intent(in), target :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, target :: kinds(:)
    integer(c_int64_t), intent(in), optional, target :: offsets(:)
    real(c_float), intent(in), optional, target :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    logical :: fits

    fits = is_contiguous(connectivity)
    mesh%coord_type = ISOPAR_FLOAT32
    mesh%index_type = ISOPAR_INT64
    mesh%dimension = size(coords, 1)
    mesh%node_count = size(coords, 2, c_int64_t)
    call place(coords, mesh%coords, mesh%node_stride)
    if (present(displacement)) call place(displacement, mesh%displacement, mesh%displacement_stride)
    if (size(connectivity, kind=c_int64_t) > 0) mesh%connectivity = c_loc(connectivity(1))
    if (present(offsets)) then
      fits = fits .and. is_contiguous(offsets) .and. rank(connectivity) == 1
      mesh%element_count = size(offsets, kind=c_int64_t)
      if (mesh%element_count > 0) mesh%offsets = c_loc(offsets(1))
    end if
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind, kinds, scale, order)
  contains
    subroutine place(field, address, stride)
      real(c_float), intent(in), target :: field(:, :)
      type(c_ptr), intent(inout) :: address
      integer(c_int64_t), intent(inout) :: stride

      fits = fits .and. all(shape(field) >= max(shape(coords), [2, 0]))
      if (.not. fits .or. size(field, 2) == 0) return
      address = c_loc(field(1, 1))
      fits = apart(address, c_loc(field(2, 1)), storage_size(field)) == 1
      if (size(field, 2) > 1) stride = apart(address, c_loc(field(1, 2)), storage_size(field))
    end subroutine
  end function

  function mesh_view_float64_int32_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int32_t), pointer :: any_offsets(:)
    real(c_double), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float64_int64_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int64_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int64_t), pointer :: any_offsets(:)
    real(c_double), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float32_int32_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int32_t), pointer :: any_offsets(:)
    real(c_float), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float32_int64_2(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int64_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int64_t), pointer :: any_offsets(:)
    real(c_float), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float64_int32_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int32_t), pointer :: any_offsets(:)
    real(c_double), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float64_int64_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int64_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int64_t), pointer :: any_offsets(:)
    real(c_double), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float32_int32_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int32_t), pointer :: any_offsets(:)
    real(c_float), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_float32_int64_1(coords, connectivity, kind, kinds, offsets, displacement, scale, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: coords(:, :)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in), optional :: kind, order
    integer(c_int32_t), intent(in), optional, pointer, asynchronous :: kinds(:)
    integer(c_int64_t), intent(in), optional, pointer, asynchronous :: offsets(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: displacement(:, :)
    real(c_double), intent(in), optional :: scale
    type(isopar_mesh) :: mesh
    integer(c_int32_t), pointer :: any_kinds(:)
    integer(c_int64_t), pointer :: any_offsets(:)
    real(c_float), pointer :: any_displacement(:, :)

    ! A null pointer counts as an argument left out.
    nullify (any_kinds, any_offsets, any_displacement)
    if (present(kinds)) any_kinds => kinds
    if (present(offsets)) any_offsets => offsets
    if (present(displacement)) any_displacement => displacement
    mesh = isopar_mesh_of(coords, connectivity, kind, any_kinds, any_offsets, any_displacement, scale, order)
  end function

  function mesh_view_axes_float64_int32_1(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float64_int64_1(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int32_1(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int64_1(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float64_int32_2(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float64_int64_2(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int32_2(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int64_2(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float64_int32_4(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float64_int64_4(x, y, z, connectivity, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int32_4(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int32_t), intent(in), pointer, asynchronous :: connectivity(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT32
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function mesh_view_axes_float32_int64_4(x, y, z, connectivity, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:), y(:)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:)
    integer(c_int64_t), intent(in), pointer, asynchronous :: connectivity(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    mesh%index_type = ISOPAR_INT64
    fits = fits .and. is_contiguous(connectivity) .and. size(connectivity) > 0
    if (fits) mesh%connectivity = c_loc(connectivity)
    call describe(mesh, shape(connectivity, c_int64_t), fits, kind=kind, order=order)
  end function

  function by_element_float64_4(x, y, z, kind, order) result(mesh)
    real(c_double), intent(in), pointer, asynchronous :: x(:, :, :, :), y(:, :, :, :)
    real(c_double), intent(in), optional, pointer, asynchronous :: z(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT64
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
    call describe(mesh, shape(x, c_int64_t), fits, kind=kind, order=order)
  end function

  function by_element_float32_4(x, y, z, kind, order) result(mesh)
    real(c_float), intent(in), pointer, asynchronous :: x(:, :, :, :), y(:, :, :, :)
    real(c_float), intent(in), optional, pointer, asynchronous :: z(:, :, :, :)
    integer(c_int32_t), intent(in) :: kind
    integer(c_int32_t), intent(in), optional :: order
    type(isopar_mesh) :: mesh
    logical :: fits

    mesh%coord_type = ISOPAR_FLOAT32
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
    call describe(mesh, shape(x, c_int64_t), fits, kind=kind, order=order)
  end function

end module
