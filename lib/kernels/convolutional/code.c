// SPDX-License-Identifier: GPL-3.0-or-later
#include "convolutional/code.h"

#include "core/error.h"

#include <string.h>

enum { X = CM_KEEP_X, Y = CM_KEEP_Y, XY = X | Y };

static const cm_puncturing PUNCTURINGS[] = {
    {"1/2", 1, {XY}, 48},
    {"2/3", 2, {XY, Y}, 64},
    {"3/4", 3, {XY, Y, X}, 84},
    {"5/6", 5, {XY, Y, X, Y, X}, 120},
    {"7/8", 7, {XY, Y, Y, Y, X, Y, X}, 168},
};

cm_status cm_puncturing_find(const char *code_rate, const cm_puncturing **puncturing,
                             cm_error *error)
{
    for (size_t i = 0; i < sizeof PUNCTURINGS / sizeof *PUNCTURINGS; i++) {
        if (strcmp(code_rate, PUNCTURINGS[i].code_rate) == 0) {
            *puncturing = &PUNCTURINGS[i];
            return CM_OK;
        }
    }
    return CM_REFUSE(error, "code_rate", "code_rate must be 1/2, 2/3, 3/4, 5/6 or 7/8");
}
