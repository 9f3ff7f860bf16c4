// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A SoapySDR device for the tests. It sends to files and receives from them, and logs what it is
 * told.
 *
 *     driver=fileradio,path=STEM[,only_rate=HZ][,overflow_at=SAMPLE][,underrun_at=SAMPLE][,paced=1]
 *
 * UHD learns of an underrun from the status. For the Soapy block, write_underrun_at fails a write.
 * Channel n is STEM.n.cf32, and the log is STEM.log.
 */

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <atomic>
#include <chrono>
#include <complex>
#include <fstream>
#include <map>
#include <thread>
#include <utility>

namespace
{

using SoapySDR::Kwargs, SoapySDR::RangeList, SoapySDR::Stream;
using names = std::vector<std::string>;
using sample = std::complex<float>;

void sleep_us(long microseconds)
{
    std::this_thread::sleep_for(std::chrono::microseconds(microseconds));
}

class file_radio : public SoapySDR::Device
{
public:
    explicit file_radio(Kwargs arguments)
        : arguments_(std::move(arguments)), log_(arguments_["path"] + ".log")
    {
        log_.precision(12);
        rate_ = number("only_rate") ? number("only_rate") : 1e6;
    }

    std::string getDriverKey() const override { return "fileradio"; }
    size_t getNumChannels(int) const override { return 2; }
    bool hasDCOffsetMode(int, size_t) const override { return true; }

    names listAntennas(int, size_t) const override { return {"RX", "TX", "TX/RX", "RX2"}; }
    void setAntenna(int, size_t channel, const std::string &name) override
    {
        note("antenna", channel, name);
    }
    names listClockSources() const override { return {"internal", "external"}; }
    void setClockSource(const std::string &name) override { note("clock", 0, name); }

    names listGains(int, size_t) const override { return {"PGA"}; }
    SoapySDR::Range getGainRange(int, size_t, const std::string &) const override
    {
        return {0, 60};
    }
    void setGain(int, size_t channel, const std::string &, double gain) override
    {
        note("gain", channel, gain);
    }

    names listFrequencies(int, size_t) const override { return {"RF", "BB"}; }
    RangeList getFrequencyRange(int, size_t, const std::string &name) const override
    {
        return {name == "RF" ? SoapySDR::Range(50e6, 6e9) : SoapySDR::Range(-10e6, 10e6)};
    }
    void setFrequency(int, size_t channel, const std::string &name, double frequency,
                      const Kwargs &) override
    {
        note(name, channel, frequencies_[{channel, name}] = frequency);
    }
    double getFrequency(int, size_t channel, const std::string &name) const override
    {
        return frequencies_[{channel, name}];
    }

    RangeList getSampleRateRange(int, size_t) const override
    {
        return {number("only_rate") ? SoapySDR::Range(rate_, rate_) : SoapySDR::Range(1e5, 5e7)};
    }
    void setSampleRate(int, size_t channel, double rate) override
    {
        note("rate", channel, rate_ = number("only_rate") ? rate_ : rate);
    }
    double getSampleRate(int, size_t) const override { return rate_; }

    names getStreamFormats(int, size_t) const override { return {SOAPY_SDR_CF32}; }
    Stream *setupStream(int direction, const std::string &, const std::vector<size_t> &channels,
                        const Kwargs &) override
    {
        files_.clear();
        for (const size_t channel : channels)
            files_.emplace_back(arguments_["path"] + "." + std::to_string(channel) + ".cf32",
                                std::ios::binary |
                                    (direction == SOAPY_SDR_TX ? std::ios::out : std::ios::in));
        return reinterpret_cast<Stream *>(this);
    }
    size_t getStreamMTU(Stream *) const override { return 8192; }
    int activateStream(Stream *, int, long long, size_t) override { return !(active_ = true); }
    int deactivateStream(Stream *, int, long long) override { return active_ = false; }

    int readStream(Stream *, void *const *buffers, size_t count, int &flags, long long &,
                   long timeout_us) override
    {
        flags = 0;
        if (active_ && passes("overflow_at")) {
            for (auto &file : files_)
                file.ignore(5000 * sizeof(sample));
            return SOAPY_SDR_OVERFLOW;
        }
        for (size_t i = 0; active_ && i < files_.size(); i++)
            count = files_[i]
                        .read(static_cast<char *>(buffers[i]), long(count * sizeof(sample)))
                        .gcount() /
                    sizeof(sample);
        if (active_ && count) {
            position_ += count;
            return int(count);
        }
        if (active_ && !std::exchange(exhausted_, true))
            note("exhausted", 0, position_);
        sleep_us(std::min(timeout_us, 10000L));
        return SOAPY_SDR_TIMEOUT;
    }

    int writeStream(Stream *, const void *const *buffers, size_t count, int &flags, long long,
                    long) override
    {
        if (passes("write_underrun_at"))
            return SOAPY_SDR_UNDERFLOW;
        for (size_t i = 0; count && i < files_.size(); i++)
            files_[i]
                .write(static_cast<const char *>(buffers[i]), long(count * sizeof(sample)))
                .flush();
        position_ += count;
        underrun_ = underrun_ || passes("underrun_at");
        if (flags & SOAPY_SDR_END_BURST)
            note("end_of_burst", 0, position_);
        sleep_us(long(number("paced") * 1e6 * double(count) / rate_));
        return int(count);
    }

    int readStreamStatus(Stream *, size_t &, int &flags, long long &, long timeout_us) override
    {
        flags = 0;
        if (underrun_.exchange(false))
            return SOAPY_SDR_UNDERFLOW;
        sleep_us(std::min(timeout_us, 10000L));
        return SOAPY_SDR_TIMEOUT;
    }

private:
    double number(const std::string &key) const
    {
        const auto found = arguments_.find(key);
        return found == arguments_.end() ? 0 : std::stod(found->second);
    }

    /** True once, when the stream has got as far as the argument says. */
    bool passes(const std::string &key)
    {
        return number(key) && double(position_) >= number(key) && arguments_.erase(key);
    }

    template <typename Value>
    void note(const std::string &what, size_t channel, const Value &value)
    {
        log_ << what << ' ' << channel << ' ' << value << std::endl;
    }

    Kwargs arguments_;
    std::ofstream log_;
    std::vector<std::fstream> files_;
    mutable std::map<std::pair<size_t, std::string>, double> frequencies_;
    double rate_;
    size_t position_ = 0;
    bool exhausted_ = false;
    std::atomic<bool> active_ = false, underrun_ = false;
};

SoapySDR::KwargsList find(const Kwargs &arguments)
{
    return arguments.count("path") ? SoapySDR::KwargsList{arguments} : SoapySDR::KwargsList{};
}

SoapySDR::Device *make(const Kwargs &arguments)
{
    return new file_radio(arguments);
}

const SoapySDR::Registry registration("fileradio", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
