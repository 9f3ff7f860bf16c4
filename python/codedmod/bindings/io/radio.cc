// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/burst_resampler.h>
#include <gnuradio/codedmod/dc_remover.h>
#include <gnuradio/codedmod/level_meter.h>
#include <gnuradio/codedmod/null_padder.h>
#include <gnuradio/codedmod/pattern_sink.h>
#include <gnuradio/codedmod/pattern_source.h>
#include <gnuradio/codedmod/radio_feeder.h>
#include <gnuradio/codedmod/radio_tap.h>

#include <pybind11/functional.h>

namespace gr::codedmod
{

static const binder radio_blocks([](py::module_ &module) {
    block_class<burst_resampler>(module, "burst_resampler",
                                 "Resamples each burst on its own, and tags it anew.")
        .def(py::init(&burst_resampler::make), py::arg("input_rate"), py::arg("output_rate"),
             py::arg("passband") = 0.9);
    block_class<dc_remover>(module, "dc_remover", "Removes DC before a shift in frequency.")
        .def(py::init(&dc_remover::make));
    reporter_class<null_padder>(module, "null_padder",
                                "Pads a live transport stream that runs dry.")
        .def(py::init(&null_padder::make), py::arg("run_packets") = 128);
    block_class<radio_tap>(module, "radio_tap", "Counts a radio's samples, and ends its stream.")
        .def(py::init(&radio_tap::make), py::arg("channels") = 1, py::arg("max_items") = 0,
             py::arg("watches") = false)
        .def("finish", &radio_tap::finish)
        .def("items", &radio_tap::items)
        .def("time_tags", &radio_tap::time_tags)
        .def("silent", &radio_tap::silent);
    block_class<radio_feeder>(module, "radio_feeder",
                              "Feeds a radio's sink, and waits for the radio to finish.")
        .def(py::init(&radio_feeder::make), py::arg("sample_rate"), py::arg("channels") = 1,
             py::arg("transfer_samples") = 1, py::arg("queue_samples") = 0,
             py::arg("max_items") = 0, py::arg("radio_time") = py::none())
        .def("finish", &radio_feeder::finish)
        .def("items", &radio_feeder::items)
        .def("underruns", &radio_feeder::underruns)
        .def("ended", &radio_feeder::ended)
        .def("silent", &radio_feeder::silent);
});

static const binder test_blocks([](py::module_ &module) {
    reporter_class<level_meter>(module, "level_meter",
                                "Measures the level and the clipping of samples.")
        .def(py::init(&level_meter::make), py::arg("channels") = 1);
    block_class<pattern_source>(module, "pattern_source", "Sends the test pattern, without end.")
        .def(py::init(&pattern_source::make), py::arg("block_bytes") = 1000,
             py::arg("transport_stream") = false)
        .def("finish", &pattern_source::finish)
        .def("items", &pattern_source::items);
    reporter_class<pattern_sink>(module, "pattern_sink", "Counts the errors in the test pattern.")
        .def(py::init(&pattern_sink::make), py::arg("transport_stream") = false)
        .def("ended", &pattern_sink::ended);
});

} // namespace gr::codedmod
