// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/stepped_constellation.h>
#include <gnuradio/codedmod/stepped_converter.h>
#include <gnuradio/codedmod/stepped_decoder.h>
#include <gnuradio/codedmod/stepped_demodulator.h>
#include <gnuradio/codedmod/stepped_encoder.h>
#include <gnuradio/codedmod/stepped_mapper.h>

namespace gr::codedmod
{

template <typename Block>
static void take_stepped_settings(block_class<Block> binding)
{
    binding.def(py::init(&Block::make), py::arg("points") = 256, py::arg("strength") = 2,
                py::arg("length") = 255, py::arg("modulus") = 0, py::arg("side") = "alternating",
                py::arg("square") = false);
}

static const binder stepped_blocks([](py::module_ &module) {
    take_stepped_settings(encoder_class<stepped_encoder>(module, "stepped_encoder",
                                                         "Payloads to points of stepped QAM.")
                              .def("set_code", &stepped_encoder::set_code, py::arg("points") = 256,
                                   py::arg("strength") = 2, py::arg("length") = 255,
                                   py::arg("modulus") = 0, py::arg("side") = "alternating",
                                   py::arg("square") = false, "Applies from the next burst on."));
    take_stepped_settings(block_class<stepped_mapper>(module, "stepped_mapper",
                                                      "Bytes to Lee-coded words of points."));
    take_stepped_settings(reporter_class<stepped_decoder>(module, "stepped_decoder",
                                                          "Lee-coded words of points to bytes."));
    reporter_class<stepped_demodulator>(module, "stepped_demodulator",
                                        "The adaptive equaliser and the Lee decoder.")
        .def(py::init(&stepped_demodulator::make));
    block_class<stepped_converter>(module, "stepped_converter", "Square QAM to stepped, or back.")
        .def(py::init(&stepped_converter::make), py::arg("points") = 256,
             py::arg("to_square") = false);
    module.def(
        "stepped_constellation",
        [](int points, bool square) {
            py::module_::import("gnuradio.digital"); // registers the result's type; slow to import
            return stepped_constellation(points, square);
        },
        py::arg("points") = 256, py::arg("square") = false,
        "A constellation object for GNU Radio's own blocks, of mean power 1.\n\n"
        "`points` is 64, 256 or 1024, but blocks with a byte for each symbol take at most 256. "
        "With "
        "`square` the corners stay in place, for comparison.");
});

} // namespace gr::codedmod
