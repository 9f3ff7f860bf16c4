// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/convolutional_encoder.h>
#include <gnuradio/codedmod/viterbi_decoder.h>

namespace gr::codedmod
{

static const binder convolutional_blocks([](py::module_ &module) {
    block_class<convolutional_encoder>(module, "convolutional_encoder",
                                       "Packed bytes to the bits of the K = 7 code.")
        .def(py::init(&convolutional_encoder::make), py::arg("code_rate") = "1/2");
    block_class<viterbi_decoder>(module, "viterbi_decoder",
                                 "Soft bits of the K = 7 code to packed bytes.")
        .def(py::init(&viterbi_decoder::make), py::arg("code_rate") = "1/2");
});

} // namespace gr::codedmod
