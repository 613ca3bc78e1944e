/* Assertions that count their failures. */
#ifndef CHECK_H
#define CHECK_H

#include "isopar.h"

#include <stdio.h>

static int failures;

#define CHECK(condition) ((condition) ? (void)0 : (void)(failures++, printf("%s:%d: %s\n", __FILE__, __LINE__, #condition)))
#define OK(call) CHECK((call) == ISOPAR_OK)
#define NEAR(found, expected, tolerance) CHECK((found) - (expected) <= (tolerance) && (expected) - (found) <= (tolerance))

#endif
