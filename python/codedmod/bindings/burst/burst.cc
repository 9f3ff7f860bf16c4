// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/burst_modulator.h>
#include <gnuradio/codedmod/burst_packer.h>
#include <gnuradio/codedmod/burst_synchronizer.h>
#include <gnuradio/codedmod/burst_unpacker.h>

namespace gr::codedmod
{

static const binder burst_blocks([](py::module_ &module) {
    reporter_class<burst_packer>(module, "burst_packer", "Cuts a stream into numbered packets.")
        .def(py::init(&burst_packer::make), py::arg("packet_bytes") = 1000,
             py::arg("transport_stream") = false, py::arg("live") = false, py::arg("bit_rate") = 0,
             py::arg("stream_seed") = py::none())
        .def("set_bit_rate", &burst_packer::set_bit_rate, py::arg("bit_rate"),
             "What the bursts carry from now on.");
    reporter_class<burst_pdu_packer>(module, "burst_pdu_packer", "Makes a packet of each PDU.")
        .def(py::init(&burst_pdu_packer::make), py::arg("live") = false,
             py::arg("max_packet_bytes") = 65535);
    block_class<burst_modulator>(module, "burst_modulator", "Adds the heads and shapes the pulses.")
        .def(py::init(&burst_modulator::make), py::arg("sps") = 2, py::arg("antennas") = 1);
    reporter_class<burst_synchronizer>(module, "burst_synchronizer",
                                       "Finds bursts in samples at two a symbol.")
        .def(py::init(&burst_synchronizer::make), py::arg("symbol_rate") = 5e5,
             py::arg("antennas") = 1);
    reporter_class<burst_unpacker>(module, "burst_unpacker",
                                   "Checks payloads, and joins them into a stream.")
        .def(py::init(&burst_unpacker::make));
});

} // namespace gr::codedmod
