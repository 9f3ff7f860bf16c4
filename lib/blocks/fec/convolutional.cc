// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/fec.h>

#include <codedmod/convolutional_frames.h>
#include <codedmod/kernel.hpp>

#include <algorithm>

namespace gr::codedmod
{

/** What the encoder and the decoder share: the kernel, and the sizes of a frame. */
template <typename Generic>
class convolutional_object : public Generic
{
public:
    convolutional_object(int frame_bits, const std::vector<int> &polynomials, cc_mode_t mode,
                         bool padded)
        : Generic("codedmod_convolutional"), frame_bits_(frame_bits),
          terminated_(mode == CC_TERMINATED), streaming_(mode == CC_STREAMING), padded_(padded),
          kernel_(create(polynomials, mode))
    {
        if (frame_bits < 1 || frame_bits > max_frame_bits)
            throw cm::parameter_error("frame_bits",
                                      "frame_bits must be 1 to " + std::to_string(max_frame_bits));
    }

    /** The kernel takes any length, so the one at creation is no limit. */
    bool set_frame_size(unsigned frame_bits) override
    {
        if (frame_bits > max_frame_bits)
            return false;
        frame_bits_ = int(frame_bits);
        return true;
    }

protected:
    int sent_bits() const { return 2 * frame_bits_ + (terminated_ ? CM_FRAMES_TAIL_BITS : 0); }
    int padded_bits() const { return terminated_ && padded_ ? 2 * frame_bits_ + 16 : sent_bits(); }

    int frame_bits_;
    const bool terminated_, streaming_, padded_;
    const cm::kernel<cm_convolutional_frames> kernel_;

private:
    static constexpr int max_frame_bits = 1 << 24;

    static cm_frame_ending ending_of(cc_mode_t mode)
    {
        switch (mode) {
        case CC_STREAMING:
            return CM_FRAMES_STREAMING;
        case CC_TERMINATED:
            return CM_FRAMES_TERMINATED;
        case CC_TRUNCATED:
            return CM_FRAMES_TRUNCATED;
        case CC_TAILBITING:
            return CM_FRAMES_TAILBITING;
        }
        throw cm::parameter_error("mode", "mode must be one of gr-fec's CC_ modes");
    }

    static cm::kernel<cm_convolutional_frames> create(const std::vector<int> &polynomials,
                                                      cc_mode_t mode)
    {
        if (polynomials.size() != 2)
            throw cm::parameter_error("polynomials", "polynomials must be two, 79 and 109");
        const cm_convolutional_frames_config config{{polynomials[0], polynomials[1]},
                                                    ending_of(mode)};
        return cm::create(cm_convolutional_frames_create, cm_convolutional_frames_destroy, &config);
    }
};

class convolutional_object_encoder : public convolutional_object<fec::generic_encoder>
{
public:
    using convolutional_object::convolutional_object;

    double rate() override { return 2; }
    int get_input_size() override { return frame_bits_; }
    int get_output_size() override { return padded_bits(); }

    void generic_work(void *in, void *out) override
    {
        auto *code_bits = static_cast<uint8_t *>(out);
        cm_convolutional_frames_encode(kernel_.get(), static_cast<const uint8_t *>(in), frame_bits_,
                                       code_bits);
        std::fill(code_bits + sent_bits(), code_bits + padded_bits(), 0);
    }
};

class convolutional_object_decoder : public convolutional_object<fec::generic_decoder>
{
public:
    using convolutional_object::convolutional_object;

    double rate() override { return 0.5; }
    int get_input_size() override { return padded_bits(); }
    int get_output_size() override { return frame_bits_; }
    int get_history() override { return streaming_ ? CM_FRAMES_LOOKAHEAD_BITS : 0; }
    float get_shift() override { return 128; }
    int get_input_item_size() override { return 1; }
    const char *get_input_conversion() override { return "uchar"; }

    void generic_work(void *in, void *out) override
    {
        cm_convolutional_frames_decode(kernel_.get(), static_cast<const uint8_t *>(in), frame_bits_,
                                       static_cast<uint8_t *>(out));
    }
};

fec::generic_encoder::sptr fec_convolutional_encoder(int frame_bits,
                                                     const std::vector<int> &polynomials,
                                                     cc_mode_t mode, bool padded)
{
    return std::make_shared<convolutional_object_encoder>(frame_bits, polynomials, mode, padded);
}

fec::generic_decoder::sptr fec_viterbi_decoder(int frame_bits, const std::vector<int> &polynomials,
                                               cc_mode_t mode, bool padded)
{
    return std::make_shared<convolutional_object_decoder>(frame_bits, polynomials, mode, padded);
}

} // namespace gr::codedmod
