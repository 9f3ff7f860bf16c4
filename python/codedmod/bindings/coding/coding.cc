// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"
#include "common/erasures.h"

#include <gnuradio/codedmod/multilevel_decoder.h>
#include <gnuradio/codedmod/multilevel_encoder.h>
#include <gnuradio/codedmod/rs_decoder.h>
#include <gnuradio/codedmod/rs_encoder.h>

namespace gr::codedmod
{

template <typename Block>
static block_class<Block> multilevel_class(py::module_ &module, const char *name,
                                           const char *summary)
{
    return block_class<Block>(module, name, summary)
        .def("block_points", &Block::block_points, "The points in one block of the code.")
        .def("block_bytes", &Block::block_bytes, "The bytes that one block carries.");
}

template <typename Block>
static void rs_class(py::module_ &module, const char *name, const char *summary)
{
    block_class<Block>(module, name, summary)
        .def(py::init(&Block::make), py::arg("length"), py::arg("data_length"),
             py::arg("symbol_bits") = 8, py::arg("field_polynomial") = 0,
             py::arg("first_root") = 0);
}

static const binder coding_blocks([](py::module_ &module) {
    py::enum_<cm_verdict>(module, "verdict", py::arithmetic(), "The values of the tag \"verdict\".")
        .value("clean", CM_CLEAN)
        .value("corrected", CM_CORRECTED)
        .value("doubtful", CM_DOUBTFUL)
        .value("failed", CM_FAILED);

    multilevel_class<multilevel_encoder>(module, "multilevel_encoder", "Bytes to coded points.")
        .def(py::init(&multilevel_encoder::make), py::arg("constellation"), py::arg("levels"));
    multilevel_class<multilevel_decoder>(module, "multilevel_decoder",
                                         "Points, and optional weights, to bytes.")
        .def(py::init([](const std::string &constellation, const std::string &levels,
                         const std::string &erasures, float erasure_threshold) {
                 return multilevel_decoder::make(constellation, levels,
                                                 erasure_mode_named(erasures), erasure_threshold);
             }),
             py::arg("constellation"), py::arg("levels"), py::arg("erasures") = "retries",
             py::arg("erasure_threshold") = multilevel_decoder::default_erasure_threshold);
    rs_class<rs_encoder>(module, "rs_encoder", "Appends Reed-Solomon checks.");
    rs_class<rs_decoder>(module, "rs_decoder",
                         "Corrects Reed-Solomon words, with optional erasures.");
});

} // namespace gr::codedmod
