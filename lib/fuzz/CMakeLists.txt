# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(codedmod-fuzz ${sources})
target_compile_options(codedmod-kernels PRIVATE -fsanitize=fuzzer-no-link
                       -fsanitize-coverage-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/arithmetic.txt)
target_link_options(codedmod-fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(codedmod-fuzz PRIVATE codedmod-kernels)

# With the sanitizers, optimising its unrolled loops would take longer than the whole run.
set_property(SOURCE ../kernels/path/search_avx2.c TARGET_DIRECTORY codedmod-kernels
             APPEND PROPERTY COMPILE_OPTIONS -O0)
