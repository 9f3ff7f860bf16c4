// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** Writes the message into `error`, which may be NULL. */
__attribute__((format(printf, 2, 3))) void cm_error_set(cm_error *error, const char *format, ...);

/** For `return CM_INVALID(error, "length must be 1 to %d", limit);`. */
#define CM_INVALID(error, ...) (cm_error_set(error, __VA_ARGS__), CM_EINVAL)

static inline cm_status cm_out_of_memory(cm_error *error)
{
    cm_error_set(error, "out of memory");
    return CM_ENOMEM;
}
