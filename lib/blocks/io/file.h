// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>
#include <codedmod/samples.h>

#include "common/stream.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <map>
#include <optional>

namespace gr::codedmod
{

/** A descriptor of our own for the caller's file. */
class open_file
{
public:
    /** A `wide_pipe` means fewer wake-ups, and more delay if it stands full. */
    explicit open_file(int descriptor, bool wide_pipe = true)
        : descriptor_(fcntl(descriptor, F_DUPFD_CLOEXEC, 3))
    {
        if (descriptor_ < 0)
            throw cm::parameter_error("descriptor", "descriptor must be that of an open file");
#ifdef F_SETPIPE_SZ
        if (wide_pipe)
            fcntl(descriptor_, F_SETPIPE_SZ, 1 << 20); // harmless where it fails
#endif
    }
    open_file(const open_file &) = delete;
    open_file &operator=(const open_file &) = delete;
    ~open_file()
    {
        close(descriptor_);
    }

    int descriptor() const
    {
        return descriptor_;
    }

private:
    const int descriptor_;
};

/** SigMF's name for a format that may be given by one of the command's names. */
inline std::string sigmf_datatype(const std::string &name)
{
    const std::map<std::string, std::string> datatypes{
        {"cf32", "cf32_le"}, {"fc32", "cf32_le"}, {"cfile", "cf32_le"}, {"cs16", "ci16_le"},
        {"sc16", "ci16_le"}, {"cs8", "ci8"},      {"sc8", "ci8"},       {"sc16q11", "ci16q11_le"}};
    const auto found = datatypes.find(name);
    return found == datatypes.end() ? name : found->second;
}

/** What a file holds: bytes, or samples in some format. */
struct item_type {
    explicit item_type(const std::string &datatype)
    {
        cm_error error{};
        if (datatype != "bytes")
            cm::check(
                cm_sample_format_parse(sigmf_datatype(datatype).c_str(), &format.emplace(), &error),
                error);
    }

    size_t file_bytes() const { return format ? format->width * format->numbers : 1; }
    size_t stream_bytes() const { return format ? sizeof(gr_complex) : 1; }

    /** Whether the file holds the items just as the stream does. */
    bool verbatim() const
    {
        return !format || (format->kind == 'f' && cm_samples_can_encode(&*format));
    }

    std::optional<cm_sample_format> format;
};

} // namespace gr::codedmod
