// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_settings.h>

#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

isdbt_settings::isdbt_settings(int mode, const std::string &guard, bool partial,
                               const std::string &layers)
{
    cm_error error{};
    cm::check(cm_isdbt_settings_parse(unsigned(mode), guard.c_str(), partial, layers.c_str(),
                                      &settings_, &error),
              error);
}

std::string isdbt_settings::guard() const
{
    const char *name = cm_isdbt_guard_name(settings_.guard_divisor);
    return name ? name : "";
}

std::string isdbt_settings::layers() const
{
    std::string text;
    for (unsigned i = 0; i < settings_.layer_count; i++) {
        const cm_isdbt_layer &layer = settings_.layers[i];
        text += (i ? " " : "") + std::to_string(layer.segments) + "," +
                cm_isdbt_modulation_name(layer.modulation) + "," +
                cm_isdbt_code_rate_name(layer.code_rate) + "," + std::to_string(layer.interleaving);
    }
    return text;
}

} // namespace gr::codedmod
