// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void cm_error_blame(cm_error *error, const char *parameter)
{
    if (error)
        snprintf(error->parameter, sizeof error->parameter, "%s", parameter);
}

void cm_error_set(cm_error *error, const char *parameter, const char *format, ...)
{
    if (!error)
        return;
    cm_error_blame(error, parameter);
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
