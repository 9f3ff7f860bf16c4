// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_selector.h>

#include <codedmod/isdbt_services.h>

#include "common/reporting_stage.h"

#include <set>

namespace gr::codedmod
{

/** Not a symbol, which would never be freed. In Python it becomes a str. */
static pmt::pmt_t free_text(std::string_view utf8)
{
    return pmt::init_s8vector(utf8.size(), std::vector<int8_t>(utf8.begin(), utf8.end()));
}

static const char *kind_of(const cm_isdbt_service &service)
{
    if (service.oneseg)
        return "one-seg";
    switch (service.type) {
    case 0:
        return "unknown";
    case 1:
        return "television";
    case 2:
        return "radio";
    default:
        return "data";
    }
}

static pmt::pmt_t describe_service(const cm_isdbt_service &service)
{
    dictionary entry;
    entry.set("number", service.number)
        .set("name", free_text(service.name))
        .set("provider", free_text(service.provider))
        .set("kind", kind_of(service))
        .set("type", service.type)
        .set("received", service.received);
    if (service.scrambling != CM_ISDBT_SCRAMBLING_UNKNOWN)
        entry.set("scrambled", service.scrambling == CM_ISDBT_SCRAMBLED);
    return entry.entries();
}

static void describe_station(dictionary &into, const cm_isdbt_station &station)
{
    dictionary network;
    network.set("id", station.network_id)
        .set("name", free_text(station.network_name))
        .set("transport_stream_id", station.transport_stream_id)
        .set("station", free_text(station.name))
        .set("remote_key", station.remote_key);
    std::map<unsigned, const cm_isdbt_service *> by_number;
    for (size_t i = 0; i < station.service_count; i++)
        by_number[station.services[i].number] = &station.services[i];
    std::vector<pmt::pmt_t> services;
    services.reserve(by_number.size());
    for (const auto &[number, service] : by_number)
        services.push_back(describe_service(*service));
    into.set("network", network.entries())
        .set("services", services)
        .set("has_sdt", station.has_sdt)
        .set("has_nit", station.has_nit);
}

class isdbt_selector_impl : public reporting_stage<isdbt_selector, uint8_t, uint8_t>
{
public:
    explicit isdbt_selector_impl(const cm_isdbt_selector_config &config)
        : block("isdbt_selector", stream_of<uint8_t>(), stream_of<uint8_t>()), reporting(packet),
          kernel_(cm_isdbt_selector_create, cm_isdbt_selector_destroy, config),
          program_(config.program)
    {
    }

private:
    static constexpr size_t packet = CM_TRANSPORT_PACKET_BYTES;
    static constexpr uint8_t sync_byte = 0x47;

    size_t needed() const override
    {
        return cm_isdbt_selector_has_output(kernel_.get()) ? 0 : packet;
    }

    void process(input &in, output &out, bool) override
    {
        while (out.left >= packet) {
            if (cm_isdbt_selector_read(kernel_.get(), out.next))
                out.advance(packet);
            else if (in.left < packet)
                break;
            else if (*in.next != sync_byte) // the stream began inside a packet
                in.advance(1);
            else
                cm_isdbt_selector_write(kernel_.get(), in.advance(packet));
        }
        warn_of_scrambling();
    }

    void warn_of_scrambling()
    {
        const cm_isdbt_station &station = *cm_isdbt_selector_get_status(kernel_.get())->station;
        for (size_t i = 0; i < station.service_count; i++) {
            const cm_isdbt_service &service = station.services[i];
            const bool passes = !program_ || service.number == program_;
            if (passes && service.scrambling == CM_ISDBT_SCRAMBLED &&
                warned_.insert(service.number).second)
                d_logger->warn("service {:d} is scrambled", service.number);
        }
    }

    void describe(dictionary &figures) const override
    {
        const cm_isdbt_selector_status &status = *cm_isdbt_selector_get_status(kernel_.get());
        describe_station(figures, *status.station);
        figures.set("pats_made", status.pats_made);
    }

    void reset() override
    {
        kernel_.renew();
        warned_.clear();
    }

    renewable<cm_isdbt_selector> kernel_;
    const unsigned program_;
    std::set<unsigned> warned_;
};

isdbt_selector::sptr isdbt_selector::make(int program, bool raw, bool oneseg)
{
    return gnuradio::make_block_sptr<isdbt_selector_impl>(
        cm_isdbt_selector_config{unsigned(program), raw, oneseg});
}

} // namespace gr::codedmod
