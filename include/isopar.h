/* isopar: finite-element geometry with proved answers. MIT OR Apache-2.0.
 *
 * Every function returns ISOPAR_OK or a negative error, and writes its results through pointers. None prints,
 * allocates or keeps state, so all are thread-safe. A null or zeroed options struct means the defaults.
 * Nodes come in VTK's order as nodes[n][dim], where dim is 2 for triangles and quadrilaterals and 3 for solids.
 * Points and reference points have dim coordinates too. Output arrays must not overlap input arrays.
 *
 * The zero band is the range of det J, on both sides of 0, that counts as zero. It is what rounding leaves in doubt,
 * as a rule under 1e-12 of the product of the element's extents along its reference axes, plus `zero_band` times
 * that product. An element whose least det J lies in the band is degenerate.
 *
 *  1. Version
 *  2. Statuses and answers
 *  3. Kinds and node orders
 *  4. Options
 *  5. Describing a mesh
 *  6. Checking a mesh
 *  7. Joins
 *  8. Untangling
 *  9. Finding points in a mesh
 * 10. Fields at points
 * 11. Measures
 * 12. One element: validity
 * 13. One element: the map and its inverse
 * 14. Refining tetrahedra
 * 15. The classical tests
 * 16. Fortran 77
 *
 * Generated from src/ffi by `make bindings`. */

#ifndef ISOPAR_H
#define ISOPAR_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* =================================================== 1. Version =================================================== */

#define ISOPAR_VERSION_MAJOR 0               /* Version of this header: the major number. */
#define ISOPAR_VERSION_MINOR 2               /* Version of this header: the minor number. */
#define ISOPAR_VERSION_PATCH 0               /* Version of this header: the patch number. */

/* Gives the version of the linked library. Any that is not older than the header will serve.
 * Memory: `major`, `minor` and `patch` each have room for one value. */
int32_t isopar_version(int32_t *major, int32_t *minor, int32_t *patch);

/* ============================================ 2. Statuses and answers ============================================= */

#define ISOPAR_OK 0                          /* The call did its work. */
#define ISOPAR_ERROR_NULL_POINTER -1         /* A pointer that must not be null is null. */
#define ISOPAR_ERROR_UNKNOWN_KIND -2         /* The element kind is unknown, or was left out of this build. */
#define ISOPAR_ERROR_UNSUPPORTED_KIND -3     /* The call is not defined for this element kind. */
#define ISOPAR_ERROR_BAD_RANGE -4            /* The range of elements does not lie in the mesh. */
#define ISOPAR_ERROR_BAD_ARGUMENT -5         /* An option or argument is out of its range. */
#define ISOPAR_ERROR_BAD_MESH -6             /* The mesh description contradicts itself or its arrays. */
#define ISOPAR_ERROR_BAD_INPUT -7            /* A coordinate is NaN or infinite, or a node number is out of range. */
#define ISOPAR_ERROR_DEGENERATE -8           /* The element is flat, so the measure does not exist. */
#define ISOPAR_ERROR_BUFFER_TOO_SMALL -9     /* An output array or workspace is too small. */
#define ISOPAR_ERROR_OVERFLOW -10            /* A count or a result does not fit its type. */
#define ISOPAR_ERROR_NOT_BUILT -11           /* The workspace holds no locator or untangling of this mesh. */
#define ISOPAR_ERROR_NOT_VALID -12           /* An element is not valid at the start of the step, or has no positive det J for a ratio. */
#define ISOPAR_ERROR_UNDECIDED -13           /* The work budget ran out. */
#define ISOPAR_ERROR_HYPOTHESES -14          /* The element does not meet the hypotheses of the theorem. */
#define ISOPAR_ERROR_SKIPPED -15             /* The element is skipped, or is a shell and has no such measure. */
#define ISOPAR_ERROR_BAD_ORDER -16           /* The order is 0, or past the highest that the shape has. */
#define ISOPAR_ERROR_NO_WORKSPACE -17        /* The kind needs a workspace in the options, and it is missing or too small. */
#define ISOPAR_ERROR_INTEGER_WIDTH -18       /* A Fortran 77 subroutine was given integers of the other width. */
#define ISOPAR_ERROR_MOVED -19               /* The mesh has moved since its locator was built or refitted. */
#define ISOPAR_ERROR_NO_MEMORY -20           /* A call of isopar_mpi.h could not allocate. */
#define ISOPAR_ERROR_MPI -21                 /* MPI returned an error to a call of isopar_mpi.h. Other ranks may not know. */

#define ISOPAR_VALID 1                       /* Verdict: det J > 0 on the whole closed element. */
#define ISOPAR_DEGENERATE 2                  /* Verdict: the least det J lies in the zero band. */
#define ISOPAR_TANGLED 3                     /* Verdict: det J takes both signs. */
#define ISOPAR_MIRRORED 4                    /* Verdict: det J is negative somewhere and nowhere above the band. The node order is at fault. */
#define ISOPAR_UNDECIDED 5                   /* Verdict, place or coverage: nothing was proved. */
#define ISOPAR_BAD_INPUT 6                   /* Verdict or place: a coordinate is NaN or infinite, a node number is out of range, or a kind is unknown. */
#define ISOPAR_SKIPPED 7                     /* Verdict: the mesh skips the element, or it is a shell and shells are not checked. */

#define ISOPAR_INSIDE 8                      /* Place: the reference point, within the tolerance of the element, maps onto the query to within rounding. */
#define ISOPAR_OUTSIDE 9                     /* Place: the point is proved to lie outside. */

#define ISOPAR_COMPLETE 10                   /* Coverage: the list holds every real preimage, each once. */
#define ISOPAR_CONTINUUM 11                  /* Coverage: a whole curve or surface maps onto the point. The list holds a point of it. */

/* A sentence that explains a status. It is static, and never null. */
const char *isopar_status_message(int32_t status);

/* The name of a verdict, place, coverage, outcome or finding, such as "tangled". It is static, and never null. */
const char *isopar_answer_name(int32_t answer);

/* ============================================ 3. Kinds and node orders ============================================ */

#define ISOPAR_TRI3 5                        /* Kind: the 3-node triangle. */
#define ISOPAR_QUAD4 9                       /* Kind: the 4-node quadrilateral. */
#define ISOPAR_TET4 10                       /* Kind: the 4-node tetrahedron. */
#define ISOPAR_HEX8 12                       /* Kind: the 8-node hexahedron. */
#define ISOPAR_WEDGE6 13                     /* Kind: the 6-node wedge. */
#define ISOPAR_PYRAMID5 14                   /* Kind: the 5-node pyramid. */
#define ISOPAR_TRI6 22                       /* Kind: the 6-node triangle. */
#define ISOPAR_QUAD8 23                      /* Kind: the 8-node quadrilateral. */
#define ISOPAR_TET10 24                      /* Kind: the 10-node tetrahedron. */
#define ISOPAR_HEX20 25                      /* Kind: the 20-node hexahedron. */
#define ISOPAR_WEDGE15 26                    /* Kind: the 15-node wedge. */
#define ISOPAR_QUAD9 28                      /* Kind: the 9-node quadrilateral. */
#define ISOPAR_HEX27 29                      /* Kind: the 27-node hexahedron. */
#define ISOPAR_PYRAMID13 27                  /* Kind: the 13-node pyramid. */
#define ISOPAR_WEDGE18 32                    /* Kind: the 18-node wedge. */
#define ISOPAR_PYRAMID14 126                 /* Kind: the 14-node pyramid. */
#define ISOPAR_SKIP 127                      /* Kind: in a mesh's `kinds`, a spring, gap, mass or other element to skip. */

#define ISOPAR_EQUISPACED 0                  /* Spacing: even, as in Gmsh and VTK. */
#define ISOPAR_GAUSS_LOBATTO 1               /* Spacing: Gauss-Lobatto points, for quadrilaterals and hexahedra. */

#define ISOPAR_ORDER_VTK 0                   /* Node order: that of VTK, Abaqus and CalculiX. Before 9.7, VTK had the linear wedge's mirror image. */
#define ISOPAR_ORDER_GMSH 1                  /* Node order: that of Gmsh. */
#define ISOPAR_ORDER_EXODUS 2                /* Node order: that of Exodus II. */
#define ISOPAR_ORDER_TENSOR 3                /* Node order: i + n j + n n k, as in Nek5000, SPECFEM and deal.II. */
#define ISOPAR_ORDER_CGNS 4                  /* Node order: that of CGNS, libMesh and Code_Aster in memory. */
#define ISOPAR_ORDER_MED 5                   /* Node order: that of MED files. */

/* Gives the complete kind of an order on the reference element of a linear kind: to order 10 for quadrilaterals and
 * hexahedra, or 15 if `spacing` is ISOPAR_GAUSS_LOBATTO and not ISOPAR_EQUISPACED, 2 for pyramids and 6 for the
 * others. The number is stable, fits a byte, and goes wherever a kind goes.
 * Memory: `kind` has room for one value. */
int32_t isopar_lagrange_kind(int32_t linear_kind, int32_t order, int32_t spacing, int32_t *kind);

/* Gives the bytes of workspace that the options must have for a kind: 0 to order 2. A mesh needs the most of its
 * kinds.
 * Memory: `bytes` has room for one value. */
int32_t isopar_workspace_size(int32_t kind, size_t *bytes);

/* Gives a kind's number of nodes, and its dimension: 2 or 3.
 * Memory: `node_count` and `dimension` each have room for one value. */
int32_t isopar_kind_info(int32_t kind, int32_t *node_count, int32_t *dimension);

/* Gives the nodes of the reference element.
 * Memory: `nodes` has room for one element. */
int32_t isopar_reference_nodes(int32_t kind, double *nodes);

/* Gives where an ISOPAR_ORDER_ keeps each of the library's nodes, from 0: `ours[i] = theirs[positions[i]]`.
 * Memory: `positions` has room for one value a node. */
int32_t isopar_node_positions(int32_t kind, int32_t order, int32_t *positions);

/* Gives the permutation, from 0, that turns a mirrored element right side out: `mended[i] = listed[permutation[i]]`,
 * both in the given ISOPAR_ORDER_.
 * Memory: `permutation` has room for one value a node. */
int32_t isopar_mending_permutation(int32_t kind, int32_t order, int32_t *permutation);

/* =================================================== 4. Options =================================================== */

#define ISOPAR_SIMD_WIDEST 0                 /* Instruction set: the widest that the processor has. */
#define ISOPAR_SIMD_PORTABLE 1               /* Instruction set: one lane, on any processor. */
#define ISOPAR_SIMD_AVX2 2                   /* Instruction set: four lanes of double. */
#define ISOPAR_SIMD_AVX512 3                 /* Instruction set: eight lanes of double. */
#define ISOPAR_SIMD_NEON 4                   /* Instruction set: two lanes of double, on 64-bit Arm. */

/* Hears how far untangling has got: when the mesh has been checked, and then about every millisecond of work. `bad`
 * is how many elements are bad at present. Return 0 to go on, or anything else to stop and keep what is mended so
 * far. It runs with the traps off, and must leave them so. */
typedef int32_t (*isopar_progress)(void *context, int64_t evaluations, int64_t bad);

/* Tolerances and limits. Zero in a field means its default. Tolerances are relative, and at most 0.5. */
typedef struct isopar_options {
  /* Widens the zero band by this fraction of the product of the element's extents. */
  double zero_band;
  /* The width of enclosures of det J, relative to the greatest |det J|, and of closest distances, relative to the
   * element's size. Default 1e-6. */
  double tolerance;
  /* How far beyond the reference element a point still counts as inside. Default 1e-10. */
  double inside_tolerance;
  /* The fraction by which a safe step may fall short of the first failure. Default 0.01. */
  double step_tolerance;
  /* How many boxes one search in one element, or for one closest point, may split. Default 100000. */
  int32_t budget;
  /* An ISOPAR_SIMD_ constant. One that the processor lacks is an error. */
  int32_t simd;
  /* Scratch for kinds above order 2, with any alignment and contents. Each thread needs its own. */
  void *workspace;
  /* Its size: at least what isopar_workspace_size gives. */
  size_t workspace_bytes;
  /* How many times untangling may evaluate an element's energy, which is where its time goes. Default: no limit. */
  int64_t max_evaluations;
  /* Called as untangling goes on, or null. */
  isopar_progress progress;
  /* What `progress` is given. */
  void *progress_context;
  /* Leave zero. */
  int64_t reserved[2];
} isopar_options;

/* The options of the single-precision calls. Zero in a field means its default. */
typedef struct isopar_options_f32 {
  /* Widens the zero band by this fraction of the product of the element's extents. */
  float zero_band;
  /* How far beyond the reference element a point still counts as inside. Default 1e-5. */
  float inside_tolerance;
  /* How many boxes one search may split. Default 100000. */
  int32_t budget;
  /* Leave zero. */
  int32_t reserved[5];
} isopar_options_f32;

/* Sets `answer` to 1 if this processor can run an ISOPAR_SIMD_ instruction set, and to 0 if not.
 * Memory: `answer` has room for one value. */
int32_t isopar_simd_is_available(int32_t simd, int32_t *answer);

/* ============================================== 5. Describing a mesh ============================================== */

#define ISOPAR_FLOAT64 0                     /* Type of reals: double. */
#define ISOPAR_FLOAT32 1                     /* Type of reals: float. */
#define ISOPAR_INT32 0                       /* Type of integers: int32_t. */
#define ISOPAR_INT64 2                       /* Type of integers: int64_t. */
#define ISOPAR_UINT8 3                       /* Type of integers: uint8_t. */

/* A solver's arrays, where they lie. Zero the struct first. With only the first five fields set, it means
 * interleaved doubles and packed int32_t node numbers from 0. Elements are numbered from 0 in every layout. */
typedef struct isopar_mesh {
  /* How many nodes there are. It bounds every read of the coordinates and the displacement. */
  int64_t node_count;
  /* How many elements there are, skipped ones included. */
  int64_t element_count;
  /* The kind of every element. Ignored if `kinds` is set. */
  int32_t kind;
  /* The coordinates: coordinate c of node n is `coords[n * node_stride + c]`. If `coords_y` is set, only x. */
  const void *coords;
  /* The node numbers. If null, each position holds its own number: nodes are stored element by element. */
  const void *connectivity;
  /* How many coordinates of a node are read: 2 or 3. 0 means the kind's own, or 3 if `kinds` is set. With 3, a
   * triangle or quadrilateral whose nodes differ in z is a shell, which holds points but is skipped unless
   * `check_shells` is set. */
  int32_t dimension;
  /* ISOPAR_FLOAT64 or ISOPAR_FLOAT32: the type of the coordinates and the displacement. */
  int32_t coord_type;
  /* The values from one node to the next. 0 means `dimension`, or 1 for separate axes. */
  int64_t node_stride;
  /* The y of each node, if the axes are stored apart. */
  const void *coords_y;
  /* The z of each node, if the axes are stored apart. */
  const void *coords_z;
  /* ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `connectivity` and `offsets`. */
  int32_t index_type;
  /* The number of the first node in `connectivity`: 0 or 1. */
  int32_t index_base;
  /* How many entries `connectivity` has. It is required with `offsets`; otherwise 0 means just enough. */
  int64_t connectivity_length;
  /* Without `offsets`, the positions from one element to the next. 0 means the kind's node count. */
  int64_t element_stride;
  /* The position at which each element starts, or null. A negative one skips the element. */
  const void *offsets;
  /* The offset of the first position: 0, as for CalculiX's ipkon and VTK, or 1. */
  int32_t offset_base;
  /* An ISOPAR_ORDER_ constant. */
  int32_t node_order;
  /* The kind of each element, or null. ISOPAR_SKIP and VTK's points and lines are skipped. It needs `offsets` or
   * `element_stride`. */
  const void *kinds;
  /* ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `kinds`. */
  int32_t kind_type;
  /* A displacement of each node, or null. The mesh is coords + displacement_scale * displacement, rounded to double. */
  const void *displacement;
  /* Its y, if the axes are stored apart. */
  const void *displacement_y;
  /* Its z, if the axes are stored apart. */
  const void *displacement_z;
  /* The values from one node's displacement to the next. 0 means `dimension`, or 1 for separate axes. */
  int64_t displacement_stride;
  /* The displacement's factor. It has no default: 0 ignores the displacement. */
  double displacement_scale;
  /* If 1, a HEX8, HEX20, QUAD4 or QUAD8 whose node numbers repeat is taken as the wedge, pyramid, tetrahedron or
   * triangle that they make. Reference coordinates are then that shape's: see isopar_mesh_element. */
  int32_t reduce_collapsed;
  /* If 1, with `dimension` 3, a triangle or quadrilateral is valid when its normal keeps a positive component along
   * its mean normal. It is then never mirrored or skipped. */
  int32_t check_shells;
  /* Your own node orders, or null: for each such kind, its number and then where you list each of the library's
   * nodes, from 0. Other kinds take `node_order`. */
  const int32_t *node_table;
  /* How many entries `node_table` has. */
  int64_t node_table_length;
  /* A number for each element, such as its material, or null. Untangling keeps the faces between two regions. */
  const int32_t *regions;
  /* Your own number for each element, or null. A point that several hold goes to the lowest. Answers still name an
   * element by its index. */
  const int64_t *element_ids;
  /* Leave zero. */
  int64_t reserved[5];
} isopar_mesh;

/* Gives the kind as which the mesh takes an element, and that kind's node numbers in the library's order, from the
 * mesh's `index_base`. Reference coordinates belong to these.
 * Memory: `mesh` describes live arrays, and `kind` has room for one value. `numbers` is null or has room for the
 * element's nodes as listed. */
int32_t isopar_mesh_element(const struct isopar_mesh *mesh, int64_t element, int32_t *kind, int64_t *numbers);

/* Gives the bytes of workspace that the options must have for a mesh: the most that any of its kinds needs.
 * Memory: `mesh` describes live arrays, and `bytes` has room for one value. */
int32_t isopar_mesh_workspace_size(const struct isopar_mesh *mesh, size_t *bytes);

/* =============================================== 6. Checking a mesh =============================================== */

/* The verdicts of a range of elements, counted. A zeroed one is the summary of no elements. */
typedef struct isopar_summary {
  /* How many are valid. */
  int64_t valid;
  /* How many are degenerate. */
  int64_t degenerate;
  /* How many are tangled. */
  int64_t tangled;
  /* How many are mirrored. */
  int64_t mirrored;
  /* How many are undecided. */
  int64_t undecided;
  /* How many have bad input. */
  int64_t bad_input;
  /* How many are skipped. */
  int64_t skipped;
  /* The lowest-numbered element that is neither valid nor skipped, or ISOPAR_NO_ELEMENT. */
  int64_t first_bad;
  /* Set to zero. */
  int64_t reserved[8];
} isopar_summary;

/* Proves a verdict for each of `count` elements from `first` on. `verdicts[0]` is that of element `first`. A bad
 * element gets ISOPAR_BAD_INPUT and the run goes on.
 * Memory: `mesh` describes live arrays. `options`, `verdicts` and `summary` may be null; otherwise `verdicts` has
 * room for `count` values and `summary` for its struct. */
int32_t isopar_check_mesh(const struct isopar_mesh *mesh, int64_t first, int64_t count,
    const struct isopar_options *options, int8_t *verdicts, struct isopar_summary *summary);

/* Adds to `total` the summary of another range of the same mesh. The order of merging does not matter.
 * Memory: `total` and `part` each hold a summary. */
int32_t isopar_summary_merge(struct isopar_summary *total, const struct isopar_summary *part);

/* Gives the mesh's own `node_order` if an element is valid as the mesh reads it, through its `node_table` if it has
 * one. Otherwise gives the first ISOPAR_ORDER_ in which it is valid without a table, or returns
 * ISOPAR_ERROR_NOT_VALID. A wrong order is the commonest reason why a whole mesh is not valid.
 * Memory: `mesh` describes live arrays, `options` may be null, and `order` has room for one value. */
int32_t isopar_find_order(const struct isopar_mesh *mesh, int64_t element, const struct isopar_options *options,
    int32_t *order);

/* The safe step of a mesh. */
typedef struct isopar_mesh_step {
  /* The step that every element which is valid at the start can take. */
  double step;
  /* The element that limits it, or ISOPAR_NO_ELEMENT if it is 1. */
  int64_t element;
  /* How many elements are not proved valid at the start, or have bad input. */
  int64_t not_valid;
  /* The lowest-numbered of those, or ISOPAR_NO_ELEMENT. */
  int64_t first_not_valid;
  /* 1 if the step is 1 or within the tolerance of the first failure. If 0, the budget ran out or the tolerance is
   * under 1e-12; it is safe all the same. */
  int32_t converged;
  /* Set to zero. */
  int32_t reserved[7];
} isopar_mesh_step;

/* Gives the step, and the element that limits it, for which nodes + s * motion is proved valid in `count` elements
 * from `first` on. Component c of node n's motion is `motion[n * motion_stride + c]`; a stride of 0 means the mesh's
 * dimension. If some elements are not valid at the start, it fills `out` for the others and returns
 * ISOPAR_ERROR_NOT_VALID.
 * Memory: `mesh` describes live arrays, `motion` holds a vector for each node, `options` may be null, and `out` has
 * room for its struct. */
int32_t isopar_safe_step_mesh(const struct isopar_mesh *mesh, int64_t first, int64_t count, const double *motion,
    int64_t motion_stride, const struct isopar_options *options, struct isopar_mesh_step *out);

/* ==================================================== 7. Joins ==================================================== */

#define ISOPAR_DUPLICATE 15                  /* Finding: two elements on the same nodes. */
#define ISOPAR_FOLD 16                       /* Finding: two valid elements on the same side of the face that they share. */
#define ISOPAR_CROWDED_FACE 17               /* Finding: a face of three elements or more. */
#define ISOPAR_OVERLAP 18                    /* Finding: a point that is proved to lie well inside two valid elements. */
#define ISOPAR_UNMERGED 19                   /* Finding: two faces that coincide, on different nodes. It may be meant. */
#define ISOPAR_HANGING 20                    /* Finding: a node inside another element's free face or edge, in one body. It may be meant. */

/* One finding, and its witness. Elements and nodes count from 0 whatever `index_base` is, and -1 stands for none. */
typedef struct isopar_join {
  /* Two elements, the lower first, and for a crowded face a third. For a hanging node, the one that it lies on and
   * then one that has it. */
  int64_t elements[3];
  /* The corners of the first element's face, unless it is a duplicate or an overlap. */
  int64_t face[4];
  /* The hanging node. */
  int64_t node;
  /* That node, the point in both elements, or else the middle of the face or of the duplicate. */
  double point[3];
  /* ISOPAR_DUPLICATE, ISOPAR_FOLD, ISOPAR_CROWDED_FACE, ISOPAR_OVERLAP, ISOPAR_UNMERGED or ISOPAR_HANGING. */
  int32_t finding;
  /* Set to zero. */
  int32_t reserved[3];
} isopar_join;

/* The findings of a mesh, counted. Among more than nine elements on one face or set of nodes, not all pairs are. */
typedef struct isopar_join_counts {
  /* Pairs of elements on the same nodes. */
  int64_t duplicates;
  /* Pairs that fold, and are not duplicates. */
  int64_t folds;
  /* Faces of three elements or more. */
  int64_t crowded_faces;
  /* Pairs that overlap, and share no face. */
  int64_t overlaps;
  /* Pairs of faces that coincide. */
  int64_t unmerged;
  /* Faces on which nodes hang. */
  int64_t hanging;
  /* Elements that lie in the boxes of so many others that no search was made round them. Two such are not held
   * against each other for the last three findings. */
  int64_t unsearched;
  /* Set to zero. */
  int64_t reserved[5];
} isopar_join_counts;

/* Gives the bytes of workspace that isopar_find_joins and isopar_match_faces need: about 220 an element. They cover
 * every order, so the options need none.
 * Memory: `mesh` describes live arrays, and `bytes` has room for one value. */
int32_t isopar_joins_size(const struct isopar_mesh *mesh, size_t *bytes);

/* Finds where elements are wrongly joined, counts all the findings, and lists the first `capacity` in an order that
 * repeats. A face in the plane is an edge. Finding no overlap is no proof that there is none. Collapsed bricks count
 * as what they hold, and shells take part, whatever the mesh says; shells fold, crowd and overlap only where they
 * lie in one plane. Elements that are skipped or have bad input take no part. Without `connectivity`, nodes at one
 * place are one node.
 * Memory: `mesh` describes live arrays, and `options` may be null. `workspace` has room for `bytes` bytes, `joins`
 * for `capacity` entries, and `out` for its struct. */
int32_t isopar_find_joins(const struct isopar_mesh *mesh, const struct isopar_options *options, void *workspace,
    size_t bytes, int64_t capacity, struct isopar_join *joins, struct isopar_join_counts *out);

/* Gives the corners of each side of a kind, from 0, as `[6][4]` with -1 for none. The sides of a solid are its
 * faces, anticlockwise as seen from inside, and those of a plane element its edges.
 * Memory: `corners` has room for 6 * 4 values. */
int32_t isopar_sides(int32_t kind, int64_t *corners);

/* Gives what lies across each of the isopar_sides of each element, as `[element][6]`: the lowest other element that
 * has the face, ISOPAR_NO_ELEMENT if it is free, or the element itself if it has no such face. `agree` gets 1 where
 * the two go round the face in opposite ways, as neighbours of one handedness do. Two sides are one face if they
 * have the same nodes, as a hash of 64 bits tells.
 * Memory: `mesh` describes live arrays; `workspace` has room for `bytes` bytes, and `neighbours` and `agree` for 6
 * values an element. */
int32_t isopar_match_faces(const struct isopar_mesh *mesh, void *workspace, size_t bytes, int64_t *neighbours,
    int8_t *agree);

/* ================================================= 8. Untangling ================================================== */

#define ISOPAR_FIXED 0                       /* Freedom: the node never moves. */
#define ISOPAR_FREE 1                        /* Freedom: it moves wherever that helps. */
#define ISOPAR_RELUCTANT 2                   /* Freedom: it moves only where nothing else helps, and as little as it can. */
#define ISOPAR_SLIDING 3                     /* Freedom: it slides along the boundary and the faces between regions. On no such surface it is free. */

#define ISOPAR_UNMENDED 12                   /* Outcome: the element is not valid, and no repair was found. */
#define ISOPAR_IMPOSSIBLE 13                 /* Outcome: it is proved that no motion of the nodes that are not fixed makes it valid. */
#define ISOPAR_BACKWARDS 14                  /* Outcome: it lies in a region that is numbered backwards, and was left alone. */

/* What untangling did. An element is bad if it is neither valid nor skipped. */
typedef struct isopar_untangling {
  /* How many elements were bad. */
  int64_t bad_before;
  /* How many still are. The next three, and `degenerate`, are among them. */
  int64_t bad_after;
  /* Of how many it is proved that no motion of the nodes that are not fixed makes them valid. */
  int64_t impossible;
  /* How many lie in regions that are numbered backwards. They are left alone: see isopar_mending_permutation. */
  int64_t backwards;
  /* How many have bad input. They are left alone. */
  int64_t bad_input;
  /* How many nodes move. */
  int64_t moved_nodes;
  /* The length of the longest move. */
  double greatest_move;
  /* How many are degenerate by design, as quarter-point elements and collapsed bricks are. They are left alone. */
  int64_t degenerate;
  /* How many times an element's energy was evaluated. */
  int64_t evaluations;
  /* 1 if the options' `max_evaluations` or `progress` ended the work early, and else 0. */
  int64_t stopped;
  /* Set to zero. */
  int64_t reserved[6];
} isopar_untangling;

/* Gives the bytes of workspace that untangling needs. They cover every order, so the options need none.
 * Memory: `mesh` describes live arrays, and `bytes` has room for one value. */
int32_t isopar_untangle_size(const struct isopar_mesh *mesh, size_t *bytes);

/* Finds a `motion`, as `[node_count][dimension]`, after which as many elements as it can mend are proved valid. The
 * proof holds for the sum in double, and for that sum rounded to `coord_type`. No element that was valid ends
 * otherwise, and the mesh is left as it is. `freedom` has ISOPAR_FIXED, ISOPAR_FREE, ISOPAR_SLIDING or
 * ISOPAR_RELUCTANT for each node. Null fixes the nodes on the boundary or between two `regions`, and frees the rest.
 * Without `connectivity`, nodes at one place are one node, and move together.
 * Memory: `mesh` describes live arrays; `freedom` and `options` may be null; `workspace` has room for `bytes` bytes,
 * `motion` for a vector a node, and `out` for its struct. */
int32_t isopar_untangle(const struct isopar_mesh *mesh, const uint8_t *freedom, const struct isopar_options *options,
    void *workspace, size_t bytes, double *motion, struct isopar_untangling *out);

/* Gives what became of each element, from the workspace of the last isopar_untangle of this mesh: ISOPAR_VALID,
 * ISOPAR_UNMENDED, ISOPAR_IMPOSSIBLE, ISOPAR_DEGENERATE, ISOPAR_BACKWARDS, ISOPAR_BAD_INPUT or ISOPAR_SKIPPED.
 * Memory: `mesh` describes live arrays, `workspace` has the size that isopar_untangle_size gives, and `outcomes` has
 * room for a value an element. */
int32_t isopar_untangle_outcomes(const struct isopar_mesh *mesh, const void *workspace, int8_t *outcomes);

/* ========================================== 9. Finding points in a mesh =========================================== */

#define ISOPAR_NO_ELEMENT -1                 /* In place of an element: there is none. */
#define ISOPAR_UNDECIDED_ELEMENT -2          /* In place of an element: none was found, but the budget ran out in one. */
#define ISOPAR_BAD_POINT -3                  /* In place of an element: a coordinate of the point is NaN or infinite. */

/* Gives the bytes of workspace that a locator of this mesh needs: under 58 an element, and at most 2 KiB more,
 * besides what isopar_workspace_size gives for its kinds.
 * Memory: `mesh` describes live arrays, and `bytes` has room for one value. */
int32_t isopar_locator_size(const struct isopar_mesh *mesh, size_t *bytes);

/* Indexes the mesh as it now stands, less the elements that are skipped or have bad input. Refit it after the mesh
 * moves. The workspace may have any alignment and contents. It is scratch, not a format to store.
 * Memory: `mesh` describes live arrays, and `workspace` has room for `bytes` bytes. */
int32_t isopar_locator_build(const struct isopar_mesh *mesh, void *workspace, size_t bytes);

/* Fits a locator to its mesh's new coordinates or displacement. It then gives the answers of a new build where
 * elements do not overlap, but slows as neighbours drift apart. If an element that was left out is now sound, it
 * builds anew. The calls that find points return ISOPAR_ERROR_MOVED for a locator that needs this, if one of eight
 * nodes spread over the mesh has moved, or an element that turns a point away has. Their other results then mean
 * nothing. What is not caught: while those eight stay, an element may move onto a point that lay in none or nearer
 * to it, or come to share it with the element that gets it; and an element that was left out may come back.
 * Memory: `mesh` describes live arrays, and `workspace` holds at least 32 bytes. */
int32_t isopar_locator_refit(const struct isopar_mesh *mesh, void *workspace);

/* Gives the element that holds each of `count` points, and the reference point there. A point on a shared face goes
 * to the element with the lowest of `element_ids`, or else of the indices. A wider `inside_tolerance` than the
 * default counts only for a point in no element, which then goes to the nearest that takes it. A point in none gets
 * ISOPAR_NO_ELEMENT, ISOPAR_UNDECIDED_ELEMENT or ISOPAR_BAD_POINT, and zeros. Points and reference points have the
 * mesh's dimension. Many threads may share the locator's workspace.
 * Memory: `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points;
 * `options` may be null; `elements` has room for `count` values; `xi` is null or has room for `count` points. */
int32_t isopar_locate(const struct isopar_mesh *mesh, const void *workspace, int64_t count, const double *points,
    const struct isopar_options *options, int64_t *elements, double *xi);

/* isopar_locate for points that have moved a little: `elements` comes in holding a guess for each, or any other
 * number. Where elements do not overlap the answers are the same, so a wrong guess costs only time.
 * Memory: As for isopar_locate. */
int32_t isopar_relocate(const struct isopar_mesh *mesh, const void *workspace, int64_t count, const double *points,
    const struct isopar_options *options, int64_t *elements, double *xi);

/* Lists every element that holds each of `count` points at the options' tolerance, for fields that jump between
 * elements. Those of point p are entries `row_starts[p]` to before `row_starts[p + 1]` of `elements` and `xi`, by
 * rising id. If `capacity` is too small it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the
 * capacity that it needs. A point that is not finite, or undecided in some element, gives its status after all the
 * others are done.
 * Memory: `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points;
 * `options` may be null; `row_starts` has room for `count + 1` values, and `elements` for `capacity`; `xi` is null
 * or has room for as many points. */
int32_t isopar_locate_all(const struct isopar_mesh *mesh, const void *workspace, int64_t count, const double *points,
    const struct isopar_options *options, int64_t capacity, int64_t *row_starts, int64_t *elements, double *xi);

/* A closest point. */
typedef struct isopar_closest {
  /* Its reference coordinates. */
  double xi[3];
  /* Its distance, which is 0 for a point inside. */
  double distance;
  /* 1 if it is proved that no point is closer by more than the tolerance times the element's size. If 0, the budget
   * ran out, or the distance's rounding error is greater than that. */
  int32_t converged;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_closest;

/* Gives the closest point of the mesh to each of `count` points, and its element, looking as far as `max_distance`,
 * which may be infinite. Of elements that are as close to within rounding, the lowest id gets it. A point with none
 * gets a negative element, as in isopar_locate, and a zeroed struct.
 * Memory: `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points;
 * `options` may be null; `elements` and `closest` each have room for `count` entries. */
int32_t isopar_locate_closest(const struct isopar_mesh *mesh, const void *workspace, int64_t count,
    const double *points, double max_distance, const struct isopar_options *options, int64_t *elements,
    struct isopar_closest *closest);

/* Gives a box round each of `count` elements from `first` on, as `[element][low, high][dimension]`. It is proved to
 * hold the element, and every point that isopar_locate could give it with these options. One that is skipped or has
 * bad input gets a box whose low corner is above its high one.
 * Memory: `mesh` describes live arrays, `options` may be null, and `boxes` has room for two points an element. */
int32_t isopar_element_boxes(const struct isopar_mesh *mesh, int64_t first, int64_t count,
    const struct isopar_options *options, double *boxes);

/* isopar_locate in one part of a mesh, with the part's claim on each point. The answer of the whole mesh is the one
 * with the least claim, and among equal ones the lowest id. A claim is negative if the point lies so well inside
 * that no other part need be asked, 0 near a face, the distance to 24 bits if it takes a wider tolerance than the
 * default, and infinite for a point in no element. isopar_mpi.h does all this across ranks.
 * Memory: As for isopar_locate, and `claims` has room for `count` values. */
int32_t isopar_locate_in_part(const struct isopar_mesh *mesh, const void *workspace, int64_t count,
    const double *points, const struct isopar_options *options, int64_t *elements, double *xi, double *claims);

/* ============================================== 10. Fields at points ============================================== */

/* Numbers at the nodes, where they lie. Zero the struct first. Component c of node n is `values[n * node_stride + c
 * * component_stride]`. */
typedef struct isopar_field {
  /* Read by isopar_sample, and added to by isopar_deposit. */
  void *values;
  /* How many numbers a node has. */
  int32_t components;
  /* ISOPAR_FLOAT64 or ISOPAR_FLOAT32. */
  int32_t type;
  /* The values from one node to the next. 0 means packed: `components`, or 1 if each component is a whole array. */
  int64_t node_stride;
  /* The values from one component to the next. 0 means 1, which is interleaved. */
  int64_t component_stride;
  /* Whose nodes they are, or null for the mesh's own. A space has the same elements, each with its corners in the
   * same order, but other kinds and node numbers. Its coordinates are not read. */
  const struct isopar_mesh *space;
  /* Leave zero. */
  int64_t reserved[4];
} isopar_field;

/* Gives a field's values at `count` points as isopar_locate gave them, as `[point][component]`, and its gradients in
 * x, y and z, as `[point][component][dimension]`. On a shell the gradient lies in the tangent plane. Where J is
 * singular to within rounding it is NaN. A point with a negative element gets NaN. So does one with a bad element,
 * whose status is returned after all the others are done. It needs no workspace.
 * Memory: `mesh` and `field` describe live arrays; `elements` and `xi` hold `count` entries and points; `options`
 * may be null; `values` has room for `components` values a point; `gradients` is null or has room for `dimension`
 * times as many. */
int32_t isopar_sample(const struct isopar_mesh *mesh, const struct isopar_field *field, int64_t count,
    const int64_t *elements, const double *xi, const struct isopar_options *options, double *values, double *gradients);

/* The transpose of isopar_sample: adds each point's `values`, times each node's shape function there, to the field.
 * The points are added in order, so the sums are repeatable. A point with a negative element adds nothing. Nor does
 * one with a bad element, whose status is returned after all the others are done. Threads must not share the field.
 * Memory: `mesh` and `field` describe live arrays; `elements` and `xi` hold `count` entries and points; `options`
 * may be null; `values` holds `components` values a point. */
int32_t isopar_deposit(const struct isopar_mesh *mesh, const struct isopar_field *field, int64_t count,
    const int64_t *elements, const double *xi, const struct isopar_options *options, const double *values);

/* Gives the matrix of isopar_sample in compressed rows: the value at point p is the sum, for k from `row_starts[p]`
 * to before `row_starts[p + 1]`, of `weights[k]` times the field at node `nodes[k]`. Nodes are numbered from 0
 * whatever `index_base` is, and one that an element lists twice has two entries. A point with a negative element has
 * an empty row. So has one with a bad element, whose status is returned after all the others are done. If `capacity`
 * is too small it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the capacity that it needs.
 * Memory: `mesh` describes live arrays, and so does `space` unless it is null; `elements` and `xi` hold `count`
 * entries and points; `options` may be null; `row_starts` has room for `count + 1` values, and `nodes` and `weights`
 * for `capacity`. */
int32_t isopar_weights(const struct isopar_mesh *mesh, const struct isopar_mesh *space, int64_t count,
    const int64_t *elements, const double *xi, const struct isopar_options *options, int64_t capacity,
    int64_t *row_starts, int64_t *nodes, double *weights);

/* isopar_sample for the values of an interleaved field of doubles on the mesh's own nodes, except that a point with
 * a negative or bad element keeps the values that it has.
 * Memory: `mesh` describes live arrays; `elements` and `xi` hold `count` entries and points; `field` holds
 * `components` values a node; `values` has room for as many a point. */
int32_t isopar_interpolate(const struct isopar_mesh *mesh, int64_t count, const int64_t *elements, const double *xi,
    int32_t components, const double *field, double *values);

/* ================================================== 11. Measures ================================================== */

#define ISOPAR_MEASURE_VOLUME 1              /* Measure: the signed area or volume. Any kind. */
#define ISOPAR_MEASURE_MIN_DET_J 2           /* Measure: a proved lower bound of det J, to the options' tolerance. Any kind. */
#define ISOPAR_MEASURE_MAX_DET_J 3           /* Measure: a proved upper bound of det J, to the options' tolerance. Any kind. */
#define ISOPAR_MEASURE_SCALED_JACOBIAN 4     /* Measure: the corner scaled Jacobian. Any kind. */
#define ISOPAR_MEASURE_SIGMA_MIN 5           /* Measure: the least singular value of the edge shape matrix. TET4. */
#define ISOPAR_MEASURE_INVERSE_SIGMA_MIN 6   /* Measure: one over the least singular value. TET4. */
#define ISOPAR_MEASURE_ERROR_FACTOR 7        /* Measure: the factor of the interpolation error. TET4. */
#define ISOPAR_MEASURE_TRIHEDRAL_VOLUME 8    /* Measure: the greatest trihedral volume. TET4. */
#define ISOPAR_MEASURE_EDGE_TO_INRADIUS 9    /* Measure: the longest edge over the inradius. TET4. */
#define ISOPAR_MEASURE_MAX_DIHEDRAL_ANGLE 10 /* Measure: the greatest dihedral angle. TET4. */
#define ISOPAR_MEASURE_MAX_FACE_ANGLE 11     /* Measure: the greatest face angle. TET4. */
#define ISOPAR_MEASURE_MAX_SOLID_ANGLE 12    /* Measure: the greatest solid angle. TET4. */
#define ISOPAR_MEASURE_DISTORTION 13         /* Measure: the greatest magnitude of the twelve distortion parameters. HEX8. */
#define ISOPAR_MEASURE_ASPECT_RATIO 14       /* Measure: the greatest aspect ratio. HEX8. */
#define ISOPAR_MEASURE_SKEW 15               /* Measure: the greatest departure of a skew angle from a right angle. HEX8. */
#define ISOPAR_MEASURE_JACOBIAN_RATIO 16     /* Measure: a proved lower bound of the least det J over the greatest. Any kind. */
#define ISOPAR_MEASURE_SHAPE 17              /* Measure: a proved lower bound of the shape, which is 1 on the ideal element. Any kind. */

/* Gives an ISOPAR_MEASURE_ of each of `count` elements from `first` on. An element that has none keeps its entry of
 * `values`, and its entry of `statuses` says why. If `statuses` is null, the first such status is returned instead,
 * after the whole range is done.
 * Memory: `mesh` describes live arrays, and `options` may be null. `values` has room for `count` values, as has
 * `statuses` if it is not null. */
int32_t isopar_measure_mesh(const struct isopar_mesh *mesh, int64_t first, int64_t count, int32_t measure,
    const struct isopar_options *options, double *values, int8_t *statuses);

/* Gives one ISOPAR_MEASURE_ of an element, such as its exact volume or its scaled Jacobian.
 * Memory: `nodes` holds one element, `options` may be null, and `value` has room for one value. */
int32_t isopar_measure(int32_t kind, const double *nodes, int32_t measure, const struct isopar_options *options,
    double *value);

/* Gives the corner scaled Jacobian, in single precision.
 * Memory: `nodes` holds one element, and `value` has room for one value. */
int32_t isopar_scaled_jacobian_f32(int32_t kind, const float *nodes, float *value);

/* isopar_scaled_jacobian_f32 with approximate square roots. Only in a build with the feature `micromath`.
 * Memory: `nodes` holds one element, and `value` has room for one value. */
int32_t isopar_scaled_jacobian_approximate(int32_t kind, const float *nodes, float *value);

/* The shape of a tetrahedron, whichever its orientation. Angles are in radians. */
typedef struct isopar_tet_measures {
  /* The least singular value of the matrix of the six unit edge vectors. */
  double sigma_min;
  /* h sqrt(V) / sigma_min, which bounds the interpolation error: h is the longest edge and V the volume. */
  double error_factor;
  /* The volume of the box on the three unit edge vectors at a vertex, at the vertex where it is greatest. */
  double trihedral_volume;
  /* The longest edge over the inradius. */
  double edge_to_inradius;
  /* The greatest angle between two faces. */
  double max_dihedral_angle;
  /* The greatest angle between two edges of a face. */
  double max_face_angle;
  /* The greatest solid angle at a vertex. */
  double max_solid_angle;
  /* Set to zero. */
  int64_t reserved[5];
} isopar_tet_measures;

/* The shape of a tetrahedron, in single precision. */
typedef struct isopar_tet_measures_f32 {
  /* As in isopar_tet_measures. */
  float sigma_min;
  /* As in isopar_tet_measures. */
  float error_factor;
  /* As in isopar_tet_measures. */
  float trihedral_volume;
  /* As in isopar_tet_measures. */
  float edge_to_inradius;
  /* As in isopar_tet_measures. */
  float max_dihedral_angle;
  /* As in isopar_tet_measures. */
  float max_face_angle;
  /* As in isopar_tet_measures. */
  float max_solid_angle;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_tet_measures_f32;

/* Gives the shape measures of a TET4, or returns ISOPAR_ERROR_DEGENERATE if its volume is zero.
 * Memory: `nodes` holds 4 * 3 values, and `out` has room for its struct. */
int32_t isopar_tet_shape(const double *nodes, struct isopar_tet_measures *out);

/* isopar_tet_shape in single precision.
 * Memory: `nodes` holds 4 * 3 values, and `out` has room for its struct. */
int32_t isopar_tet_shape_f32(const float *nodes, struct isopar_tet_measures_f32 *out);

/* isopar_tet_shape_f32 with approximate square roots and angles. Only in a build with the feature `micromath`.
 * Memory: `nodes` holds 4 * 3 values, and `out` has room for its struct. */
int32_t isopar_tet_shape_approximate(const float *nodes, struct isopar_tet_measures_f32 *out);

/* How a hexahedron departs from a cube. e1 to e7 are the coefficients of xi, eta, zeta, eta zeta, xi zeta, xi eta
 * and xi eta zeta in its map. */
typedef struct isopar_distortion {
  /* The components of e4 to e7 along e1, e2 and e3: row i - 4 is (p_i23, p_1i3, p_12i). */
  double parameters[4][3];
  /* The lengths of e1, e2 and e3. */
  double lengths[3];
  /* Each length over the least of them. */
  double aspect_ratios[3];
  /* The angles from e1 to e2, from e2 to e3 and from e3 to e1, in radians. */
  double skew_angles[3];
  /* Set to zero. */
  int64_t reserved[3];
} isopar_distortion;

/* Gives the distortion measures of a HEX8, or returns ISOPAR_ERROR_DEGENERATE if det J vanishes at its centre.
 * Memory: `nodes` holds 8 * 3 values, and `out` has room for its struct. */
int32_t isopar_hex_distortion(const double *nodes, struct isopar_distortion *out);

/* Gives det J of a HEX8 as a polynomial. With x, y and z for the reference coordinates, the `coefficients` are those
 * of 1, x, y, z, yz, xz, xy, xx, yy, zz, yyz, yzz, xzz, xxz, xxy, xyy, xyz, xxyz, xyyz and xyzz.
 * Memory: `nodes` holds 8 * 3 values, and `coefficients` has room for 20. */
int32_t isopar_hex_det_polynomial(const double *nodes, double *coefficients);

/* =========================================== 12. One element: validity ============================================ */

/* A verdict and its witness. */
typedef struct isopar_validity {
  /* What was proved. */
  int32_t verdict;
  /* A reference point. det J is negative there if the element is tangled or mirrored, and in the band if it is
   * degenerate. Otherwise it is just a point that was sampled. */
  double xi[3];
  /* det J at `xi`. If that is beyond the range of a double, the nearest normal number of the same sign. */
  double det_j;
  /* Set to zero. */
  int64_t reserved[3];
} isopar_validity;

/* Proves whether det J > 0 on the whole element. NaN or infinite nodes get the verdict ISOPAR_BAD_INPUT.
 * Memory: `nodes` holds one element, `options` may be null, and `out` has room for its struct. */
int32_t isopar_check(int32_t kind, const double *nodes, const struct isopar_options *options,
    struct isopar_validity *out);

/* A verdict and its witness, in single precision. */
typedef struct isopar_validity_f32 {
  /* What was proved. */
  int32_t verdict;
  /* As in isopar_validity. */
  float xi[3];
  /* As in isopar_validity. */
  float det_j;
  /* Set to zero. */
  int32_t reserved[3];
} isopar_validity_f32;

/* isopar_check in single precision, with its own error bounds and no double arithmetic. To order 2.
 * Memory: `nodes` holds one element, `options` may be null, and `out` has room for its struct. */
int32_t isopar_check_f32(int32_t kind, const float *nodes, const struct isopar_options_f32 *options,
    struct isopar_validity_f32 *out);

/* Proved enclosures of the extremes of det J. An end beyond the range of a double is rounded outward. */
typedef struct isopar_bounds {
  /* The least det J is at least this. */
  double min_lower;
  /* The least det J is at most this. */
  double min_upper;
  /* The greatest det J is at least this. */
  double max_lower;
  /* The greatest det J is at most this. */
  double max_upper;
  /* A reference point at which det J is at most `min_upper`. */
  double xi[3];
  /* 1 if both enclosures met the tolerance before any rounding outward. If 0, the budget ran out or the tolerance is
   * finer than the element's rounding errors; they hold all the same. */
  int32_t converged;
  /* Set to zero. */
  int64_t reserved[4];
} isopar_bounds;

/* Encloses the least and greatest det J to the options' tolerance, and says where the least is.
 * Memory: `nodes` holds one element, `options` may be null, and `out` has room for its struct. */
int32_t isopar_det_bounds(int32_t kind, const double *nodes, const struct isopar_options *options,
    struct isopar_bounds *out);

/* Gives a `step` in [0, 1] such that nodes + s * motion is proved valid for every s up to it. It is 1, or within the
 * options' step tolerance of the first failure. If the element is not valid at the start, the step is 0 and the
 * status ISOPAR_ERROR_NOT_VALID. With ISOPAR_ERROR_UNDECIDED the step may be shorter than it need be; if it is above
 * 0 it is safe.
 * Memory: `nodes` and `motion` each hold one element, `options` may be null, and `step` has room for one value. */
int32_t isopar_safe_step(int32_t kind, const double *nodes, const double *motion, const struct isopar_options *options,
    double *step);

/* Which nodes of an element coincide, and the shape that its distinct corners make. Nodes are numbered from 0. */
typedef struct isopar_diagnosis {
  /* How many nodes repeat an earlier one. */
  int32_t repeated_nodes;
  /* For each node, the first node at the same place. */
  int32_t same_as[27];
  /* The linear kind that the distinct corners make, or 0 if they make none. */
  int32_t shape;
  /* That kind's nodes among the element's, in the element's orientation. */
  int32_t corners[8];
  /* Set to zero. */
  int32_t reserved[11];
} isopar_diagnosis;

/* Finds the nodes that coincide, to within the options' zero band of the element's size, and the shape that is left.
 * To order 2.
 * Memory: `nodes` holds one element, `options` may be null, and `out` has room for its struct. */
int32_t isopar_diagnose(int32_t kind, const double *nodes, const struct isopar_options *options,
    struct isopar_diagnosis *out);

/* ==================================== 13. One element: the map and its inverse ==================================== */

/* Maps a reference point into space.
 * Memory: `nodes` holds one element and `xi` one point; `point` has room for one. */
int32_t isopar_map(int32_t kind, const double *nodes, const double *xi, double *point);

/* Gives the map's derivatives: `jacobian[a * dim + c]` is that of coordinate c along reference axis a.
 * Memory: `nodes` holds one element and `xi` one point; `jacobian` has room for dim * dim values. */
int32_t isopar_jacobian(int32_t kind, const double *nodes, const double *xi, double *jacobian);

/* Gives each node's shape function at a reference point, and as `gradients[node][axis]` its derivatives.
 * Memory: `xi` holds one point. `values` is null or has room for one value a node, and `gradients` for dim a node. */
int32_t isopar_shape_functions(int32_t kind, const double *xi, double *values, double *gradients);

/* Where a point lies. */
typedef struct isopar_location {
  /* ISOPAR_INSIDE, ISOPAR_OUTSIDE, ISOPAR_UNDECIDED, or ISOPAR_BAD_INPUT for NaN or infinite input. */
  int32_t place;
  /* If it is inside, its reference point. Otherwise zero. */
  double xi[3];
  /* Set to zero. */
  int64_t reserved[2];
} isopar_location;

/* Finds the reference point that maps onto `point`, or proves that there is none.
 * Memory: `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct. */
int32_t isopar_invert(int32_t kind, const double *nodes, const double *point, const struct isopar_options *options,
    struct isopar_location *out);

/* Inverts `count` points in one element, which it prepares once, with a point in each SIMD lane.
 * Memory: `nodes` holds one element and `points` holds `count` points; `options` may be null; `locations` has room
 * for `count` structs. */
int32_t isopar_invert_many(int32_t kind, const double *nodes, int64_t count, const double *points,
    const struct isopar_options *options, struct isopar_location *locations);

/* Where a point lies, in single precision. */
typedef struct isopar_location_f32 {
  /* As in isopar_location. */
  int32_t place;
  /* If it is inside, its reference point. Otherwise zero. */
  float xi[3];
  /* Set to zero. */
  int32_t reserved[4];
} isopar_location_f32;

/* isopar_invert in single precision, with its own error bounds and no double arithmetic. To order 2.
 * Memory: `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct. */
int32_t isopar_invert_f32(int32_t kind, const float *nodes, const float *point,
    const struct isopar_options_f32 *options, struct isopar_location_f32 *out);

/* Gives the point of an element that is closest to `point`. The nodes and the point have `dimension` coordinates
 * each: the kind's own, or 3 for a triangle or quadrilateral in space.
 * Memory: `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct. */
int32_t isopar_closest_point(int32_t kind, int32_t dimension, const double *nodes, const double *point,
    const struct isopar_options *options, struct isopar_closest *out);

/* The real preimages of a point. */
typedef struct isopar_roots {
  /* How many are listed. */
  int32_t count;
  /* ISOPAR_COMPLETE, ISOPAR_CONTINUUM, or ISOPAR_UNDECIDED if there may be others. */
  int32_t coverage;
  /* The reference points, from the innermost to the furthest outside the element. */
  double xi[8][3];
  /* Set to zero. */
  int64_t reserved[7];
} isopar_roots;

/* Gives every real reference point that maps onto `point`, inside the element or not. It takes the plane kinds to
 * order 2, and HEX8. No option changes its answer.
 * Memory: `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct. */
int32_t isopar_preimages(int32_t kind, const double *nodes, const double *point, const struct isopar_options *options,
    struct isopar_roots *out);

/* A partial sum of the inverse series. It is an estimate: the series can diverge even on a valid element. */
typedef struct isopar_series {
  /* The estimated reference point. */
  double xi[3];
  /* The distance from its image to the query. */
  double residual;
  /* Set to zero. */
  int64_t reserved[2];
} isopar_series;

/* Sums the inverse series of a HEX8 about its centre, to an `order` from 1 to 32. Returns ISOPAR_ERROR_DEGENERATE if
 * det J vanishes at the centre, and ISOPAR_ERROR_OVERFLOW if the terms explode.
 * Memory: `nodes` holds 8 * 3 values and `point` 3; `out` has room for its struct. */
int32_t isopar_hex_inverse_series(const double *nodes, const double *point, int32_t order, struct isopar_series *out);

/* ============================================ 14. Refining tetrahedra ============================================= */

#define ISOPAR_LABELLED_EDGE 1               /* Scheme: split along the diagonal from the middle of edge 0-2 to that of edge 1-3. */
#define ISOPAR_SHORT_EDGE 2                  /* Scheme: split along the shortest diagonal. A tie goes to the labelled one. */

/* The size of a refined mesh. */
typedef struct isopar_refinement {
  /* The old nodes, which keep their numbers, and one for each edge. */
  int64_t node_count;
  /* Eight for each old element: those of element i are 8i to 8i + 7. */
  int64_t element_count;
  /* How many old elements were skipped or had bad input. Their children get a node number one past the last. */
  int64_t left_out;
  /* Set to zero. */
  int64_t reserved[5];
} isopar_refinement;

/* Gives the bytes of scratch space that refining a mesh needs. It may have any alignment and contents.
 * Memory: `mesh` describes live arrays, and `bytes` has room for one value. */
int32_t isopar_refine_workspace(const struct isopar_mesh *mesh, size_t *bytes);

/* Counts the nodes and elements that isopar_refine_mesh will make of a mesh of TET4.
 * Memory: `mesh` describes live arrays, `workspace` has room for `bytes` bytes, and `out` for its struct. */
int32_t isopar_refine_size(const struct isopar_mesh *mesh, void *workspace, size_t bytes,
    struct isopar_refinement *out);

/* Splits each element of a mesh of TET4 into eight, conforming, with each midpoint made once. The new nodes are
 * interleaved doubles; the new node numbers are packed, with the mesh's own index type and base. Before it writes to
 * either array it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, or ISOPAR_ERROR_OVERFLOW if node numbers would not fit
 * their type or 32 unsigned bits.
 * Memory: `mesh` describes live arrays; `workspace` has room for `bytes` bytes, `coords` for `node_capacity` nodes,
 * `connectivity` for `element_capacity` elements, and `out` for its struct. */
int32_t isopar_refine_mesh(const struct isopar_mesh *mesh, int32_t scheme, void *workspace, size_t bytes,
    int64_t node_capacity, double *coords, int64_t element_capacity, void *connectivity, struct isopar_refinement *out);

/* Splits a TET4 into eight, each with the parent's orientation, by ISOPAR_LABELLED_EDGE or ISOPAR_SHORT_EDGE.
 * Memory: `nodes` holds 4 * 3 values, and `children` has room for 8 * 4 * 3. */
int32_t isopar_tet_refine(const double *nodes, int32_t scheme, double *children);

/* A measure over all the tetrahedra of one level of refinement. */
typedef struct isopar_level {
  /* The least. */
  double least;
  /* The mean. */
  double mean;
  /* The greatest. */
  double greatest;
  /* Set to zero. */
  int64_t reserved[3];
} isopar_level;

/* Fills `levels[k]`, for k from 0 to `depth`, with the statistics of an ISOPAR_MEASURE_ after k refinements of a
 * TET4. It stores no level. `depth` is at most 10.
 * Memory: `nodes` holds 4 * 3 values, and `levels` has room for `depth` + 1 structs. */
int32_t isopar_tet_refinement_levels(const double *nodes, int32_t scheme, int32_t measure, int32_t depth,
    struct isopar_level *levels);

/* ============================================ 15. The classical tests ============================================= */

/* Sets `answer` to 1 if the sides of a plane element form a simple closed curve, and to 0 if not.
 * Memory: `nodes` holds one element, and `answer` has room for one value. */
int32_t isopar_boundary_is_simple(int32_t kind, const double *nodes, int32_t *answer);

/* Sets `answer` to 1 if a plane element is valid and its boundary simple, which makes its map a bijection, and to 0
 * if not.
 * Memory: `nodes` holds one element, `options` may be null, and `answer` has room for one value. */
int32_t isopar_is_proved_bijective(int32_t kind, const double *nodes, const struct isopar_options *options,
    int32_t *answer);

/* The box products (six times the volumes) of a hexahedron's subtetrahedra, each with its exact sign. None of the
 * three tests proves the hexahedron valid. */
typedef struct isopar_subtetrahedra {
  /* At each corner: 8 det J there. */
  double corners[8];
  /* Two for each edge, in the order of Zhang's list (12). */
  double edges[24];
  /* The corner test: 1 proves det J > 0 at the corners only, and 0 that the element is not valid. */
  int32_t corners_positive;
  /* The 24-subtetrahedra test, which proves nothing about det J either way. */
  int32_t all_24_positive;
  /* The 32-subtetrahedra test: 1 proves det J > 0 on the 12 edges only, and 0 nothing. */
  int32_t all_32_positive;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_subtetrahedra;

/* Gives the subtetrahedra of a HEX8 and the outcome of Zhang's tests.
 * Memory: `nodes` holds 8 * 3 values, and `out` has room for its struct. */
int32_t isopar_hex_subtetrahedra(const double *nodes, struct isopar_subtetrahedra *out);

/* Gives bound (7) for a QUAD4: det J stays positive if each mid-side node moves by less than `bound`, in y on the
 * bottom and top sides and in x on the others. Returns ISOPAR_ERROR_HYPOTHESES unless the element is convex and
 * anticlockwise with x1 < x2, x4 < x3, y1 < y4 and y2 < y3.
 * Memory: `nodes` holds 4 * 2 values, and `bound` has room for one. */
int32_t isopar_quad_perturbation_bound(const double *nodes, double *bound);

/* The semirectangle test (4). */
typedef struct isopar_semirectangle {
  /* The greatest f(r) g(s). */
  double greatest_product;
  /* 1 if that is under 1, which for a semirectangle is the same as det J > 0. */
  int32_t passes;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_semirectangle;

/* Runs the semirectangle test on a QUAD8, with its first node as the origin, or returns ISOPAR_ERROR_HYPOTHESES if
 * it is no semirectangle.
 * Memory: `nodes` holds 8 * 2 values, and `out` has room for its struct. */
int32_t isopar_quad_semirectangle(const double *nodes, struct isopar_semirectangle *out);

/* Assumptions A1 to A3, each 1 or 0. Without A1 the other fields are not defined, and are 0. */
typedef struct isopar_assumptions {
  /* m of (8), or 0 if the left and right sides bend opposite ways. */
  double side_curvature;
  /* M of (9). It is infinite if the element's width falls to zero. */
  double across_curvature;
  /* The bottom and top sides are graphs of parabolas over x, and the others over y. */
  int32_t a1;
  /* M < m: the paper's sufficient test for A2. */
  int32_t a2;
  /* The two maps that rule straight lines between opposite sides are bijections. */
  int32_t a3;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_assumptions;

/* Tests assumptions A1 to A3 on a QUAD8.
 * Memory: `nodes` holds 8 * 2 values, and `out` has room for its struct. */
int32_t isopar_quad_assumptions(const double *nodes, struct isopar_assumptions *out);

/* The no-overspill bounds (12) of Theorem 5, for x and then y. */
typedef struct isopar_overspill {
  /* How far the mid-side nodes are displaced. */
  double perturbation[2];
  /* How far they may be. A limit is infinite if the two sides that it depends on are parallel to an axis. */
  double limit[2];
  /* 1 if both perturbations are within their limits. */
  int32_t passes;
  /* Set to zero. */
  int32_t reserved[5];
} isopar_overspill;

/* Gives the no-overspill bounds of a QUAD8. Returns ISOPAR_ERROR_HYPOTHESES unless A1, A3 and the boundary
 * hypothesis hold, with the right side to the right of the left and the top above the bottom.
 * Memory: `nodes` holds 8 * 2 values, and `out` has room for its struct. */
int32_t isopar_quad_overspill(const double *nodes, struct isopar_overspill *out);

/* ================================================= 16. Fortran 77 ================================================= */

/* These are subroutines for Fortran that need no interface. Each has a twin for 8-byte integers, whose name ends in
 * _64. Elements and nodes count from 1. Those that start with ISOPAR_MESH_ take a mesh as twelve arguments: the
 * settings LAYOUT and REALS, which the ISOPAR_AT_ constants index; the coordinates X, Y, Z; a displacement U, V, W;
 * the node NUMBERS, OFFSETS and KINDS; and WORK. Any array that the settings do not call for may be anything. Test
 * STATUS .NE. 0, never its sign: ISOPAR_ERROR_INTEGER_WIDTH is written as four bytes, so in an 8-byte STATUS it can
 * arrive positive. */

#define ISOPAR_LAYOUT_LENGTH 32              /* LAYOUT: its length. Zero it first. */
#define ISOPAR_AT_DIMENSION 1                /* LAYOUT: how many coordinates of a node are read: 2 or 3. */
#define ISOPAR_AT_NODE_COUNT 2               /* LAYOUT: how many nodes there are. */
#define ISOPAR_AT_ELEMENT_COUNT 3            /* LAYOUT: how many elements there are. */
#define ISOPAR_AT_KIND 4                     /* LAYOUT: the kind of every element, or 0 to read KINDS. */
#define ISOPAR_AT_COORD_TYPE 5               /* LAYOUT: ISOPAR_FLOAT32 if X, Y, Z, U, V and W are REAL. */
#define ISOPAR_AT_NODE_STRIDE 6              /* LAYOUT: the values from one node to the next, if they are not packed. */
#define ISOPAR_AT_SEPARATE_AXES 7            /* LAYOUT: 1 to read Y, Z, V and W. If 0, X and U have all the axes. */
#define ISOPAR_AT_CONNECTIVITY_LENGTH 8      /* LAYOUT: the length of NUMBERS, or 0 if nodes are stored by element. */
#define ISOPAR_AT_ELEMENT_STRIDE 9           /* LAYOUT: the entries from one element to the next, if they are not packed. */
#define ISOPAR_AT_HAS_OFFSETS 10             /* LAYOUT: 1 to read OFFSETS. */
#define ISOPAR_AT_OFFSET_BASE 11             /* LAYOUT: the offset of the first entry: 0, as for ipkon, or 1. */
#define ISOPAR_AT_NUMBERS_FROM_ZERO 12       /* LAYOUT: 1 if node numbers start at 0. */
#define ISOPAR_AT_NODE_ORDER 13              /* LAYOUT: an ISOPAR_ORDER_ constant. */
#define ISOPAR_AT_DISPLACEMENT_STRIDE 14     /* LAYOUT: as the node stride, for U, V and W. */
#define ISOPAR_AT_REDUCE_COLLAPSED 15        /* LAYOUT: as in isopar_mesh. */
#define ISOPAR_AT_CHECK_SHELLS 16            /* LAYOUT: as in isopar_mesh. */
#define ISOPAR_AT_NODE_TABLE_LENGTH 17       /* LAYOUT: the length of a node table that follows entry ISOPAR_LAYOUT_LENGTH. */
#define ISOPAR_AT_WORK_LENGTH 18             /* LAYOUT: the length of WORK, which kinds above order 2 need. */
#define ISOPAR_AT_BUDGET 19                  /* LAYOUT: as in isopar_options. */
#define ISOPAR_AT_FIRST_ELEMENT 20           /* LAYOUT: the first element to check, step or measure, if not 1. */
#define ISOPAR_AT_LAST_ELEMENT 21            /* LAYOUT: the last of those, if not the mesh's. */

#define ISOPAR_REALS_LENGTH 8                /* REALS: its length. Zero it first. */
#define ISOPAR_AT_ZERO_BAND 1                /* REALS: as in isopar_options. */
#define ISOPAR_AT_TOLERANCE 2                /* REALS: as in isopar_options. */
#define ISOPAR_AT_INSIDE_TOLERANCE 3         /* REALS: as in isopar_options. */
#define ISOPAR_AT_STEP_TOLERANCE 4           /* REALS: as in isopar_options. */
#define ISOPAR_AT_DISPLACEMENT_SCALE 5       /* REALS: the factor of U, V and W. If 0, they are not read. */

/* CALL ISOPAR_CHECK_MESH(KIND, NODE_COUNT, NODE_STRIDE, COORDS, ELEMENT_COUNT, CONNECTIVITY, ZERO_BAND, VERDICTS,
 * COUNTS, FIRST_BAD, STATUS). Checks a mesh of one kind to order 2, whose nodes are COORDS(NODE_STRIDE, NODE_COUNT)
 * and whose CONNECTIVITY is packed. The results are those of ISOPAR_MESH_CHECK. */
void isopar_check_mesh_(const int32_t *kind, const int32_t *node_count, const int32_t *node_stride,
    const double *coords, const int32_t *element_count, const int32_t *connectivity, const double *zero_band,
    int32_t *verdicts, int32_t *counts, int32_t *first_bad, int32_t *status);
void isopar_check_mesh_64_(const int64_t *kind, const int64_t *node_count, const int64_t *node_stride,
    const double *coords, const int64_t *element_count, const int64_t *connectivity, const double *zero_band,
    int64_t *verdicts, int64_t *counts, int64_t *first_bad, int64_t *status);

/* CALL ISOPAR_MESH_CHECK(...the mesh, VERDICTS, COUNTS, FIRST_BAD, STATUS). As isopar_check_mesh. COUNTS(V) gets the
 * number of elements with verdict V, from 1 to 7, and FIRST_BAD is 0 if none is bad. */
void isopar_mesh_check_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, int32_t *verdicts, int32_t *counts, int32_t *first_bad, int32_t *status);
void isopar_mesh_check_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, int64_t *verdicts, int64_t *counts, int64_t *first_bad, int64_t *status);

/* CALL ISOPAR_MESH_SAFE_STEP(...the mesh, MOTION, MOTION_STRIDE, STEP, RESULTS, STATUS). As isopar_safe_step_mesh,
 * for MOTION(MOTION_STRIDE, *). RESULTS gets the limiting element or 0, how many are not valid at the start, the
 * first of those or 0, and `converged`. */
void isopar_mesh_safe_step_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const double *motion, const int32_t *motion_stride, double *step, int32_t *results, int32_t *status);
void isopar_mesh_safe_step_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const double *motion, const int64_t *motion_stride, double *step, int64_t *results, int64_t *status);

/* CALL ISOPAR_MESH_MEASURE(...the mesh, MEASURE, VALUES, STATUSES, STATUS). As isopar_measure_mesh. */
void isopar_mesh_measure_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *measure, double *values, int32_t *statuses, int32_t *status);
void isopar_mesh_measure_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *measure, double *values, int64_t *statuses, int64_t *status);

/* CALL ISOPAR_MESH_FIND_ORDER(...the mesh, ELEMENT, ORDER, STATUS). As isopar_find_order. */
void isopar_mesh_find_order_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *element, int32_t *order, int32_t *status);
void isopar_mesh_find_order_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *element, int64_t *order, int64_t *status);

/* CALL ISOPAR_MESH_ELEMENT(...the mesh, ELEMENT, KIND, NODES, STATUS). As isopar_mesh_element. */
void isopar_mesh_element_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *element, int32_t *kind, int32_t *nodes, int32_t *status);
void isopar_mesh_element_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *element, int64_t *kind, int64_t *nodes, int64_t *status);

/* CALL ISOPAR_MESH_REFINE_SIZE(...the mesh, SCRATCH, SIZES, STATUS). As isopar_refine_size, in SCRATCH(12 *
 * elements). SIZES gets the three counts of isopar_refinement. */
void isopar_mesh_refine_size_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *scratch, int32_t *sizes, int32_t *status);
void isopar_mesh_refine_size_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, double *scratch, int64_t *sizes, int64_t *status);

/* CALL ISOPAR_MESH_REFINE(...the mesh, SCHEME, SCRATCH, SIZES, COORDS, CONNECTIVITY, STATUS). As isopar_refine_mesh,
 * into COORDS(3, SIZES(1)) and CONNECTIVITY(4, SIZES(2)). */
void isopar_mesh_refine_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *scheme, double *scratch, const int32_t *sizes, double *coords, int32_t *connectivity,
    int32_t *status);
void isopar_mesh_refine_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *scheme, double *scratch, const int64_t *sizes, double *coords, int64_t *connectivity,
    int64_t *status);

/* CALL ISOPAR_MESH_LOCATOR_SIZE(...the mesh, LENGTH, STATUS). Gives the length of the DOUBLE PRECISION array that a
 * locator needs. */
void isopar_mesh_locator_size_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, int32_t *length, int32_t *status);
void isopar_mesh_locator_size_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, int64_t *length, int64_t *status);

/* CALL ISOPAR_MESH_LOCATOR_BUILD(...the mesh, TREE, LENGTH, STATUS). As isopar_locator_build, in TREE(LENGTH). */
void isopar_mesh_locator_build_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *tree, const int32_t *length, int32_t *status);
void isopar_mesh_locator_build_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, double *tree, const int64_t *length, int64_t *status);

/* CALL ISOPAR_MESH_LOCATOR_REFIT(...the mesh, TREE, STATUS). As isopar_locator_refit. */
void isopar_mesh_locator_refit_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *tree, int32_t *status);
void isopar_mesh_locator_refit_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, double *tree, int64_t *status);

/* CALL ISOPAR_MESH_LOCATE(...the mesh, TREE, POINT_COUNT, POINTS, ELEMENTS, XI, STATUS). As isopar_locate. A point
 * in no element gets 0, an undecided one -1 and a bad one -2. */
void isopar_mesh_locate_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const double *tree, const int32_t *point_count, const double *points, int32_t *elements, double *xi,
    int32_t *status);
void isopar_mesh_locate_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const double *tree, const int64_t *point_count, const double *points, int64_t *elements, double *xi,
    int64_t *status);

/* CALL ISOPAR_MESH_LOCATE_WITH(...the mesh, HAS_IDS, IDS, TREE, POINT_COUNT, POINTS, ELEMENTS, XI, STATUS). As
 * ISOPAR_MESH_LOCATE, with the `element_ids` of isopar_mesh. IDS is read only if HAS_IDS is not 0. */
void isopar_mesh_locate_with_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *has_ids, const int32_t *ids, const double *tree, const int32_t *point_count,
    const double *points, int32_t *elements, double *xi, int32_t *status);
void isopar_mesh_locate_with_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const int64_t *has_ids, const int64_t *ids, const double *tree,
    const int64_t *point_count, const double *points, int64_t *elements, double *xi, int64_t *status);

/* CALL ISOPAR_MESH_RELOCATE(...the mesh, HAS_IDS, IDS, TREE, POINT_COUNT, POINTS, ELEMENTS, XI, STATUS). As
 * isopar_relocate, with the arguments of ISOPAR_MESH_LOCATE_WITH. */
void isopar_mesh_relocate_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *has_ids, const int32_t *ids, const double *tree, const int32_t *point_count,
    const double *points, int32_t *elements, double *xi, int32_t *status);
void isopar_mesh_relocate_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *has_ids, const int64_t *ids, const double *tree, const int64_t *point_count,
    const double *points, int64_t *elements, double *xi, int64_t *status);

/* CALL ISOPAR_MESH_LOCATE_IN_PART(...the mesh, HAS_IDS, IDS, TREE, POINT_COUNT, POINTS, ELEMENTS, XI, CLAIMS,
 * STATUS). As isopar_locate_in_part, with the arguments of ISOPAR_MESH_LOCATE_WITH. */
void isopar_mesh_locate_in_part_(const int32_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets,
    const int32_t *kinds, double *work, const int32_t *has_ids, const int32_t *ids, const double *tree,
    const int32_t *point_count, const double *points, int32_t *elements, double *xi, double *claims, int32_t *status);
void isopar_mesh_locate_in_part_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const int64_t *has_ids, const int64_t *ids, const double *tree,
    const int64_t *point_count, const double *points, int64_t *elements, double *xi, double *claims, int64_t *status);

/* CALL ISOPAR_MESH_ELEMENT_BOXES(...the mesh, BOXES, STATUS). As isopar_element_boxes, into BOXES(dimension, 2, *). */
void isopar_mesh_element_boxes_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *boxes, int32_t *status);
void isopar_mesh_element_boxes_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, double *boxes, int64_t *status);

/* CALL ISOPAR_MESH_LOCATE_ALL(...the mesh, HAS_IDS, IDS, TREE, POINT_COUNT, POINTS, CAPACITY, ROW_STARTS, ELEMENTS,
 * XI, STATUS). As isopar_locate_all, with ids as in ISOPAR_MESH_LOCATE_WITH. ROW_STARTS counts from 1, so the
 * capacity that it needs is ROW_STARTS(POINT_COUNT + 1) - 1. */
void isopar_mesh_locate_all_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *has_ids, const int32_t *ids, const double *tree, const int32_t *point_count,
    const double *points, const int32_t *capacity, int32_t *row_starts, int32_t *elements, double *xi, int32_t *status);
void isopar_mesh_locate_all_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *has_ids, const int64_t *ids, const double *tree, const int64_t *point_count,
    const double *points, const int64_t *capacity, int64_t *row_starts, int64_t *elements, double *xi, int64_t *status);

/* CALL ISOPAR_MESH_LOCATE_CLOSEST(...the mesh, TREE, POINT_COUNT, POINTS, MAX_DISTANCE, ELEMENTS, XI, DISTANCES,
 * CONVERGED, STATUS). As isopar_locate_closest, with elements as in ISOPAR_MESH_LOCATE. XI has the mesh's dimension. */
void isopar_mesh_locate_closest_(const int32_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets,
    const int32_t *kinds, double *work, const double *tree, const int32_t *point_count, const double *points,
    const double *max_distance, int32_t *elements, double *xi, double *distances, int32_t *converged, int32_t *status);
void isopar_mesh_locate_closest_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const double *tree, const int64_t *point_count, const double *points,
    const double *max_distance, int64_t *elements, double *xi, double *distances, int64_t *converged, int64_t *status);

/* CALL ISOPAR_MESH_LOCATE_CLOSEST_WITH(...the mesh, HAS_IDS, IDS, TREE, POINT_COUNT, POINTS, MAX_DISTANCE, ELEMENTS,
 * XI, DISTANCES, CONVERGED, STATUS). As ISOPAR_MESH_LOCATE_CLOSEST, with ids as in ISOPAR_MESH_LOCATE_WITH. */
void isopar_mesh_locate_closest_with_(const int32_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets,
    const int32_t *kinds, double *work, const int32_t *has_ids, const int32_t *ids, const double *tree,
    const int32_t *point_count, const double *points, const double *max_distance, int32_t *elements, double *xi,
    double *distances, int32_t *converged, int32_t *status);
void isopar_mesh_locate_closest_with_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const int64_t *has_ids, const int64_t *ids, const double *tree,
    const int64_t *point_count, const double *points, const double *max_distance, int64_t *elements, double *xi,
    double *distances, int64_t *converged, int64_t *status);

/* CALL ISOPAR_VERSION(MAJOR, MINOR, PATCH, STATUS). As isopar_version. */
void isopar_version_(int32_t *major, int32_t *minor, int32_t *patch, int32_t *status);
void isopar_version_64_(int64_t *major, int64_t *minor, int64_t *patch, int64_t *status);

/* CALL ISOPAR_CHECK(KIND, NODES, ZERO_BAND, VERDICT, XI, DET_J, STATUS). As isopar_check. XI has room for 3 values. */
void isopar_check_(const int32_t *kind, const double *nodes, const double *zero_band, int32_t *verdict, double *xi,
    double *det_j, int32_t *status);
void isopar_check_64_(const int64_t *kind, const double *nodes, const double *zero_band, int64_t *verdict, double *xi,
    double *det_j, int64_t *status);

/* CALL ISOPAR_DET_BOUNDS(KIND, NODES, TOLERANCE, BOUNDS, XI, STATUS). As isopar_det_bounds. BOUNDS gets min_lower,
 * min_upper, max_lower and max_upper. XI has room for 3 values. */
void isopar_det_bounds_(const int32_t *kind, const double *nodes, const double *tolerance, double *bounds, double *xi,
    int32_t *status);
void isopar_det_bounds_64_(const int64_t *kind, const double *nodes, const double *tolerance, double *bounds,
    double *xi, int64_t *status);

/* CALL ISOPAR_SAFE_STEP(KIND, NODES, MOTION, STEP, STATUS). As isopar_safe_step. */
void isopar_safe_step_(const int32_t *kind, const double *nodes, const double *motion, double *step, int32_t *status);
void isopar_safe_step_64_(const int64_t *kind, const double *nodes, const double *motion, double *step,
    int64_t *status);

/* CALL ISOPAR_INVERT(KIND, NODES, POINT, PLACE, XI, STATUS). As isopar_invert. XI has room for 3 values. */
void isopar_invert_(const int32_t *kind, const double *nodes, const double *point, int32_t *place, double *xi,
    int32_t *status);
void isopar_invert_64_(const int64_t *kind, const double *nodes, const double *point, int64_t *place, double *xi,
    int64_t *status);

/* CALL ISOPAR_MAP(KIND, NODES, XI, POINT, STATUS). As isopar_map, for any order. */
void isopar_map_(const int32_t *kind, const double *nodes, const double *xi, double *point, int32_t *status);
void isopar_map_64_(const int64_t *kind, const double *nodes, const double *xi, double *point, int64_t *status);

/* CALL ISOPAR_SHAPE_FUNCTIONS(KIND, XI, VALUES, GRADIENTS, STATUS). As isopar_shape_functions, for any order. */
void isopar_shape_functions_(const int32_t *kind, const double *xi, double *values, double *gradients, int32_t *status);
void isopar_shape_functions_64_(const int64_t *kind, const double *xi, double *values, double *gradients,
    int64_t *status);

/* CALL ISOPAR_MEASURE(KIND, NODES, MEASURE, VALUE, STATUS). As isopar_measure. */
void isopar_measure_(const int32_t *kind, const double *nodes, const int32_t *measure, double *value, int32_t *status);
void isopar_measure_64_(const int64_t *kind, const double *nodes, const int64_t *measure, double *value,
    int64_t *status);

/* CALL ISOPAR_TET_REFINE(NODES, SCHEME, CHILDREN, STATUS). As isopar_tet_refine. */
void isopar_tet_refine_(const double *nodes, const int32_t *scheme, double *children, int32_t *status);
void isopar_tet_refine_64_(const double *nodes, const int64_t *scheme, double *children, int64_t *status);

/* CALL ISOPAR_LAGRANGE_KIND(LINEAR_KIND, ORDER, SPACING, KIND, WORK_LENGTH, STATUS). As isopar_lagrange_kind.
 * WORK_LENGTH gets the length of the array WORK that a mesh of that kind needs. */
void isopar_lagrange_kind_(const int32_t *linear_kind, const int32_t *order, const int32_t *spacing, int32_t *kind,
    int32_t *work_length, int32_t *status);
void isopar_lagrange_kind_64_(const int64_t *linear_kind, const int64_t *order, const int64_t *spacing, int64_t *kind,
    int64_t *work_length, int64_t *status);

/* CALL ISOPAR_MENDING_PERMUTATION(KIND, ORDER, PERMUTATION, STATUS). As isopar_mending_permutation, but from 1. */
void isopar_mending_permutation_(const int32_t *kind, const int32_t *order, int32_t *permutation, int32_t *status);
void isopar_mending_permutation_64_(const int64_t *kind, const int64_t *order, int64_t *permutation, int64_t *status);

/* CALL ISOPAR_SIDES(KIND, CORNERS, STATUS). As isopar_sides, into CORNERS(4, 6), but from 1 and with 0 for none. */
void isopar_sides_(const int32_t *kind, int32_t *corners, int32_t *status);
void isopar_sides_64_(const int64_t *kind, int64_t *corners, int64_t *status);

/* CALL ISOPAR_MESH_JOINS_SIZE(...the mesh, LENGTH, STATUS). Gives the length of the DOUBLE PRECISION array that the
 * next two need. */
void isopar_mesh_joins_size_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, int32_t *length, int32_t *status);
void isopar_mesh_joins_size_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, int64_t *length, int64_t *status);

/* CALL ISOPAR_MESH_FIND_JOINS(...the mesh, SCRATCH, LENGTH, CAPACITY, JOINS, POINTS, COUNTS, STATUS). As
 * isopar_find_joins, in SCRATCH(LENGTH). Each column of JOINS(9, CAPACITY) gets the finding, three elements, four
 * corners and the node, with 0 for none; POINTS(3, CAPACITY) the point; and COUNTS the seven of isopar_join_counts. */
void isopar_mesh_find_joins_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *scratch, const int32_t *length, const int32_t *capacity, int32_t *joins, double *points,
    int32_t *counts, int32_t *status);
void isopar_mesh_find_joins_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, double *scratch, const int64_t *length, const int64_t *capacity, int64_t *joins, double *points,
    int64_t *counts, int64_t *status);

/* CALL ISOPAR_MESH_MATCH_FACES(...the mesh, SCRATCH, LENGTH, NEIGHBOURS, AGREE, STATUS). As isopar_match_faces, into
 * NEIGHBOURS(6, *) and AGREE(6, *). A free face gets 0. */
void isopar_mesh_match_faces_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, double *scratch, const int32_t *length, int32_t *neighbours, int32_t *agree, int32_t *status);
void isopar_mesh_match_faces_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, double *scratch, const int64_t *length, int64_t *neighbours, int64_t *agree,
    int64_t *status);

/* CALL ISOPAR_MESH_DESCRIBE(...the mesh, MESH, OPTIONS, STATUS). For C code that is handed a mesh of Fortran 77:
 * fills an isopar_mesh and an isopar_options, and reads no array but the settings. It leaves out WORK, and gives
 * only the length of a node table, whose integers may be wider than C's. */
void isopar_mesh_describe_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, void *mesh, void *options, int32_t *status);
void isopar_mesh_describe_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, void *mesh, void *options, int64_t *status);

/* CALL ISOPAR_MESH_UNTANGLE_SIZE(...the mesh, LENGTH, STATUS). Gives the length of the DOUBLE PRECISION array that
 * untangling needs. */
void isopar_mesh_untangle_size_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, int32_t *length, int32_t *status);
void isopar_mesh_untangle_size_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, int64_t *length, int64_t *status);

/* CALL ISOPAR_MESH_UNTANGLE(...the mesh, HAS_FREEDOM, FREEDOM, SCRATCH, LENGTH, MOTION, OUTCOMES, COUNTS,
 * GREATEST_MOVE, STATUS). As isopar_untangle, in SCRATCH(LENGTH). FREEDOM is read only if HAS_FREEDOM is not 0.
 * OUTCOMES gets those of isopar_untangle_outcomes, and COUNTS the first six counts of isopar_untangling. */
void isopar_mesh_untangle_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *has_freedom, const int32_t *freedom, double *scratch, const int32_t *length,
    double *motion, int32_t *outcomes, int32_t *counts, double *greatest_move, int32_t *status);
void isopar_mesh_untangle_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *has_freedom, const int64_t *freedom, double *scratch, const int64_t *length,
    double *motion, int64_t *outcomes, int64_t *counts, double *greatest_move, int64_t *status);

/* CALL ISOPAR_MESH_UNTANGLE_WITH(...the mesh, HAS_FREEDOM, FREEDOM, HAS_REGIONS, REGIONS, MAX_EVALUATIONS,
 * HAS_PROGRESS, PROGRESS, SCRATCH, LENGTH, MOTION, OUTCOMES, COUNTS, GREATEST_MOVE, STATUS). As
 * ISOPAR_MESH_UNTANGLE, with what isopar_mesh and isopar_options add to that. REGIONS is read only if HAS_REGIONS is
 * not 0. If HAS_PROGRESS is not 0, PROGRESS is an EXTERNAL SUBROUTINE (EVALUATIONS, BAD, HALT) that may set HALT to
 * 1. Both EVALUATIONS are DOUBLE PRECISION. COUNTS gets two more: `degenerate` and `stopped`. */
void isopar_mesh_untangle_with_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *has_freedom, const int32_t *freedom, const int32_t *has_regions,
    const int32_t *regions, const double *max_evaluations, const int32_t *has_progress, const void *progress,
    double *scratch, const int32_t *length, double *motion, int32_t *outcomes, int32_t *counts, double *greatest_move,
    int32_t *status);
void isopar_mesh_untangle_with_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const int64_t *has_freedom, const int64_t *freedom, const int64_t *has_regions,
    const int64_t *regions, const double *max_evaluations, const int64_t *has_progress, const void *progress,
    double *scratch, const int64_t *length, double *motion, int64_t *outcomes, int64_t *counts, double *greatest_move,
    int64_t *status);

/* CALL ISOPAR_MESH_INTERPOLATE(...the mesh, POINT_COUNT, ELEMENTS, XI, COMPONENTS, FIELD, VALUES, STATUS). As
 * isopar_interpolate, for FIELD(COMPONENTS, *) at points as ISOPAR_MESH_LOCATE gave them. */
void isopar_mesh_interpolate_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *point_count, const int32_t *elements, const double *xi, const int32_t *components,
    const double *field, double *values, int32_t *status);
void isopar_mesh_interpolate_64_(const int64_t *layout, const double *reals, const void *x, const void *y,
    const void *z, const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets,
    const int64_t *kinds, double *work, const int64_t *point_count, const int64_t *elements, const double *xi,
    const int64_t *components, const double *field, double *values, int64_t *status);

/* CALL ISOPAR_MESH_SAMPLE(...the mesh, SPACE, SPACE_NUMBERS, SPACE_OFFSETS, SPACE_KINDS, FIELD, COMPONENTS,
 * FIELD_TYPE, NODE_STRIDE, COMPONENT_STRIDE, POINT_COUNT, ELEMENTS, XI, VALUES, HAS_GRADIENTS, GRADIENTS, STATUS).
 * As isopar_sample, into VALUES(COMPONENTS, *), and if HAS_GRADIENTS is not 0 into GRADIENTS(dimension, COMPONENTS,
 * *). The four arguments that start with SPACE describe the field's nodes, as LAYOUT, NUMBERS, OFFSETS and KINDS do
 * the mesh's: for the mesh's own nodes, pass those again. The next five are as in isopar_field. */
void isopar_mesh_sample_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *space, const int32_t *space_numbers, const int32_t *space_offsets,
    const int32_t *space_kinds, const void *field, const int32_t *components, const int32_t *field_type,
    const int32_t *node_stride, const int32_t *component_stride, const int32_t *point_count, const int32_t *elements,
    const double *xi, double *values, const int32_t *has_gradients, double *gradients, int32_t *status);
void isopar_mesh_sample_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *space, const int64_t *space_numbers, const int64_t *space_offsets,
    const int64_t *space_kinds, const void *field, const int64_t *components, const int64_t *field_type,
    const int64_t *node_stride, const int64_t *component_stride, const int64_t *point_count, const int64_t *elements,
    const double *xi, double *values, const int64_t *has_gradients, double *gradients, int64_t *status);

/* CALL ISOPAR_MESH_DEPOSIT(...the mesh, SPACE, SPACE_NUMBERS, SPACE_OFFSETS, SPACE_KINDS, FIELD, COMPONENTS,
 * FIELD_TYPE, NODE_STRIDE, COMPONENT_STRIDE, POINT_COUNT, ELEMENTS, XI, VALUES, STATUS). As isopar_deposit, with the
 * arguments of ISOPAR_MESH_SAMPLE. */
void isopar_mesh_deposit_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *space, const int32_t *space_numbers, const int32_t *space_offsets,
    const int32_t *space_kinds, void *field, const int32_t *components, const int32_t *field_type,
    const int32_t *node_stride, const int32_t *component_stride, const int32_t *point_count, const int32_t *elements,
    const double *xi, const double *values, int32_t *status);
void isopar_mesh_deposit_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *space, const int64_t *space_numbers, const int64_t *space_offsets,
    const int64_t *space_kinds, void *field, const int64_t *components, const int64_t *field_type,
    const int64_t *node_stride, const int64_t *component_stride, const int64_t *point_count, const int64_t *elements,
    const double *xi, const double *values, int64_t *status);

/* CALL ISOPAR_MESH_WEIGHTS(...the mesh, SPACE, SPACE_NUMBERS, SPACE_OFFSETS, SPACE_KINDS, POINT_COUNT, ELEMENTS, XI,
 * CAPACITY, ROW_STARTS, NODES, WEIGHTS, STATUS). As isopar_weights, with the space of ISOPAR_MESH_SAMPLE. ROW_STARTS
 * and NODES count from 1, so the capacity that it needs is ROW_STARTS(POINT_COUNT + 1) - 1. */
void isopar_mesh_weights_(const int32_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int32_t *numbers, const int32_t *offsets, const int32_t *kinds,
    double *work, const int32_t *space, const int32_t *space_numbers, const int32_t *space_offsets,
    const int32_t *space_kinds, const int32_t *point_count, const int32_t *elements, const double *xi,
    const int32_t *capacity, int32_t *row_starts, int32_t *nodes, double *weights, int32_t *status);
void isopar_mesh_weights_64_(const int64_t *layout, const double *reals, const void *x, const void *y, const void *z,
    const void *u, const void *v, const void *w, const int64_t *numbers, const int64_t *offsets, const int64_t *kinds,
    double *work, const int64_t *space, const int64_t *space_numbers, const int64_t *space_offsets,
    const int64_t *space_kinds, const int64_t *point_count, const int64_t *elements, const double *xi,
    const int64_t *capacity, int64_t *row_starts, int64_t *nodes, double *weights, int64_t *status);

#ifdef __cplusplus
}
#endif

#endif
