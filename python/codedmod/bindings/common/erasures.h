// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>
#include <codedmod/multilevel.h>

#include <string>

/** Python names the modes, for blocks and arrays alike. */
inline cm_erasure_mode erasure_mode_named(const std::string &name)
{
    if (name == "none")
        return CM_ERASURES_NONE;
    if (name == "threshold")
        return CM_ERASURES_THRESHOLD;
    if (name == "retries")
        return CM_ERASURES_RETRIES;
    throw cm::parameter_error("erasures", "erasures must be none, threshold or retries");
}
