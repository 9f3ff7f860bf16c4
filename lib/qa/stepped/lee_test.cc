// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/lee.h>

namespace qa::stepped
{

class lee_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(lee_test);
    CPPUNIT_TEST(words_have_the_stated_roots);
    CPPUNIT_TEST(no_correction_falls_outside_a_shortened_word);
    CPPUNIT_TEST(any_three_steps_are_undone);
    CPPUNIT_TEST(bad_settings_are_refused);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    static cm::kernel<cm_lee> make(const cm_lee_config &config)
    {
        return cm::create(cm_lee_create, cm_lee_destroy, &config);
    }

    /** Whether word(x^power) is a multiple of the monic `f`, by long division. */
    static bool has_root(const bytes &word, size_t power, const bytes &f, int modulus)
    {
        bytes rest(power * word.size());
        for (size_t i = 0; i < word.size(); i++)
            rest[power * i] = word[word.size() - 1 - i];
        for (size_t top = rest.size(); top >= f.size(); top--)
            for (size_t i = 0; i < f.size(); i++)
                rest[top - f.size() + i] -= rest[top - 1] * f[i];
        return std::all_of(rest.begin(), rest.end(), [&](int x) { return x % modulus == 0; });
    }

    void words_have_the_stated_roots()
    {
        const bytes polynomials[] = {
            {1, 7, 12, 14, 8, 0, 1}, {15, 9, 12, 0, 14, 0, 0, 1}, {1, 2, 11, 5, 11, 6, 10, 4, 1}};
        for (const int modulus : {4, 8, 16})
            for (const int strength : {1, 2, 3})
                for (int length = 6 * strength + 1; length <= 255;
                     length += strength == 3 ? 59 : 1) {
                    const cm_lee_config config{modulus, strength, length};
                    const bytes &f = polynomials[(length > 63) + (length > 127)];
                    CPPUNIT_ASSERT_EQUAL(strength * (f.size() - 1), cm_lee_checks(&config));
                    const bytes data = random_bytes(random, length);
                    bytes word = data;
                    cm_lee_encode(make(config).get(), word.data(), length);
                    CPPUNIT_ASSERT(std::equal(data.begin(), data.end() - cm_lee_checks(&config),
                                              word.begin()));
                    CPPUNIT_ASSERT(has_root(word, 1, f, modulus));
                    CPPUNIT_ASSERT(strength == 1 || has_root(word, 3, f, modulus));
                    CPPUNIT_ASSERT(strength < 3 || has_root(word, 5, f, modulus));
                }
    }

    void no_correction_falls_outside_a_shortened_word()
    {
        const auto lee = make({8, 2, 255});
        for (size_t place = 40; place < 255; place++) {
            bytes word(255);
            word[254 - place] = 1;
            cm_lee_encode(lee.get(), word.data(), 255);
            cm_lee_correction corrections[CM_LEE_MAX_STRENGTH];
            CPPUNIT_ASSERT_EQUAL(int{CM_EDECODE},
                                 cm_lee_decode(lee.get(), &word[255 - 40], 40, corrections));
        }
    }

    void any_three_steps_are_undone()
    {
        for (const int modulus : {4, 8, 16}) {
            for (const int length : {19, 63, 127, 255}) {
                const auto lee = make({modulus, 3, length});
                for (int trial = 0; trial < 1500; trial++) {
                    const size_t used = length - trial % 2 * (length / 8 - 2);
                    bytes sent = random_bytes(random, used);
                    cm_lee_encode(lee.get(), sent.data(), used);
                    bytes word = sent;
                    for (int step = 0; step < 3; step++) // often at one place, or cancelling
                        word[random() % (trial % 5 ? used : 2)] += random() % 2 ? 1 : -1;
                    cm_lee_correction corrections[CM_LEE_MAX_STRENGTH];
                    const int count = cm_lee_decode(lee.get(), word.data(), used, corrections);
                    for (int i = 0; i < count; i++)
                        word[corrections[i].position] += corrections[i].step;
                    for (size_t i = 0; i < used; i++)
                        CPPUNIT_ASSERT_EQUAL(0, (word[i] - sent[i]) % modulus);
                }
            }
        }
    }

    void bad_settings_are_refused()
    {
        assert_refused("4, 8 or 16", [] { make({32, 2, 255}); });
        assert_refused("0 to 3", [] { make({8, 4, 255}); });
        assert_refused("13 to 255", [] { make({8, 2, 12}); });
        assert_refused("7 to 255", [] { make({8, 1, 256}); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(lee_test);

} // namespace qa::stepped
