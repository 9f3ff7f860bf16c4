# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(CPPUNIT REQUIRED IMPORTED_TARGET cppunit)
find_library(FEC_LIBRARY fec REQUIRED)

add_executable(codedmod-qa)
codedmod_add_folders(codedmod-qa ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(codedmod-qa PRIVATE -O1)
target_link_libraries(codedmod-qa PRIVATE codedmod-kernels PkgConfig::CPPUNIT ${FEC_LIBRARY})
add_test(NAME kernels COMMAND codedmod-qa)
