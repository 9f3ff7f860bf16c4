# SPDX-License-Identifier: GPL-3.0-or-later
add_executable(codedmod-fuzz fuzz.cc)
target_compile_options(codedmod-kernels PRIVATE -fsanitize=fuzzer-no-link)
target_link_options(codedmod-fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(codedmod-fuzz PRIVATE codedmod-kernels)
