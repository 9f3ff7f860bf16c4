// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/predemapper.h>

#include <codedmod/predemapper.h>

#include "common/stream.h"

namespace gr::codedmod
{

class predemapper_impl : public restartable<predemapper>
{
public:
    predemapper_impl(const std::vector<uint8_t> &cell_bits, unsigned word_bits)
        : block("predemapper", weighted_points(true), stream_of<uint16_t>()), kernel_([=] {
              const cm_predemapper_config config{cell_bits.data(), cell_bits.size(), word_bits};
              return cm::create(cm_predemapper_create, cm_predemapper_destroy, &config);
          })
    {
        set_output_multiple(int(cell_bits.size()));
        carry_tags(1, 1); // those of the cells, and not again those of their weights
        enlarge_outputs(*this);
    }

private:
    int general_work(int count, gr_vector_int &, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        for (int done = 0; done < count; done += output_multiple())
            cm_predemapper_run(kernel_.get(), static_cast<const gr_complex *>(inputs[0]) + done,
                               inputs.size() > 1 ? static_cast<const float *>(inputs[1]) + done
                                                 : nullptr,
                               static_cast<uint16_t *>(outputs[0]) + done);
        move_tags(count);
        consume_each(count);
        return count;
    }

    void reset() override { kernel_.renew(); }

    renewable<cm_predemapper> kernel_;
};

predemapper::sptr predemapper::make(const std::vector<int> &cell_bits, int word_bits)
{
    std::vector<uint8_t> bits(cell_bits.size());
    std::transform(cell_bits.begin(), cell_bits.end(), bits.begin(),
                   [](int b) { return std::clamp(b, 0, 255); });
    return gnuradio::make_block_sptr<predemapper_impl>(bits, unsigned(word_bits));
}

} // namespace gr::codedmod
