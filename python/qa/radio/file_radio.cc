// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A SoapySDR device for the tests, in the manner of a USRP. It sends to files and receives from
 * them no faster than real time, and logs what it is told. Channel n is STEM.n.cf32, and the log
 * STEM.log.
 *
 *     driver=fileradio,path=STEM[,ARGUMENT...]
 *
 *     master_clock=HZ     the rate is this over a whole number, the nearest to what is asked for
 *     queue=SAMPLES       that a transmitter holds, and that closing discards; by default 200,000
 *     overflow_at=SAMPLE  a receiver loses 5,000 samples there
 *     dies_at=SAMPLE      from there on, every call times out; with hangs=1, it never returns
 *     poses_as=DRIVER     Airspy or SDRplay, with that radio's gain stages
 *
 * Without a time for the first burst, all channels but the first are a sample late. After
 * the end of its files, a receiver gives zeros. Underruns are told only through the stream's
 * status.
 */

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <deque>
#include <fstream>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

namespace
{

using SoapySDR::Kwargs, SoapySDR::RangeList, SoapySDR::Stream;
using names = std::vector<std::string>;
using sample = std::complex<float>;

double now_s()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

void sleep_s(double seconds)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

int time_out(long timeout_us)
{
    sleep_s(1e-6 * double(std::min(timeout_us, 10000L)));
    return SOAPY_SDR_TIMEOUT;
}

class file_radio : public SoapySDR::Device
{
public:
    explicit file_radio(Kwargs arguments)
        : arguments_(std::move(arguments)), log_(arguments_["path"] + ".log")
    {
        log_.precision(12);
        if (arguments_["poses_as"] == "Airspy")
            stages_ = {{"LNA", {0, 15}}, {"MIX", {0, 15}}, {"VGA", {0, 15}}};
        else if (arguments_["poses_as"] == "SDRplay")
            stages_ = {{"IFGR", {20, 59}}, {"RFGR", {0, 9}}};
    }

    ~file_radio() override
    {
        powered_ = false;
        player_.join();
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

    names listGains(int, size_t) const override
    {
        names all;
        for (const auto &stage : stages_)
            all.push_back(stage.first);
        return all;
    }
    SoapySDR::Range getGainRange(int, size_t, const std::string &stage) const override
    {
        return stages_.at(stage);
    }
    void setGain(int, size_t channel, const std::string &stage, double gain) override
    {
        note(stage, channel, settings_[{channel, stage}] = gain);
    }
    double getGain(int, size_t channel, const std::string &stage) const override
    {
        return settings_[{channel, stage}];
    }

    names listFrequencies(int, size_t) const override { return {"RF", "BB"}; }
    RangeList getFrequencyRange(int, size_t, const std::string &name) const override
    {
        return {name == "RF" ? SoapySDR::Range(50e6, 6e9) : SoapySDR::Range(-10e6, 10e6)};
    }
    void setFrequency(int, size_t channel, const std::string &name, double frequency,
                      const Kwargs &) override
    {
        note(name, channel, settings_[{channel, name}] = frequency);
    }
    double getFrequency(int, size_t channel, const std::string &name) const override
    {
        return settings_[{channel, name}];
    }

    double getMasterClockRate() const override { return number("master_clock"); }
    RangeList getSampleRateRange(int, size_t) const override
    {
        const double clock = getMasterClockRate();
        RangeList rates;
        for (int divider = 512; clock && divider; divider--)
            rates.emplace_back(clock / divider, clock / divider);
        return clock ? rates : RangeList{{1e5, 5e7}};
    }
    void setSampleRate(int, size_t channel, double rate) override
    {
        const double clock = getMasterClockRate();
        note("rate", channel,
             rate_ = clock ? clock / std::max(std::round(clock / rate), 1.0) : rate);
    }
    double getSampleRate(int, size_t) const override { return rate_; }

    bool hasHardwareTime(const std::string &) const override { return true; }
    long long getHardwareTime(const std::string &) const override
    {
        return std::llround(1e9 * (now_s() - powered_at_));
    }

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
    int deactivateStream(Stream *stream, int, long long) override
    {
        if (in_burst_) // one that has its end goes out by itself
            closeStream(stream);
        return active_ = false;
    }
    void closeStream(Stream *) override
    {
        const std::lock_guard lock(mutex_);
        queue_.clear();
    }

    int readStream(Stream *, void *const *buffers, size_t count, int &flags, long long &,
                   long timeout_us) override
    {
        flags = 0;
        if (!active_ || is_dead())
            return time_out(timeout_us);
        if (has_reached("overflow_at") && arguments_.erase("overflow_at")) {
            for (auto &file : files_)
                file.ignore(5000 * sizeof(sample));
            return SOAPY_SDR_OVERFLOW;
        }
        count = std::min(count, getStreamMTU(nullptr));
        for (size_t i = 0; i < files_.size(); i++) {
            std::fill_n(static_cast<sample *>(buffers[i]), count, 0);
            files_[i].read(static_cast<char *>(buffers[i]), long(count * sizeof(sample)));
        }
        position_ += count;
        if (!files_[0] && !std::exchange(exhausted_, true))
            note("exhausted", 0, position_);
        busy_until_ = std::max(busy_until_, now_s() - 0.01) + double(count) / rate_;
        sleep_s(busy_until_ - now_s());
        return int(count);
    }

    int writeStream(Stream *, const void *const *buffers, size_t count, int &flags,
                    long long time_ns, long timeout_us) override
    {
        if (is_dead())
            return time_out(timeout_us);
        if (count)
            enqueue(buffers, count, flags & SOAPY_SDR_HAS_TIME ? time_ns : -1);
        if (flags & SOAPY_SDR_END_BURST && std::exchange(in_burst_, false))
            note("end_of_burst", 0, position_);
        sleep_s(busy_until_ - now_s() - (number("queue") ? number("queue") : 2e5) / rate_);
        return int(count);
    }

    int readStreamStatus(Stream *, size_t &, int &flags, long long &, long timeout_us) override
    {
        flags = 0;
        return underrun_.exchange(false) ? SOAPY_SDR_UNDERFLOW : time_out(timeout_us);
    }

private:
    struct piece {
        double ends_at;
        size_t channel;
        std::vector<sample> samples;
    };

    void enqueue(const void *const *buffers, size_t count, long long time_ns)
    {
        const bool starts = !std::exchange(in_burst_, true), timed = time_ns >= 0;
        if (!starts && now_s() > busy_until_)
            underrun_ = true;
        if (starts)
            note(timed ? "timed_burst" : "untimed_burst", 0, timed ? time_ns : 0);
        busy_until_ = std::max({busy_until_, now_s(), powered_at_ + 1e-9 * double(time_ns)}) +
                      double(count) / rate_;
        const std::lock_guard lock(mutex_);
        for (size_t channel = 0; channel < files_.size(); channel++) {
            const auto *first = static_cast<const sample *>(buffers[channel]);
            if (channel && starts && !timed && !position_)
                queue_.push_back({busy_until_, channel, {0}});
            queue_.push_back({busy_until_, channel, {first, first + count}});
        }
        position_ += count;
    }

    /** Moves to the air what has had its time. */
    void play()
    {
        const std::lock_guard lock(mutex_);
        for (; !queue_.empty() && queue_[0].ends_at <= now_s(); queue_.pop_front()) {
            const std::vector<sample> &samples = queue_[0].samples;
            files_[queue_[0].channel]
                .write(reinterpret_cast<const char *>(samples.data()),
                       long(samples.size() * sizeof(sample)))
                .flush();
        }
    }

    double number(const std::string &key) const
    {
        const auto found = arguments_.find(key);
        return found == arguments_.end() ? 0 : std::stod(found->second);
    }

    bool has_reached(const std::string &key) const
    {
        return number(key) && double(position_) >= number(key);
    }

    bool is_dead()
    {
        if (has_reached("dies_at") && !std::exchange(dead_, true))
            note("died", 0, position_);
        while (dead_ && number("hangs"))
            sleep_s(1);
        return dead_;
    }

    template <typename Value>
    void note(const std::string &what, size_t channel, const Value &value)
    {
        const std::lock_guard lock(mutex_);
        log_ << what << ' ' << channel << ' ' << value << std::endl;
    }

    Kwargs arguments_;
    std::mutex mutex_;
    std::ofstream log_;
    std::vector<std::fstream> files_;
    std::map<std::string, SoapySDR::Range> stages_{{"gain", {0, 60}}};
    mutable std::map<std::pair<size_t, std::string>, double> settings_;
    const double powered_at_ = now_s() - 1000;
    double rate_ = 1e6;
    double busy_until_ = 0;
    std::deque<piece> queue_;
    size_t position_ = 0;
    bool exhausted_ = false, in_burst_ = false, dead_ = false;
    std::atomic<bool> active_ = false, underrun_ = false, powered_ = true;
    std::thread player_{[this] {
        for (; powered_; sleep_s(0.005))
            play();
    }};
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
