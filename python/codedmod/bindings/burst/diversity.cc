// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/antenna_switch.h>
#include <gnuradio/codedmod/diversity_demodulator.h>
#include <gnuradio/codedmod/diversity_detector.h>
#include <gnuradio/codedmod/diversity_encoder.h>
#include <gnuradio/codedmod/diversity_mapper.h>

namespace gr::codedmod
{

static const binder diversity_blocks([](py::module_ &module) {
    py::class_<diversity_code>(module, "diversity_code",
                               "A checked code book: by name, or a list of words.")
        .def(py::init<const std::string &, int>(), py::arg("code") = "qpsk",
             py::arg("antennas") = 2)
        .def(py::init<const diversity_code::book &>(), py::arg("code"))
        .def_property_readonly("antennas", &diversity_code::antennas)
        .def_property_readonly("bits", &diversity_code::bits)
        .def_property_readonly("hamming_distance", &diversity_code::hamming_distance)
        .def_property_readonly("product_distance", &diversity_code::product_distance)
        .def_property_readonly("words", &diversity_code::words);
    block_class<diversity_mapper>(module, "diversity_mapper",
                                  "Labels to the symbols of their words.")
        .def(py::init(&diversity_mapper::make), py::arg("code"));
    block_class<diversity_detector>(module, "diversity_detector",
                                    "Symbols and their gains to labels.")
        .def(py::init(&diversity_detector::make), py::arg("code"), py::arg("rx_antennas") = 1);
    encoder_class<diversity_encoder>(module, "diversity_encoder",
                                     "Payloads to words and pilots, for each antenna.")
        .def(py::init(&diversity_encoder::make), py::arg("code"), py::arg("buffer_symbols") = 1,
             py::arg("guard_symbols") = 0)
        .def("set_code", &diversity_encoder::set_code, py::arg("code"),
             "Applies from the next burst on.");
    block_class<antenna_switch>(module, "antenna_switch",
                                "A simulated RF switch, which follows the antenna tags.")
        .def(py::init(&antenna_switch::make), py::arg("antennas") = 2, py::arg("dead_samples") = 0);
    reporter_class<diversity_demodulator>(module, "diversity_demodulator",
                                          "Follows each path's gain, and decides.")
        .def(py::init(&diversity_demodulator::make), py::arg("antennas") = 1,
             py::arg("code") = py::none());
});

} // namespace gr::codedmod
