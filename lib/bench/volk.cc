// SPDX-License-Identifier: GPL-3.0-or-later
/* Each of our own loops on the sample path, beside what VOLK has for the same work. */
#include "bench.h"

extern "C" {
#include "core/vector.h"
#include "filter/filter.h"
}

#include <volk/volk.h>
#include <volk/volk_alloc.hh>

namespace bench::beside_volk
{

constexpr unsigned count = 1024, taps = 32, repeats = 50; // a symbol, which stays in the cache

struct buffers {
    buffers()
    {
        cm_vector_dsp_init(&dsp, cm_simd_detect());
        std::mt19937 random(1);
        std::normal_distribution<float> normal(0, 0.2f);
        for (auto *values : {&a, &b})
            for (cm_complex &value : *values)
                value = {normal(random), normal(random)};
        for (float &value : reals)
            value = normal(random);
    }

    using samples = volk::vector<cm_complex>;
    samples a = samples(2 * count), b = samples(2 * count), out = samples(count);
    samples turns = samples(count, 1), steps = turns;
    volk::vector<float> reals = volk::vector<float>(2 * count), powers = reals;
    volk::vector<float> ones = volk::vector<float>(count, 1);
    const cm_complex factor = {0.6f, 0.8f};
    cm_vector_dsp dsp;
};

using loop = void (*)(buffers &);

static entry beside(const std::string &name, const char *kernels, loop ours, loop theirs)
{
    return {"loop, " + name, "ns/kilosample", [=] {
                const auto shared = std::make_shared<buffers>();
                const auto repeated = [shared](loop once) {
                    return [shared, once] {
                        for (unsigned i = 0; i < repeats; i++)
                            once(*shared);
                    };
                };
                return workload{repeats * count / 1000.0, repeated(ours),
                                std::string("VOLK's ") + kernels, repeated(theirs)};
            }};
}

static float *parts(buffers::samples &values)
{
    return reinterpret_cast<float *>(values.data());
}

static const entry entries[] = {
    beside(
        "mix", "subtract and multiply",
        [](buffers &x) {
            x.dsp.mix(x.out.data(), x.a.data(), &x.factor, false, x.b.data(), count);
        },
        [](buffers &x) {
            volk_32f_x2_subtract_32f(parts(x.out), parts(x.a), x.reals.data(), 2 * count);
            volk_32fc_x2_multiply_32fc(x.out.data(), x.out.data(), x.b.data(), count);
        }),
    beside(
        "copy_and_check", "index_max, after a copy",
        [](buffers &x) { x.dsp.copy_and_check(x.out.data(), x.a.data(), 1, count); },
        [](buffers &x) {
            uint32_t largest;
            std::copy_n(x.a.data(), count, x.out.data());
            volk_32fc_index_max_32u(&largest, x.out.data(), count);
        }),
    beside(
        "excess", "five kernels",
        [](buffers &x) { x.dsp.excess(x.out.data(), x.a.data(), 1, count); },
        [](buffers &x) {
            volk_32fc_magnitude_32f(x.powers.data(), x.a.data(), count);
            volk_32f_x2_divide_32f(x.powers.data(), x.ones.data(), x.powers.data(), count);
            volk_32f_x2_min_32f(x.powers.data(), x.ones.data(), x.powers.data(), count);
            volk_32f_x2_subtract_32f(x.powers.data(), x.ones.data(), x.powers.data(), count);
            volk_32fc_32f_multiply_32fc(x.out.data(), x.a.data(), x.powers.data(), count);
        }),
    beside(
        "variances", "accumulator and dot_prod",
        [](buffers &x) { x.dsp.variances(x.powers.data(), x.a.data(), count / CM_VARIANCE_BLOCK); },
        [](buffers &x) {
            for (unsigned i = 0; i < count; i += CM_VARIANCE_BLOCK) {
                const float *block = parts(x.a) + 2 * i;
                volk_32fc_accumulator_s32fc(&x.out[i], &x.a[i], CM_VARIANCE_BLOCK);
                volk_32f_x2_dot_prod_32f(&x.powers[i], block, block, 2 * CM_VARIANCE_BLOCK);
            }
        }),
    beside(
        "differentiate", "three products",
        [](buffers &x) {
            x.dsp.differentiate(x.out.data(), x.a.data(), x.turns.data(), x.b.data(),
                                x.steps.data(), count);
        },
        [](buffers &x) {
            volk_32fc_x2_multiply_32fc(x.out.data(), x.a.data(), x.turns.data(), count);
            volk_32fc_x2_multiply_conjugate_32fc(x.out.data(), x.out.data(), x.steps.data(), count);
            volk_32fc_x2_multiply_conjugate_32fc(x.turns.data(), x.b.data(), x.a.data(), count);
        }),
    beside(
        "equalize", "divide, magnitude_squared and multiply",
        [](buffers &x) {
            x.dsp.equalize(x.out.data(), x.powers.data(), x.a.data(), x.b.data(), x.reals.data(),
                           count);
        },
        [](buffers &x) {
            volk_32fc_x2_divide_32fc(x.out.data(), x.a.data(), x.b.data(), count);
            volk_32fc_magnitude_squared_32f(x.powers.data(), x.b.data(), count);
            volk_32f_x2_multiply_32f(x.powers.data(), x.powers.data(), x.reals.data(), count);
        }),
    beside(
        "equalize_moving", "seven kernels",
        [](buffers &x) {
            const cm_moving_response response = {
                x.b.data(), &x.b[count], 0.3f, x.turns.data(), x.steps.data(), x.reals.data(), 2};
            x.dsp.equalize_moving(x.out.data(), x.powers.data(), x.a.data(), &response, count);
        },
        [](buffers &x) {
            cm_complex *response = &x.a[count];
            float *line = parts(x.a) + 2 * count;
            volk_32f_s32f_multiply_32f(line, parts(x.b), 0.3f, 2 * count);
            volk_32f_x2_add_32f(line, line, parts(x.b) + 2 * count, 2 * count);
            volk_32fc_x2_multiply_32fc(x.out.data(), x.a.data(), x.turns.data(), count);
            volk_32fc_x2_divide_32fc(x.out.data(), x.out.data(), response, count);
            volk_32fc_magnitude_squared_32f(x.powers.data(), response, count);
            volk_32f_x2_multiply_32f(x.powers.data(), x.powers.data(), x.reals.data(), count);
            volk_32fc_x2_multiply_32fc(x.turns.data(), x.turns.data(), x.steps.data(), count);
        }),
    beside(
        "filter, 32 taps", "dot_prod",
        [](buffers &x) { x.dsp.filter(x.out.data(), x.a.data(), x.reals.data(), taps, count); },
        [](buffers &x) {
            for (unsigned i = 0; i < count; i++)
                volk_32fc_32f_dot_prod_32fc(&x.out[i], &x.a[i], x.reals.data(), taps);
        }),
    beside(
        "combine, 32 taps", "dot_prod",
        [](buffers &x) { x.dsp.combine(x.out.data(), x.a.data(), 1, x.b.data(), taps, count); },
        [](buffers &x) {
            for (unsigned i = 0; i < count; i++)
                volk_32fc_x2_dot_prod_32fc(&x.out[i], &x.a[i], x.b.data(), taps);
        }),
    beside(
        "interpolate, 32 taps", "two dot_prod",
        [](buffers &x) {
            cm_filter_dsp dsp;
            cm_filter_dsp_init(&dsp, cm_simd_detect());
            const cm_filter_bank bank = {taps, 4, x.reals.data()};
            cm_instant time = {0, 0};
            dsp.interpolate(x.out.data(), count, parts(x.a), parts(x.b), 2 * count, &bank, &time,
                            {1, UINT64_MAX / 7});
        },
        [](buffers &x) {
            for (unsigned i = 0; i < count; i++) {
                cm_complex slope;
                volk_32fc_32f_dot_prod_32fc(&x.out[i], &x.a[i], x.reals.data(), taps);
                volk_32fc_32f_dot_prod_32fc(&slope, &x.a[i], &x.reals[taps], taps);
                x.out[i] += 0.5f * slope;
            }
        }),
};

} // namespace bench::beside_volk
