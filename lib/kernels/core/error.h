// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** Fills in `error`, which may be NULL. `parameter` is empty if none is to blame. */
__attribute__((format(printf, 3, 4))) void cm_error_set(cm_error *error, const char *parameter,
                                                        const char *format, ...);

/** For a caller that knows the refused value by another name. */
void cm_error_blame(cm_error *error, const char *parameter);

/** For `return CM_REFUSE(error, "length", "length must be 1 to %d", limit);`. */
#define CM_REFUSE(error, parameter, ...) (cm_error_set(error, parameter, __VA_ARGS__), CM_EINVAL)

static inline cm_status cm_out_of_memory(cm_error *error)
{
    cm_error_set(error, "", "out of memory");
    return CM_ENOMEM;
}
