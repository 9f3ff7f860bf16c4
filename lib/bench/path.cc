// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_runs.h"

namespace bench::path
{

static const entry entries[] = {
    {"path decoder, M = 16, 16 taps", "ns/point", [] { return decoding(16, 16); }},
    {"path decoder, M = 16, 32 taps", "ns/point", [] { return decoding(16, 32); }},
};

} // namespace bench::path
