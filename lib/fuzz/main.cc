// SPDX-License-Identifier: GPL-3.0-or-later
/* libFuzzer's entry. CODEDMOD_FUZZ_TARGET names the target; without it, the names are listed. */

#include "target.h"

#include <cstdio>
#include <map>

namespace
{

std::map<std::string, bool (*)(fuzz::input &)> &targets()
{
    static std::map<std::string, bool (*)(fuzz::input &)> all;
    return all;
}

const char *name;
unsigned long runs, accepted;

/** A target whose every input is refused at the door has tested nothing. */
void report()
{
    std::printf("%s: %lu runs, %lu accepted\n", name, runs, accepted);
    std::fflush(stdout);
    if (!accepted && runs >= 50)
        std::_Exit(1);
}

} // namespace

fuzz::target::target(const char *name, bool (*run)(input &))
{
    targets()[name] = run;
}

extern "C" int LLVMFuzzerInitialize(int *, char ***)
{
    name = std::getenv("CODEDMOD_FUZZ_TARGET");
    if (name && targets().count(name))
        return std::atexit(report);
    for (const auto &target : targets())
        std::puts(target.first.c_str());
    std::exit(name ? 2 : 0);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz::input in(data, size);
    runs++;
    try {
        accepted += targets()[name](in);
    } catch (const std::invalid_argument &) { // a refusal is a right answer
    }
    return 0;
}
