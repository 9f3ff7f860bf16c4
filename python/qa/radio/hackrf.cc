// SPDX-License-Identifier: GPL-3.0-or-later
/* libhackrf without a HackRF, for Debian's own SoapyHackRF; see air.h. */

#include "air.h"

#include <libhackrf/hackrf.h>

#include <atomic>
#include <deque>

namespace
{

constexpr size_t transfer_bytes = 262144, transfers_in_flight = 4;
constexpr uint32_t filters_khz[] = {1750, 2500,  3500,  5000,  5500,  6000,  7000,  8000,
                                    9000, 10000, 12000, 14000, 15000, 20000, 24000, 28000};

} // namespace

struct hackrf_device {
    double rate = 10e6;
    std::atomic<bool> streaming = false;
    std::thread thread;
    std::deque<std::vector<uint8_t>> in_flight;

    void receive(hackrf_sample_block_cb_fn callback, void *context)
    {
        air::receiver converter;
        std::vector<uint8_t> bytes(transfer_bytes);
        for (air::pacer pacer; streaming && pacer.pass(transfer_bytes / 2, rate);) {
            converter.read(bytes.data(), bytes.size(), 0);
            hackrf_transfer transfer{this,           bytes.data(), transfer_bytes,
                                     transfer_bytes, context,      {}};
            callback(&transfer);
        }
    }

    void fetch(hackrf_sample_block_cb_fn callback, void *context)
    {
        uint8_t *bytes = in_flight.emplace_back(transfer_bytes).data();
        hackrf_transfer transfer{this, bytes, transfer_bytes, transfer_bytes, {}, context};
        callback(&transfer);
    }

    /** The transfers in flight are lost when it stops. */
    void send(hackrf_sample_block_cb_fn callback, void *context)
    {
        std::ofstream file(air::file, std::ios::binary);
        std::vector<float> parts(transfer_bytes);
        for (air::pacer pacer; pacer.pass(transfer_bytes / 2, rate) && streaming;) {
            std::transform(in_flight[0].begin(), in_flight[0].end(), parts.begin(),
                           [](uint8_t byte) { return float(int8_t(byte)) / 128; });
            file.write(reinterpret_cast<char *>(parts.data()), transfer_bytes * sizeof(float));
            in_flight.pop_front();
            fetch(callback, context);
        }
    }

    template <typename Direction>
    int start(Direction direction, hackrf_sample_block_cb_fn callback, void *context)
    {
        streaming = true;
        thread = std::thread(direction, this, callback, context);
        return 0;
    }

    int stop()
    {
        streaming = false;
        if (thread.joinable())
            thread.join();
        return 0;
    }
};

int hackrf_init()
{
    return 0;
}
int hackrf_exit()
{
    return 0;
}
const char *hackrf_error_name(hackrf_error)
{
    return "error";
}
const char *hackrf_board_id_name(hackrf_board_id)
{
    return "HackRF One";
}

hackrf_device_list_t *hackrf_device_list()
{
    static hackrf_device_list_t list{};
    list.devicecount = 1;
    return &list;
}

void hackrf_device_list_free(hackrf_device_list_t *) {}

int hackrf_open_by_serial(const char *, hackrf_device **device)
{
    *device = new hackrf_device;
    return 0;
}

int hackrf_device_list_open(hackrf_device_list_t *, int, hackrf_device **device)
{
    return hackrf_open_by_serial(nullptr, device);
}

int hackrf_close(hackrf_device *device)
{
    device->stop();
    delete device;
    return 0;
}

int hackrf_board_id_read(hackrf_device *, uint8_t *value)
{
    return *value = 0;
}
int hackrf_version_string_read(hackrf_device *, char *version, uint8_t)
{
    return *version = 0;
}
int hackrf_si5351c_read(hackrf_device *, uint16_t, uint16_t *value)
{
    return *value = 0;
}

int hackrf_board_partid_serialno_read(hackrf_device *, read_partid_serialno_t *numbers)
{
    *numbers = {};
    return 0;
}

uint32_t hackrf_compute_baseband_filter_bw(uint32_t width_hz)
{
    const uint32_t *above =
        std::upper_bound(filters_khz + 1, std::end(filters_khz), width_hz / 1000);
    return 1000 * above[-1];
}

uint32_t hackrf_compute_baseband_filter_bw_round_down_lt(uint32_t width_hz)
{
    return hackrf_compute_baseband_filter_bw(width_hz - 1);
}

int hackrf_set_baseband_filter_bandwidth(hackrf_device *, uint32_t width_hz)
{
    return air::note("filter", width_hz);
}

int hackrf_set_sample_rate(hackrf_device *device, double rate)
{
    air::note("filter", hackrf_compute_baseband_filter_bw(uint32_t(0.75 * rate)));
    return air::note("rate", device->rate = rate);
}

int hackrf_set_freq(hackrf_device *, uint64_t hz)
{
    return air::note("RF", double(hz));
}
int hackrf_set_amp_enable(hackrf_device *, uint8_t on)
{
    return air::note("amplifier", on);
}
int hackrf_set_lna_gain(hackrf_device *, uint32_t db)
{
    return air::note("LNA", db);
}
int hackrf_set_vga_gain(hackrf_device *, uint32_t db)
{
    return air::note("VGA", db);
}
int hackrf_set_txvga_gain(hackrf_device *, uint32_t db)
{
    return air::note("gain", db);
}
int hackrf_set_antenna_enable(hackrf_device *, uint8_t)
{
    return 0;
}

int hackrf_start_rx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    return device->start(&hackrf_device::receive, callback, context);
}

int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    device->in_flight.clear();
    while (device->in_flight.size() < transfers_in_flight)
        device->fetch(callback, context);
    return device->start(&hackrf_device::send, callback, context);
}

int hackrf_stop_rx(hackrf_device *device)
{
    return device->stop();
}
int hackrf_stop_tx(hackrf_device *device)
{
    return device->stop();
}

int hackrf_is_streaming(hackrf_device *device)
{
    return device->streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED;
}
