// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>
#include <gnuradio/codedmod/api.h>

#include <optional>
#include <string>
#include <vector>

namespace gr::codedmod
{

/** Checked settings of an ISDB-T signal. The defaults are the usual ones in Japan. */
class CODEDMOD_API isdbt_settings
{
public:
    /**
     * Takes what cm_isdbt_settings_parse() does, and throws std::invalid_argument otherwise. The
     * usual layers are "1,qpsk,2/3,4 12,64qam,3/4,2" in mode 3, and interleave as long in the
     * others.
     */
    explicit isdbt_settings(int mode = 3, const std::string &guard = "1/8", bool partial = true,
                            const std::optional<std::string> &layers = {});
    explicit isdbt_settings(const cm_isdbt_settings &settings) : settings_(settings) {}

    int mode() const { return static_cast<int>(settings_.mode); }
    std::string guard() const;
    bool partial() const { return settings_.partial; }
    std::string layers() const;

    const cm_isdbt_settings &get() const { return settings_; }
    cm_isdbt_shape shape() const { return cm_isdbt_shape_of(&settings_, false); }

private:
    cm_isdbt_settings settings_{};
};

} // namespace gr::codedmod
