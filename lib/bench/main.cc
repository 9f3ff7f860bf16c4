// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/program_options.hpp>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <iostream>

namespace
{

struct bench_case {
    std::string name;
    std::string unit;
    std::function<bench::workload()> prepare;
};

struct figures {
    double value;
    std::string peer;
    double peer_value;
};

std::vector<bench_case> &all_cases()
{
    static std::vector<bench_case> all;
    return all;
}

double cpu_seconds()
{
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return double(now.tv_sec) + 1e-9 * double(now.tv_nsec);
}

double seconds_per_batch(const bench::batch &batch, double seconds)
{
    const double start = cpu_seconds();
    for (long count = 1;; count++) {
        batch();
        const double spent = cpu_seconds() - start;
        if (spent >= seconds)
            return spent / double(count);
    }
}

/** The median of several rounds. We and the peer take turns, so that both meet the same machine. */
figures measure(const bench::workload &work, double seconds)
{
    constexpr int rounds = 7;
    std::vector<double> ours(rounds), theirs(rounds);
    for (int i = 0; i < rounds; i++) {
        ours[i] = seconds_per_batch(work.ours, seconds / rounds);
        theirs[i] = work.theirs ? seconds_per_batch(work.theirs, seconds / rounds) : 0;
    }
    std::sort(ours.begin(), ours.end());
    std::sort(theirs.begin(), theirs.end());
    return {ours[rounds / 2] * 1e9 / work.items, work.peer, theirs[rounds / 2] * 1e9 / work.items};
}

std::string json_text(const std::string &text)
{
    std::string result = "\"";
    for (const char c : text) {
        char escape[8];
        std::snprintf(escape, sizeof escape, "\\u%04x", static_cast<unsigned char>(c));
        result += c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ' ? escape
                                                                               : std::string(1, c);
    }
    return result + '"';
}

void print_json(const bench_case &c, const figures &f, bool first, bool last)
{
    std::printf("%s{\"name\": %s, \"unit\": %s, \"value\": %.5g, ", first ? "[" : " ",
                json_text(c.name).c_str(), json_text(c.unit).c_str(), f.value);
    if (f.peer.empty())
        std::printf("\"peer\": null, \"peer_value\": null");
    else
        std::printf("\"peer\": %s, \"peer_value\": %.5g", json_text(f.peer).c_str(), f.peer_value);
    std::puts(last ? "}]" : "},");
}

void print_row(const bench_case &c, const figures &f)
{
    std::printf("%-52s %9.2f %s", c.name.c_str(), f.value, c.unit.c_str());
    if (!f.peer.empty())
        std::printf("   %s %.2f, %.1f times ours", f.peer.c_str(), f.peer_value,
                    f.peer_value / f.value);
    std::puts("");
}

void run_cases(const std::string &only, double seconds, bool json)
{
    if (!(seconds > 0 && seconds <= 600))
        throw std::invalid_argument("--seconds must be above 0 and at most 600");
    std::vector<bench_case> chosen;
    std::copy_if(all_cases().begin(), all_cases().end(), std::back_inserter(chosen),
                 [&](const bench_case &c) { return boost::icontains(c.name, only); });
    if (chosen.empty() && json)
        std::puts("[]");
    else if (chosen.empty())
        throw std::invalid_argument("no case has \"" + only + "\" in its name");
    for (const bench_case &c : chosen) {
        const figures f = measure(c.prepare(), seconds);
        if (json)
            print_json(c, f, &c == &chosen.front(), &c == &chosen.back());
        else
            print_row(c, f);
    }
}

} // namespace

bench::entry::entry(std::string name, std::string unit, std::function<workload()> prepare)
{
    all_cases().push_back({std::move(name), std::move(unit), std::move(prepare)});
}

int main(int argc, char **argv)
try {
    namespace po = boost::program_options;
    po::options_description options("Measures the kernels' CPU time, beside their peers'");
    auto add = options.add_options();
    add("help,h", "show this text");
    add("json", "print a list of {name, unit, value, peer, peer_value}");
    add("only", po::value<std::string>()->default_value("", "")->value_name("TEXT"),
        "run the cases with TEXT in their name, in either letter case");
    add("seconds", po::value<double>()->default_value(0.2, "0.2")->value_name("S"),
        "CPU time for each figure");
    po::variables_map given;
    po::store(po::command_line_parser(argc, argv).options(options).positional({}).run(), given);
    if (given.count("help"))
        std::cout << options;
    else
        run_cases(given["only"].as<std::string>(), given["seconds"].as<double>(),
                  given.count("json"));
    return 0;
} catch (const std::exception &error) {
    std::cerr << "codedmod-bench: " << error.what() << '\n';
    return dynamic_cast<const std::logic_error *>(&error) ? 2 : 1;
}
