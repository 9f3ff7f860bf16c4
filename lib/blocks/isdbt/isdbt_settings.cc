// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_settings.h>

#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

static std::string usual_layers(int mode)
{
    const int unit = mode == 1 ? 4 : mode == 2 ? 2 : 1;
    return "1,qpsk,2/3," + std::to_string(4 * unit) + " 12,64qam,3/4," + std::to_string(2 * unit);
}

isdbt_settings::isdbt_settings(int mode, const std::string &guard, bool partial,
                               const std::optional<std::string> &layers)
{
    cm_error error{};
    cm::check(cm_isdbt_settings_parse(unsigned(mode), guard.c_str(), partial,
                                      layers.value_or(usual_layers(mode)).c_str(), &settings_,
                                      &error),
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
