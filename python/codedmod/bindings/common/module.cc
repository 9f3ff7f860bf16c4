// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"
#include "common/errors.h"

#include <codedmod/core.h>

#include <vector>

namespace
{

std::vector<void (*)(py::module_ &)> &binders()
{
    static std::vector<void (*)(py::module_ &)> all;
    return all;
}

} // namespace

gr::codedmod::binder::binder(void (*bind)(py::module_ &))
{
    binders().push_back(bind);
}

PYBIND11_MODULE(_blocks, module)
{
    py::module_::import("gnuradio.gr"); // registers the base classes
    cm::translate_parameter_errors();
    module.attr("version") = cm_version();
    module.def("simd_name", &cm_simd_name, "The instruction set that the kernels use.");
    module.def("simd_uses_avx512", &cm_simd_uses_avx512,
               "Whether some loops of avx2 give way to AVX-512.");
    for (const auto bind : binders())
        bind(module);
}
