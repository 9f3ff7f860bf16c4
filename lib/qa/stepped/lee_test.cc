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
            {1, 7, 4, 6, 0, 0, 1}, {7, 1, 4, 0, 6, 0, 0, 1}, {1, 2, 3, 5, 3, 6, 2, 4, 1}};
        for (const int modulus : {4, 8})
            for (const int strength : {1, 2})
                for (int length = 6 * strength + 1; length <= 255; length++) {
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
                }
    }

    void no_correction_falls_outside_a_shortened_word()
    {
        const auto lee = make({8, 2, 255});
        for (size_t place = 40; place < 255; place++) {
            bytes word(255);
            word[254 - place] = 1;
            cm_lee_encode(lee.get(), word.data(), 255);
            cm_lee_correction corrections[2];
            CPPUNIT_ASSERT_EQUAL(int{CM_EDECODE},
                                 cm_lee_decode(lee.get(), &word[255 - 40], 40, corrections));
        }
    }

    void bad_settings_are_refused()
    {
        assert_refused("4 or 8", [] { make({16, 2, 255}); });
        assert_refused("0 to 2", [] { make({8, 3, 255}); });
        assert_refused("13 to 255", [] { make({8, 2, 12}); });
        assert_refused("7 to 255", [] { make({8, 1, 256}); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(lee_test);

} // namespace qa::stepped
