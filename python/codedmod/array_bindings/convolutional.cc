// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays.h"

#include <codedmod/convolutional.h>

namespace cm::arrays
{

/** Each call is a stream of its own. */
class convolutional
{
public:
    explicit convolutional(std::string code_rate)
        : code_rate_(std::move(code_rate)),
          decoder_(create(cm_viterbi_create, cm_viterbi_destroy, code_rate_.c_str()))
    {
    }

    array<uint8_t> encode(const py::object &given) const
    {
        const auto data = integers<uint8_t>(given, "data");
        const auto encoder = create(cm_convolutional_encoder_create,
                                    cm_convolutional_encoder_destroy, code_rate_.c_str());
        auto bits = make_array<uint8_t>(16 * data.size());
        bits.resize({cm_convolutional_encode(encoder.get(), data.data(), data.size(),
                                             bits.mutable_data())});
        return bits;
    }

    array<uint8_t> decode(const py::object &given)
    {
        const auto soft = integers<int8_t>(given, "soft");
        const size_t count = soft.size(), room = count / 8 + 1;
        auto data = make_array<uint8_t>(room);
        size_t done = 0, written = 0;
        cm_viterbi_reset(decoder_.get(), code_rate_.c_str(), nullptr);
        while (done < count || cm_viterbi_has_output(decoder_.get())) {
            done += cm_viterbi_write(decoder_.get(), soft.data() + done, count - done);
            if (done == count)
                cm_viterbi_finish(decoder_.get());
            written +=
                cm_viterbi_read(decoder_.get(), data.mutable_data() + written, room - written);
        }
        data.resize({written});
        return data;
    }

private:
    std::string code_rate_;
    kernel<cm_viterbi> decoder_;
};

void bind_convolutional(py::module_ &module)
{
    py::class_<convolutional>(module, "Convolutional",
                              "The code of constraint length 7, punctured as in DVB and ISDB.")
        .def(py::init<std::string>(), py::arg("code_rate") = "1/2")
        .def("encode", &convolutional::encode, py::arg("data"),
             "Packed bytes to one bit in each byte.")
        .def("decode", &convolutional::decode, py::arg("soft"),
             "Signed bytes, positive for 1, to packed bytes.");
}

} // namespace cm::arrays
