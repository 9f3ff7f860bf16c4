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

} // namespace gr::codedmod
