// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/front_end.h>

#include "common/dictionary.h"

namespace gr::codedmod
{

/** The keys under which every receiver says what its front end has found. */
void describe_front_end(dictionary &into, const cm_front_end_status &status, double sample_rate);

} // namespace gr::codedmod
