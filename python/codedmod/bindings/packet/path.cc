// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/path_decoder.h>
#include <gnuradio/codedmod/path_encoder.h>

namespace gr::codedmod
{

static const binder path_blocks([](py::module_ &module) {
    block_class<path_encoder>(module, "path_encoder", "Bytes to terminated runs of QAM points.")
        .def(py::init(&path_encoder::make), py::arg("run_bytes") = 100,
             py::arg("constellation") = py::none(), py::arg("coded") = true,
             py::arg("termination_points") = 3)
        .def("run_points", &path_encoder::run_points);
    block_class<path_decoder>(module, "path_decoder",
                              "Runs of equalised points, with their echoes, to bytes.")
        .def(py::init(&path_decoder::make), py::arg("run_bytes") = 100,
             py::arg("constellation") = py::none(), py::arg("coded") = true,
             py::arg("termination_points") = 3, py::arg("taps") = std::vector<gr_complex>(),
             py::arg("paths") = 0, py::arg("refinement") = 0, py::arg("depth") = 0,
             py::arg("isolated") = false)
        .def("set_taps", &path_decoder::set_taps, py::arg("taps"))
        .def("taps", &path_decoder::taps)
        .def("run_points", &path_decoder::run_points);
});

} // namespace gr::codedmod
