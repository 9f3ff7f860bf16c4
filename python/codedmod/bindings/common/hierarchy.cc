// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/failures.h>
#include <gnuradio/hier_block2.h>

namespace gr::codedmod
{

/**
 * GNU Radio keeps a shared pointer to both ends of a message connection, so a hierarchical block
 * that connects a port of its own would own itself, and never be freed. This hands it a pointer
 * that owns nothing. It cannot dangle, because the connection is part of the block.
 */
static void connect_messages(hier_block2 &owner, const basic_block_sptr &source,
                             const std::string &source_port, const basic_block_sptr &sink,
                             const std::string &sink_port)
{
    const auto end = [&owner](const basic_block_sptr &block) {
        return block.get() == &owner ? basic_block_sptr(basic_block_sptr(), &owner) : block;
    };
    owner.msg_connect(end(source), source_port, end(sink), sink_port);
}

static const binder hierarchy_function([](py::module_ &module) {
    module.def("_connect_messages", connect_messages);
    module.def(
        "check_failures",
        [](const py::object &flowgraph) {
            check_failures(flowgraph.attr("_impl").cast<top_block &>());
        },
        py::arg("flowgraph"),
        "Raises RuntimeError if one of our blocks has failed in this top_block's last run.");
});

} // namespace gr::codedmod
