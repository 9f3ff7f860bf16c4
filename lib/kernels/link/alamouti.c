// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Alamouti's block code, across two neighbouring carriers a and b. The first antenna sends x0 and
 * x1, and the second -conj(x1) and conj(x0). With the responses g from the first and h from the
 * second, a receive antenna has
 *
 *     [      ya  ]   [      ga        -ha   ] [      x0  ]
 *     [ conj(yb) ] = [ conj(hb)   conj(gb)  ] [ conj(x1) ] + noise,   or   y = H u + noise.
 *
 * If both carriers had the same responses, the columns of H would be orthogonal. A long echo turns
 * by up to 40 degrees from one to the next, so each point is found by the linear MMSE estimate,
 * freed of its bias. With z = H' y and G = H' H, each row weighted against its noise and summed
 * over the receive antennas, that is
 *
 *     u0 = (z0 - G01 z1 / (G11 + 1)) / w0,   w0 = G00 - |G01|^2 / (G11 + 1),
 *
 * where w0 is its ratio of signal to noise and interference; and likewise for u1.
 */
#include "link/alamouti.h"

#include "core/maths.h"

void cm_alamouti_encode(const cm_complex *points, cm_complex *second)
{
    for (size_t a = 0; a < LINK_COHERENT_POINTS; a += 2) {
        second[a] = -conjf(points[a + 1]);
        second[a + 1] = conjf(points[a]);
    }
}

typedef struct equations {
    cm_complex z0[LINK_PAIRS], z1[LINK_PAIRS], g01[LINK_PAIRS];
    float g00[LINK_PAIRS], g11[LINK_PAIRS];
} equations;

static void add_antenna(equations *restrict sums, const cm_alamouti_input *input)
{
    const cm_complex *y = input->cells, *g = input->responses[0], *h = input->responses[1];
    for (size_t pair = 0; pair < LINK_PAIRS; pair++) {
        const size_t a = 2 * pair, b = a + 1;
        const float wa = input->precisions[a], wb = input->precisions[b];
        sums->z0[pair] += wa * (conjf(g[a]) * y[a]) + wb * (h[b] * conjf(y[b]));
        sums->z1[pair] += wb * (g[b] * conjf(y[b])) - wa * (conjf(h[a]) * y[a]);
        sums->g01[pair] += wb * (h[b] * conjf(g[b])) - wa * (conjf(g[a]) * h[a]);
        sums->g00[pair] += wa * cm_power(g[a]) + wb * cm_power(h[b]);
        sums->g11[pair] += wa * cm_power(h[a]) + wb * cm_power(g[b]);
    }
}

void cm_alamouti_decode(const cm_alamouti_input *inputs, int antennas, cm_complex *points,
                        float *weights)
{
    equations sums = {0};
    for (int antenna = 0; antenna < antennas; antenna++)
        add_antenna(&sums, &inputs[antenna]);
    for (size_t pair = 0; pair < LINK_PAIRS; pair++) {
        const cm_complex coupling = sums.g01[pair];
        const cm_complex leak0 = coupling * (1 / (sums.g11[pair] + 1));
        const cm_complex leak1 = conjf(coupling) * (1 / (sums.g00[pair] + 1));
        const float w0 = CM_MAX(sums.g00[pair] - crealf(leak0 * conjf(coupling)), 1e-20f);
        const float w1 = CM_MAX(sums.g11[pair] - crealf(leak1 * coupling), 1e-20f);
        points[2 * pair] = (sums.z0[pair] - leak0 * sums.z1[pair]) * (1 / w0);
        points[2 * pair + 1] = conjf(sums.z1[pair] - leak1 * sums.z0[pair]) * (1 / w1);
        weights[2 * pair] = w0;
        weights[2 * pair + 1] = w1;
    }
}
