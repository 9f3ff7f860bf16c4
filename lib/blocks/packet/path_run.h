// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>
#include <codedmod/path_code.h>

#include <optional>
#include <string>

namespace gr::codedmod
{

inline const char *constellation_or_usual(const std::optional<std::string> &name, bool coded)
{
    const char *const usual = coded ? "32cross" : "16qam";
    return name ? name->c_str() : usual;
}

/** The points in a run, for a `config` that a kernel has accepted. */
inline int checked_run_points(const cm_path_config &config, int run_bytes)
{
    if (run_bytes < 1 || run_bytes > CM_PATH_MAX_RUN_BYTES)
        throw cm::parameter_error("run_bytes", "run_bytes must be 1 to " +
                                                   std::to_string(CM_PATH_MAX_RUN_BYTES));
    return static_cast<int>(cm_path_run_points(&config, run_bytes));
}

} // namespace gr::codedmod
