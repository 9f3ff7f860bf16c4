// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>

#include <cppunit/BriefTestProgressListener.h>
#include <cppunit/CompilerOutputter.h>
#include <cppunit/TestResult.h>
#include <cppunit/TestResultCollector.h>
#include <cppunit/TestRunner.h>
#include <cppunit/extensions/TestFactoryRegistry.h>

#include <iostream>

/** Runs all kernel tests, or the suites and tests that are named. */
int main(int argc, char **argv)
try {
    CppUnit::TestResult result;
    CppUnit::TestResultCollector collector;
    CppUnit::BriefTestProgressListener progress;
    result.addListener(&collector);
    result.addListener(&progress);

    CppUnit::TestRunner runner;
    runner.addTest(CppUnit::TestFactoryRegistry::getRegistry().makeTest());
    for (int i = 1; i < std::max(argc, 2); i++)
        runner.run(result, i < argc ? argv[i] : "");

    CppUnit::CompilerOutputter(&collector, std::cout).write();
    const int failed = collector.testFailuresTotal();
    std::cout << "kernels, " << cm_simd_name() << (cm_simd_uses_avx512() ? " with AVX-512" : "")
              << ": " << collector.runTests() - failed << " passed, " << failed << " failed\n";
    return failed ? 1 : 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 2;
}
