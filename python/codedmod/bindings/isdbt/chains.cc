// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/isdbt_receiver.h>
#include <gnuradio/codedmod/isdbt_transmitter.h>

namespace gr::codedmod
{

static const binder isdbt_chains([](py::module_ &module) {
    block_class<isdbt_transmitter>(module, "isdbt_transmitter", "Slots to samples, in one thread.")
        .def(py::init(&isdbt_transmitter::make), py::arg("settings"), py::arg("alarm") = false,
             py::arg("boost") = false)
        .def("set_alarm", &isdbt_transmitter::set_alarm, py::arg("alarm"));
    reporter_class<isdbt_receiver>(module, "isdbt_receiver", "All receiving stages in one thread.")
        .def(py::init(&isdbt_receiver::make), py::arg("oneseg") = false, py::arg("sample_rate") = 0,
             py::arg("layer") = "all", py::arg("word_bits") = 16,
             py::arg("frequency_first") = false, py::arg("three_bit") = false);
});

} // namespace gr::codedmod
