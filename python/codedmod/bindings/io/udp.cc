// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/udp.h>

namespace gr::codedmod
{

static const binder udp_blocks([](py::module_ &module) {
    block_class<udp_reader>(module, "udp_reader",
                            "The datagrams that come to a UDP port, as tagged bytes.")
        .def(py::init(&udp_reader::make), py::arg("host"), py::arg("port"))
        .def("finish", &udp_reader::finish)
        .def("items", &udp_reader::items)
        .def("dropped", &udp_reader::dropped);
    block_class<udp_writer>(module, "udp_writer",
                            "Sends a stream, or tagged datagrams, to a UDP port.")
        .def(py::init(&udp_writer::make), py::arg("host"), py::arg("port"))
        .def("items", &udp_writer::items)
        .def("dropped", &udp_writer::dropped)
        .def("ended", &udp_writer::ended);
});

} // namespace gr::codedmod
