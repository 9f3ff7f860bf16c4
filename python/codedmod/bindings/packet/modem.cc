// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/packet_demodulator.h>
#include <gnuradio/codedmod/packet_encoder.h>

namespace gr::codedmod
{

static const binder packet_modem_blocks([](py::module_ &module) {
    encoder_class<packet_encoder>(module, "packet_encoder",
                                  "Payloads to terminated runs of points.")
        .def(py::init(&packet_encoder::make), py::arg("constellation") = py::none(),
             py::arg("coded") = true, py::arg("termination_points") = 3,
             py::arg("reed_solomon") = false)
        .def("set_code", &packet_encoder::set_code, py::arg("constellation") = py::none(),
             py::arg("coded") = true, py::arg("termination_points") = 3,
             py::arg("reed_solomon") = false, "Applies from the next burst on.");
    reporter_class<packet_demodulator>(module, "packet_demodulator",
                                       "The adaptive equaliser around the path decoder.")
        .def(py::init(&packet_demodulator::make), py::arg("paths") = 0, py::arg("refinement") = 0,
             py::arg("depth") = 0);
});

} // namespace gr::codedmod
