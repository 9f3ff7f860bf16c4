// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/burst_stage.h"
#include "common/reporting_stage.h"

#include <codedmod/kernel.hpp>
#include <mutex>

/* What the encoders of the three single-carrier systems share, and what their demodulators do. */

namespace gr::codedmod
{

/** Payload bytes to symbols, on one output for each antenna, or on one for all. */
template <typename Interface>
class burst_encoder : public burst_stage<stage<Interface, uint8_t, gr_complex>, uint8_t, gr_complex>
{
public:
    size_t max_packet_bytes() override
    {
        size_t fits = 0, too_long = CM_BURST_MAX_DATA_BYTES + 1;
        while (too_long - fits > 1) {
            const size_t middle = (fits + too_long) / 2;
            if (header_for(middle).symbols <= CM_BURST_MAX_SYMBOLS)
                fits = middle;
            else
                too_long = middle;
        }
        return fits;
    }

    size_t burst_symbols(size_t packet_bytes) override
    {
        if (packet_bytes < 1 || packet_bytes > max_packet_bytes())
            throw cm::parameter_error("packet_bytes", "packet_bytes must be 1 to " +
                                                          std::to_string(max_packet_bytes()));
        const cm_burst_header header = header_for(packet_bytes);
        return cm_burst_length(&header);
    }

protected:
    burst_encoder()
        : burst_stage<stage<Interface, uint8_t, gr_complex>, uint8_t, gr_complex>("bytes")
    {
    }

    /** Held while the kernel is in use, so that a setter can change it between bursts. */
    std::mutex kernel_mutex;

    /** Sets the encoder's fields. */
    virtual void describe(cm_burst_header &header) = 0;
    virtual void encode(const cm_burst_header &header, const uint8_t *payload,
                        gr_complex *const *symbols) = 0;

private:
    cm_burst_header header_for(size_t packet_bytes)
    {
        cm_burst_header header{};
        header.piece = true;
        header.bytes = packet_bytes + CM_BURST_MAX_PAYLOAD_BYTES - CM_BURST_MAX_DATA_BYTES;
        const std::lock_guard lock(kernel_mutex);
        describe(header);
        return header;
    }

    size_t convert(dictionary &tag, std::vector<std::vector<uint8_t>> &items) override
    {
        cm_burst_header header = packing_from(tag);
        const std::lock_guard lock(kernel_mutex);
        describe(header);
        if (!header.piece && header.symbols > CM_BURST_MAX_SYMBOLS) {
            if (drops_.due())
                this->d_logger->error("dropped a PDU that is too long for a burst in this code");
            return 0;
        }
        describe_encoding(tag, header); // refuses what is too long
        gr_complex *symbols[CM_BURST_MAX_ANTENNAS];
        const size_t outputs = this->output_signature()->max_streams();
        this->results.resize(outputs);
        for (auto &result : this->results)
            result.resize(header.symbols);
        for (size_t antenna = 0; antenna < header.antennas; antenna++)
            symbols[antenna] = this->results[antenna % outputs].data();
        encode(header, items[0].data(), symbols);
        return header.symbols;
    }

    pacer drops_;
};

/** The synchroniser's samples, on one input for each antenna, to payload bytes. */
template <typename Interface>
class burst_demodulator
    : public burst_stage<reporting_stage<Interface, gr_complex, uint8_t>, gr_complex, uint8_t>
{
protected:
    burst_demodulator()
        : burst_stage<reporting_stage<Interface, gr_complex, uint8_t>, gr_complex, uint8_t>(
              "samples")
    {
        this->results.resize(1);
    }

    /** Returns null for a burst that it cannot follow. It may add to the tag. */
    virtual const cm_burst_quality *demodulate(const cm_burst &burst,
                                               const gr_complex *const *samples, uint8_t *payload,
                                               dictionary &tag) = 0;

    void describe(dictionary &figures) const override
    {
        figures.set("mer_db", mer_db_)
            .set("clock_offset_ppm", clock_offset_ppm_)
            .set("raw_error_rate", double(corrections_) / double(correctable_))
            .set("bursts_cut", this->bursts_cut)
            .set("bursts_unsupported", unsupported_);
    }

    void reset() override
    {
        burst_demodulator::burst_stage::reset();
        averaged_symbols_ = mer_db_ = clock_offset_ppm_ = 0;
        unsupported_ = corrections_ = correctable_ = 0;
    }

private:
    size_t convert(dictionary &tag, std::vector<std::vector<gr_complex>> &items) override
    {
        const cm_burst burst = burst_from(tag);
        const gr_complex *samples[CM_BURST_MAX_ANTENNAS];
        std::transform(items.begin(), items.end(), samples,
                       [](const auto &port) { return port.data(); });
        this->results[0].resize(burst.header.bytes);
        const cm_burst_quality *quality =
            burst.header.bytes ? demodulate(burst, samples, this->results[0].data(), tag) : nullptr;
        if (!quality) {
            unsupported_++;
            return 0;
        }
        tag.set("mer_db", quality->mer_db).set("corrections", quality->corrections);
        corrections_ += quality->corrections;
        correctable_ += quality->correctable;
        average(*quality, double(burst.header.symbols));
        if (plots_.due(++bursts_))
            plot(burst, *quality);
        return burst.header.bytes;
    }

    /** Over about the last 50,000 symbols. */
    void average(const cm_burst_quality &quality, double symbols)
    {
        averaged_symbols_ = std::min(averaged_symbols_, 50000.0) + symbols;
        mer_db_ += (quality.mer_db - mer_db_) * symbols / averaged_symbols_;
        clock_offset_ppm_ +=
            (quality.clock_offset_ppm - clock_offset_ppm_) * symbols / averaged_symbols_;
    }

    void plot(const cm_burst &burst, const cm_burst_quality &quality)
    {
        std::array<gr_complex, 256> response;
        cm_burst_channel_response(&burst.channel, response.data(), response.size());
        plots_.publish(quality.points, quality.point_count, response.data(), response.size());
    }

    double averaged_symbols_ = 0;
    double mer_db_ = 0;
    double clock_offset_ppm_ = 0;
    uint64_t corrections_ = 0, correctable_ = 0;
    uint64_t unsupported_ = 0;
    uint64_t bursts_ = 0;
    plots plots_{*this};
};

} // namespace gr::codedmod
