// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/failure.h"

#include <gnuradio/codedmod/failures.h>

#include <list>
#include <mutex>

namespace gr::codedmod
{

/** A flowgraph shows its blocks only as labels in a drawing, so the failures are kept here. */
struct failure_log {
    struct entry {
        const failure *owner;
        std::string label;
        std::string message;
    };

    /** It is never destroyed, because blocks may outlive the library's static objects. */
    static failure_log &get()
    {
        static auto *const log = new failure_log;
        return *log;
    }

    std::mutex mutex;
    std::list<entry> entries; // the earliest first, which is the likeliest cause of the rest
};

void failure::record(const basic_block &block, const std::string &reason)
{
    failure_log &log = failure_log::get();
    const std::lock_guard lock(log.mutex);
    log.entries.push_back({this, '"' + block.alias() + '"', block.name() + ": " + reason});
}

void failure::clear()
{
    failure_log &log = failure_log::get();
    const std::lock_guard lock(log.mutex);
    log.entries.remove_if([this](const failure_log::entry &entry) { return entry.owner == this; });
}

void check_failures(top_block &flowgraph)
{
    failure_log &log = failure_log::get();
    const std::lock_guard lock(log.mutex);
    for (const failure_log::entry &entry : log.entries)
        if (dot_graph(flowgraph.to_hier_block2()).find(entry.label) != std::string::npos)
            throw std::runtime_error(entry.message);
}

} // namespace gr::codedmod
