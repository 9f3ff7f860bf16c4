// SPDX-License-Identifier: GPL-3.0-or-later
#include "../bindings/common/errors.h"
#include "arrays.h"

PYBIND11_MODULE(_arrays, module)
{
    cm::translate_parameter_errors();
    cm::arrays::bind_block_codes(module);
    cm::arrays::bind_convolutional(module);
    cm::arrays::bind_diversity(module);
    cm::arrays::bind_path_code(module);
    cm::arrays::bind_stepped(module);
}
