// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/burst_resampler.h>
#include <gnuradio/codedmod/dc_remover.h>
#include <gnuradio/codedmod/null_padder.h>
#include <gnuradio/codedmod/radio_tap.h>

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
        .def(py::init(&radio_tap::make), py::arg("channels") = 1, py::arg("max_items") = 0)
        .def("finish", &radio_tap::finish)
        .def("items", &radio_tap::items)
        .def("time_tags", &radio_tap::time_tags);
});

} // namespace gr::codedmod
