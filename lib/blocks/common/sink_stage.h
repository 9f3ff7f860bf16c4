// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/reporting_stage.h"

namespace gr::codedmod
{

/** A block that only looks at its inputs. */
template <typename Interface, typename In>
class sink_stage : public restartable<Interface>
{
protected:
    explicit sink_stage(int) {}

    virtual void inspect(size_t port, const In *items, size_t count) = 0;

    int general_work(int, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &) override
    {
        const int count = *std::min_element(available.begin(), available.end());
        for (size_t port = 0; port < inputs.size(); port++)
            inspect(port, static_cast<const In *>(inputs[port]), size_t(count));
        this->consume_each(count);
        return count;
    }
};

template <typename Interface, typename In>
using reporting_sink = reporting<sink_stage<Interface, In>>;

} // namespace gr::codedmod
