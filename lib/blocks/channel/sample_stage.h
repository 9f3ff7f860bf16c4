// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include "common/stage.h"

#include <mutex>

namespace gr::codedmod
{

/** A block around a kernel that is driven by `_write`, `_finish`, `_read` and `_has_output`. */
template <typename Interface, typename Kernel, auto write, auto finish, auto read, auto has_output>
class sample_stage : public stage<Interface, gr_complex, gr_complex>
{
protected:
    explicit sample_stage(cm::kernel<Kernel> kernel) : kernel_(std::move(kernel)) {}

    /** Calls one of the kernel's setters, from any thread. */
    template <typename Setter, typename Value>
    void change(Setter setter, Value value)
    {
        const std::lock_guard lock(mutex_);
        cm_error error{};
        cm::check(setter(kernel_.get(), value, &error), error);
    }

    /** Lets `renew` change or replace the kernel, while no setter runs. */
    template <typename Renew>
    void renew_kernel(Renew renew)
    {
        const std::lock_guard lock(mutex_);
        renew(kernel_);
    }

private:
    size_t needed() const override { return !has_output(kernel_.get()); }

    void process(window<const gr_complex> &in, window<gr_complex> &out, bool ended) override
    {
        const std::lock_guard lock(mutex_);
        do {
            in.advance(write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                finish(kernel_.get());
            out.advance(read(kernel_.get(), out.next, out.left));
        } while (in.left && out.left);
    }

    cm::kernel<Kernel> kernel_;
    std::mutex mutex_;
};

} // namespace gr::codedmod
