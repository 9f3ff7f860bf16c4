// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/complex.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <gnuradio/block.h>

namespace py = pybind11;

namespace gr::codedmod
{

/** A static object of this type adds its function's bindings to the module. */
struct binder {
    explicit binder(void (*bind)(py::module_ &));
};

/** Python sees every block as a gr.block. */
template <typename Block>
using block_class = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

/** A status value in the types that JSON has. Bytes become hexadecimal text. */
py::object to_python(const pmt::pmt_t &value);

/** A block_class with the status() of a `reporter`. */
template <typename Block>
block_class<Block> reporter_class(py::module_ &module, const char *name, const char *summary)
{
    return block_class<Block>(module, name, summary)
        .def(
            "status", [](Block &self) { return to_python(self.status()); },
            "This stage's figures, as a dict.");
}

/** A block_class with the methods of a `payload_encoder`. */
template <typename Block>
block_class<Block> encoder_class(py::module_ &module, const char *name, const char *summary)
{
    return block_class<Block>(module, name, summary)
        .def("max_packet_bytes", &Block::max_packet_bytes, "The most data that fits into a burst.")
        .def("burst_symbols", &Block::burst_symbols, py::arg("packet_bytes"),
             "The length of a burst, with its head.");
}

} // namespace gr::codedmod
