// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/link.h>
#include <gnuradio/codedmod/link_deframer.h>
#include <gnuradio/codedmod/link_framer.h>
#include <gnuradio/codedmod/link_packer.h>
#include <gnuradio/codedmod/link_synchronizer.h>
#include <gnuradio/codedmod/link_unpacker.h>

namespace gr::codedmod
{

static py::dict link_profiles()
{
    py::dict profiles;
    for (unsigned i = 0; const cm_link_profile *profile = cm_link_profile_at(i); i++)
        profiles[profile->name] = py::dict(py::arg("constellation") = profile->constellation,
                                           py::arg("levels") = profile->levels,
                                           py::arg("block_bytes") = profile->block_bytes,
                                           py::arg("frame_bytes") = profile->frame_bytes);
    return profiles;
}

static std::vector<int32_t> link_permutation()
{
    std::vector<int32_t> permutation(CM_LINK_CARRIERS);
    cm_link_permutation(permutation.data());
    return permutation;
}

static const binder link_blocks([](py::module_ &module) {
    module.def("link_profiles", link_profiles, "How each profile of the link is coded, by name.");
    module.def("link_permutation", link_permutation, "The link's frequency interleaving.");
    block_class<link_packer>(module, "link_packer", "Cuts bytes into the payloads of link frames.")
        .def(py::init(&link_packer::make), py::arg("profile") = "classic",
             py::arg("transport_stream") = false, py::arg("user_bytes") = py::bytes());
    block_class<link_framer>(module, "link_framer", "Points to the carriers of link frames.")
        .def(py::init(&link_framer::make));
    reporter_class<link_synchronizer>(module, "link_synchronizer",
                                      "Samples to the carriers of link frames.")
        .def(py::init(&link_synchronizer::make), py::arg("sample_rate") = 8e6);
    reporter_class<link_deframer>(module, "link_deframer", "The carriers of link frames to points.")
        .def(py::init(&link_deframer::make));
    reporter_class<link_unpacker>(module, "link_unpacker",
                                  "Checks and joins the payloads of link frames.")
        .def(py::init(&link_unpacker::make));
});

} // namespace gr::codedmod
