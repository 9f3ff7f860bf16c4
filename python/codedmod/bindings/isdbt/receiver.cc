// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/isdbt_receiver.h>

namespace gr::codedmod
{

static const binder isdbt_whole_receiver([](py::module_ &module) {
    reporter_class<isdbt_receiver>(module, "isdbt_receiver", "All receiving stages in one thread.")
        .def(py::init(&isdbt_receiver::make), py::arg("one_seg") = false,
             py::arg("sample_rate") = 0, py::arg("layer") = "all", py::arg("word_bits") = 16);
});

} // namespace gr::codedmod
