// SPDX-License-Identifier: GPL-3.0-or-later
/* librtlsdr without a dongle, for Debian's own SoapyRTLSDR; see air.h. */

#include "air.h"

#include <rtl-sdr.h>

#include <atomic>
#include <cstring>

struct rtlsdr_dev {
    uint32_t rate = 2048000, frequency = 0;
    int gain = 0;
    std::atomic<bool> cancelled = false;
};

uint32_t rtlsdr_get_device_count()
{
    return 1;
}
const char *rtlsdr_get_device_name(uint32_t)
{
    return "Generic RTL2832U";
}
int rtlsdr_get_index_by_serial(const char *)
{
    return 0;
}
rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t *)
{
    return RTLSDR_TUNER_R820T;
}

int rtlsdr_get_device_usb_strings(uint32_t, char *maker, char *product, char *serial)
{
    for (char *text : {maker, product, serial})
        std::memcpy(text, "1", 2);
    return 0;
}

int rtlsdr_open(rtlsdr_dev_t **device, uint32_t)
{
    *device = new rtlsdr_dev;
    return 0;
}

int rtlsdr_close(rtlsdr_dev_t *device)
{
    delete device;
    return 0;
}

int rtlsdr_get_tuner_gains(rtlsdr_dev_t *, int *tenths_db)
{
    constexpr int gains[] = {0, 144, 254, 372, 496};
    if (tenths_db)
        std::copy(std::begin(gains), std::end(gains), tenths_db);
    return std::size(gains);
}

int rtlsdr_set_sample_rate(rtlsdr_dev_t *device, uint32_t rate)
{
    const bool possible = (rate > 225000 && rate <= 300000) || (rate > 900000 && rate <= 3200000);
    return possible ? air::note("rate", device->rate = rate) : -EINVAL;
}

int rtlsdr_set_center_freq(rtlsdr_dev_t *device, uint32_t hz)
{
    return air::note("RF", device->frequency = hz);
}
int rtlsdr_set_tuner_gain(rtlsdr_dev_t *device, int tenths_db)
{
    return air::note("gain", (device->gain = tenths_db) / 10.0);
}
int rtlsdr_set_tuner_bandwidth(rtlsdr_dev_t *, uint32_t hz)
{
    return air::note("filter", hz);
}
uint32_t rtlsdr_get_sample_rate(rtlsdr_dev_t *device)
{
    return device->rate;
}
uint32_t rtlsdr_get_center_freq(rtlsdr_dev_t *device)
{
    return device->frequency;
}
int rtlsdr_get_tuner_gain(rtlsdr_dev_t *device)
{
    return device->gain;
}
int rtlsdr_get_freq_correction(rtlsdr_dev_t *)
{
    return 0;
}
int rtlsdr_set_freq_correction(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_agc_mode(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_bias_tee(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_direct_sampling(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_offset_tuning(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_testmode(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_tuner_gain_mode(rtlsdr_dev_t *, int)
{
    return 0;
}
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t *, int, int)
{
    return 0;
}
int rtlsdr_reset_buffer(rtlsdr_dev_t *device)
{
    return device->cancelled = false;
}

int rtlsdr_cancel_async(rtlsdr_dev_t *device)
{
    device->cancelled = true;
    return 0;
}

int rtlsdr_read_async(rtlsdr_dev_t *device, rtlsdr_read_async_cb_t callback, void *context,
                      uint32_t, uint32_t transfer_bytes)
{
    air::receiver converter(device->frequency);
    std::vector<uint8_t> bytes(transfer_bytes);
    for (air::pacer pacer; !device->cancelled && pacer.pass(transfer_bytes / 2, device->rate);) {
        converter.read(bytes.data(), bytes.size(), 128);
        callback(bytes.data(), transfer_bytes, context);
    }
    return 0;
}
