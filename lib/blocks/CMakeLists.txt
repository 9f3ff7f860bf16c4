# SPDX-License-Identifier: GPL-3.0-or-later
add_library(gnuradio-codedmod SHARED)
codedmod_add_folders(gnuradio-codedmod ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(gnuradio-codedmod PRIVATE -O1) # the hot loops are all in the kernels
target_link_libraries(gnuradio-codedmod PUBLIC codedmod gnuradio::gnuradio-runtime
                      PRIVATE gnuradio::gnuradio-digital gnuradio::gnuradio-fec)
set_target_properties(gnuradio-codedmod PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
