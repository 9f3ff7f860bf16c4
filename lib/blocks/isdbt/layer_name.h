// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_receiver.h>
#include <codedmod/kernel.hpp>

#include <cctype>
#include <string>

namespace gr::codedmod
{

/** 0 for "A" and so on, in either case. */
inline int isdbt_layer_number(const std::string &name)
{
    const int number =
        name.size() == 1 ? std::toupper(static_cast<unsigned char>(name[0])) - 'A' : -1;
    if (number < 0 || number > 2)
        throw cm::parameter_error("routes", "a layer must be A, B or C");
    return number;
}

/** Such a name, or "all". */
inline cm_isdbt_layer_choice isdbt_layer_choice(const std::string &name)
{
    return name == "all" ? CM_ISDBT_ALL_LAYERS
                         : cm_isdbt_layer_choice(CM_ISDBT_ONLY_A + isdbt_layer_number(name));
}

} // namespace gr::codedmod
