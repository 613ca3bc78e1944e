/* The companion for MPI. It is one unit, so that only the header's names are seen outside it, and each part uses only
 * those above it. All geometry is the library's: this only finds out whom to ask, and carries questions and answers.
 *
 * A rank that fails must still take part in every collective call until the others know. So most functions take the
 * status so far, do nothing of their own if it is an error, and return the next. Only a status that the ranks have
 * agreed on may end a call early. */

#include "isopar_mpi.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "memory.c"
#include "team.c"
#include "route.c"
#include "boxes.c"
#include "directory.c"
#include "mesh.c"
#include "points.c"
#include "locate.c"
#include "fields.c"

#define INTEGER int32_t
#define NAMED(name) name##_
#include "fortran77.c"
#undef INTEGER
#undef NAMED

#define INTEGER int64_t
#define NAMED(name) name##_64_
#include "fortran77.c"
