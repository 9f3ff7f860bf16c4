// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/bit_converter.h>
#include <gnuradio/codedmod/predemapper.h>
#include <gnuradio/codedmod/time_interleaver.h>

namespace gr::codedmod
{

static const binder compact_blocks([](py::module_ &module) {
    block_class<predemapper>(module, "predemapper", "Cells to words of 6, 8, 10, 12 or 16 bits.")
        .def(py::init(&predemapper::make), py::arg("cell_bits"), py::arg("word_bits") = 16);
    block_class<time_interleaver>(module, "time_interleaver",
                                  "Delays each place of a symbol by its own number of symbols.")
        .def(py::init(&time_interleaver::make), py::arg("delays"), py::arg("word_bits") = 16)
        .def("memory_bytes", &time_interleaver::memory_bytes, "The size of the stored words.");
    block_class<bit_converter>(module, "bit_converter", "The pre-demapper's words to soft bits.")
        .def(py::init(&bit_converter::make), py::arg("cell_bits"), py::arg("word_bits") = 16,
             py::arg("three_bit") = false);
});

} // namespace gr::codedmod
