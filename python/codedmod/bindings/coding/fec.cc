// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/fec.h>

namespace gr::codedmod
{

/** gnuradio.fec registers the result's type. It is slow to import, so that waits for the call. */
template <typename Result, typename... Arguments>
static auto after_importing_fec(Result (*make)(Arguments...))
{
    return [make](Arguments... arguments) {
        py::module_::import("gnuradio.fec");
        return make(arguments...);
    };
}

template <typename Make>
static void define_convolutional(py::module_ &module, const char *name, Make make,
                                 const char *summary)
{
    module.def(
        name,
        [make](int frame_bits, const std::vector<int> &polynomials, int mode, bool padded) {
            if (mode < CC_STREAMING || mode > CC_TAILBITING)
                throw cm::parameter_error("mode", "mode must be one of gr-fec's CC_ modes");
            return after_importing_fec(make)(frame_bits, polynomials, cc_mode_t(mode), padded);
        },
        py::arg("frame_bits") = 2048, py::arg("polynomials") = std::vector<int>{79, 109},
        py::arg("mode") = int(CC_STREAMING), py::arg("padded") = false, summary);
}

template <typename Make>
static void define_rs(py::module_ &module, const char *name, Make make, const char *summary)
{
    module.def(name, after_importing_fec(make), py::arg("length") = 255,
               py::arg("data_length") = 223, py::arg("field_polynomial") = 0,
               py::arg("first_root") = 0, summary);
}

template <typename Make>
static void define_ldpc(py::module_ &module, const char *name, Make make, const char *summary)
{
    module.def(name, after_importing_fec(make), py::arg("frame_bits") = 2048,
               py::arg("code_rate") = 0.5, summary);
}

static const binder fec_objects([](py::module_ &module) {
    define_convolutional(
        module, "fec_convolutional_encoder", fec_convolutional_encoder,
        "An object for gr-fec's encoders, with the code of cc_encoder at k = 7 and rate 1/2.\n\n"
        "`polynomials` are 79 and 109 in either order, and a minus sign inverts that output. "
        "`mode` is fec.CC_STREAMING, CC_TERMINATED, CC_TRUNCATED or CC_TAILBITING. `padded` fills "
        "a terminated frame's tail up to 16 bits.");
    define_convolutional(
        module, "fec_viterbi_decoder", fec_viterbi_decoder,
        "An object for gr-fec's decoders, in place of cc_decoder at k = 7 and rate 1/2.\n\n"
        "The arguments are those of fec_convolutional_encoder. Packets cannot be CC_STREAMING.");
    define_rs(module, "fec_rs_encoder", fec_rs_encoder,
              "An object for gr-fec's encoders: `data_length` bytes to a Reed-Solomon word of "
              "`length`.\n\n"
              "It takes a byte for each bit, and fills a packet up with zeros to whole words.");
    define_rs(module, "fec_rs_decoder", fec_rs_decoder,
              "An object for gr-fec's decoders, with the arguments of fec_rs_encoder.\n\n"
              "A word beyond repair comes out as it came in.");
    define_ldpc(
        module, "fec_ldpc_encoder", fec_ldpc_encoder,
        "An object for gr-fec's encoders: the link's LDPC code, for frames of whole bytes.\n\n"
        "`code_rate` is 0.25 to 0.9, and a frame gets at least 888 checks. A packet is filled up "
        "with zeros to whole frames.");
    define_ldpc(module, "fec_ldpc_decoder", fec_ldpc_decoder,
                "An object for gr-fec's decoders, with the arguments of fec_ldpc_encoder.\n\n"
                "Soft values may have any scale. A frame beyond repair comes out as it came in.");
});

} // namespace gr::codedmod
