// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/link_stages.h>
#include <gnuradio/codedmod/link_decoder.h>
#include <gnuradio/codedmod/link_deframer.h>
#include <gnuradio/codedmod/link_encoder.h>
#include <gnuradio/codedmod/link_framer.h>
#include <gnuradio/codedmod/link_packer.h>
#include <gnuradio/codedmod/link_receiver.h>
#include <gnuradio/codedmod/link_synchronizer.h>
#include <gnuradio/codedmod/link_transmitter.h>
#include <gnuradio/codedmod/link_unpacker.h>

namespace gr::codedmod
{

static py::dict link_profiles()
{
    py::dict profiles;
    for (unsigned i = 0; const cm_link_profile *profile = cm_link_profile_at(i); i++) {
        const cm_link_shape shape = cm_link_shape_of(&link_settings(profile->name).get().layout);
        profiles[profile->name] = py::dict(
            py::arg("constellation") = profile->constellation, py::arg("levels") = profile->levels,
            py::arg("block_bytes") = profile->block_bytes, py::arg("frame_bytes") = shape.bytes[0],
            py::arg("symbol_points") = shape.symbol_points);
    }
    return profiles;
}

static std::vector<int32_t> link_permutation(const std::string &profile)
{
    std::vector<int32_t> permutation(
        cm_link_shape_of(&link_settings(profile).get().layout).symbol_points);
    cm_link_permutation(permutation.size(), permutation.data());
    return permutation;
}

static const binder link_blocks([](py::module_ &module) {
    module.def("link_profiles", link_profiles, "How each profile of the link is coded, by name.");
    module.def("link_permutation", link_permutation, py::arg("profile") = "classic",
               "The link's frequency interleaving.");
    py::class_<link_settings>(module, "link_settings",
                              "Checked settings of the link's transmitter.")
        .def(py::init<const std::string &, bool, const std::string &, double, int,
                      const std::string &, int, bool, bool, double, bool, bool,
                      std::optional<uint32_t>, bool>(),
             py::arg("profile") = "ldpc-8", py::arg("transport_stream") = false,
             py::arg("user_bytes") = py::bytes(), py::arg("interleave_ms") = 0,
             py::arg("antennas") = 1, py::arg("second_profile") = "", py::arg("second_sixths") = 1,
             py::arg("second_transport_stream") = false, py::arg("live") = false,
             py::arg("sample_rate") = 8e6, py::arg("pdus") = false, py::arg("second_pdus") = false,
             py::arg("stream_seed") = py::none(), py::arg("boost") = false)
        .def_property_readonly(
            "frame_bytes",
            [](const link_settings &self) { return cm_link_shape_of(&self.get().layout).bytes[0]; })
        .def_property_readonly("frame_blocks",
                               [](const link_settings &self) {
                                   return cm_link_shape_of(&self.get().layout).blocks[0];
                               })
        .def_property_readonly("streams", &link_settings::streams)
        .def_property_readonly("byte_streams", &link_settings::byte_streams);
    reporter_class<link_transmitter>(module, "link_transmitter", "All the link's sending stages.")
        .def(py::init(&link_transmitter::make), py::arg("settings"));
    reporter_class<link_receiver>(module, "link_receiver", "All the link's receiving stages.")
        .def(py::init(&link_receiver::make), py::arg("sample_rate") = 8e6, py::arg("antennas") = 1,
             py::arg("profile") = "");
    reporter_class<link_packer>(module, "link_packer",
                                "Cuts bytes into the payloads of link frames.")
        .def(py::init(&link_packer::make), py::arg("settings"));
    block_class<link_encoder>(module, "link_encoder", "Payloads to interleaved points.")
        .def(py::init(&link_encoder::make));
    block_class<link_framer>(module, "link_framer", "Points to the carriers of link frames.")
        .def(py::init(&link_framer::make), py::arg("antennas") = 1);
    reporter_class<link_synchronizer>(module, "link_synchronizer",
                                      "Samples to the carriers of link frames.")
        .def(py::init(&link_synchronizer::make), py::arg("sample_rate") = 8e6,
             py::arg("antennas") = 1);
    reporter_class<link_deframer>(module, "link_deframer",
                                  "The carriers of link frames to points and weights.")
        .def(py::init(&link_deframer::make), py::arg("antennas") = 1, py::arg("sample_rate") = 8e6,
             py::arg("profile") = "");
    block_class<link_decoder>(module, "link_decoder", "Points and weights to payloads.")
        .def(py::init(&link_decoder::make));
    reporter_class<link_unpacker>(module, "link_unpacker",
                                  "Checks and joins the payloads of link frames.")
        .def(py::init(&link_unpacker::make));
});

} // namespace gr::codedmod
