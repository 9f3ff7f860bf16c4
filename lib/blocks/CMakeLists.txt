# SPDX-License-Identifier: GPL-3.0-or-later
add_library(gnuradio-codedmod SHARED)
codedmod_add_folders(gnuradio-codedmod ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(gnuradio-codedmod PRIVATE -O1) # the hot loops are all in the kernels
if(ENABLE_SANITIZERS)
    target_compile_options(gnuradio-codedmod PRIVATE -O0 -g1) # compiles far sooner
endif()
target_link_libraries(gnuradio-codedmod PUBLIC codedmod gnuradio::gnuradio-runtime
                      PRIVATE gnuradio::gnuradio-digital gnuradio::gnuradio-fec)
codedmod_set_versions(gnuradio-codedmod)
