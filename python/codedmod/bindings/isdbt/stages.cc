// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/isdbt_decoder.h>
#include <gnuradio/codedmod/isdbt_deinterleaver.h>
#include <gnuradio/codedmod/isdbt_encoder.h>
#include <gnuradio/codedmod/isdbt_equalizer.h>
#include <gnuradio/codedmod/isdbt_framer.h>
#include <gnuradio/codedmod/isdbt_multiplexer.h>
#include <gnuradio/codedmod/isdbt_selector.h>
#include <gnuradio/codedmod/isdbt_synchronizer.h>

namespace gr::codedmod
{

static const binder isdbt_stages([](py::module_ &module) {
    reporter_class<isdbt_multiplexer>(module, "isdbt_multiplexer",
                                      "A transport stream to the slots of multiplex frames.")
        .def(py::init(&isdbt_multiplexer::make), py::arg("settings"),
             py::arg("routes") = py::dict(), py::arg("sample_rate") = CM_ISDBT_SAMPLE_RATE,
             py::arg("live") = false, py::arg("heed_tables") = false, py::arg("alarm") = false)
        .def("set_alarm", &isdbt_multiplexer::set_alarm, py::arg("alarm"));
    block_class<isdbt_encoder>(module, "isdbt_encoder", "Slots to frequency-interleaved cells.")
        .def(py::init(&isdbt_encoder::make), py::arg("settings"));
    block_class<isdbt_framer>(module, "isdbt_framer", "Cells to carriers, with pilots and TMCC.")
        .def(py::init(&isdbt_framer::make), py::arg("settings"), py::arg("alarm") = false)
        .def("set_alarm", &isdbt_framer::set_alarm, py::arg("alarm"));
    reporter_class<isdbt_synchronizer>(module, "isdbt_synchronizer", "Samples to ISDB-T carriers.")
        .def(py::init(&isdbt_synchronizer::make), py::arg("oneseg") = false,
             py::arg("sample_rate") = 0);
    reporter_class<isdbt_equalizer>(module, "isdbt_equalizer", "Carriers to cells and weights.")
        .def(py::init(&isdbt_equalizer::make));
    reporter_class<isdbt_deinterleaver>(module, "isdbt_deinterleaver",
                                        "Cells and weights to soft bits.")
        .def(py::init(&isdbt_deinterleaver::make), py::arg("word_bits") = 16,
             py::arg("frequency_first") = false, py::arg("three_bit") = false);
    reporter_class<isdbt_decoder>(module, "isdbt_decoder", "Soft bits to a transport stream.")
        .def(py::init(&isdbt_decoder::make), py::arg("layer") = "all");
    reporter_class<isdbt_selector>(module, "isdbt_selector",
                                   "Lists the services, and gives one alone, or all with a PAT.")
        .def(py::init(&isdbt_selector::make), py::arg("program") = 0, py::arg("raw") = false,
             py::arg("oneseg") = false);
});

} // namespace gr::codedmod
