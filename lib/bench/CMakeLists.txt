# SPDX-License-Identifier: GPL-3.0-or-later
find_package(Boost REQUIRED COMPONENTS program_options)
find_library(FEC_LIBRARY fec REQUIRED)

add_executable(codedmod-bench)
codedmod_add_folders(codedmod-bench ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(codedmod-bench PRIVATE codedmod-kernels Boost::program_options ${FEC_LIBRARY})

if(ENABLE_GNURADIO)
    find_package(Gnuradio REQUIRED COMPONENTS blocks fft filter analog digital fec trellis)
    target_link_libraries(codedmod-bench PRIVATE gnuradio::gnuradio-digital gnuradio::gnuradio-fec
                          gnuradio::gnuradio-trellis gnuradio-codedmod)
else()
    get_target_property(sources codedmod-bench SOURCES)
    list(FILTER sources EXCLUDE REGEX "/bench/gnuradio/[^/]*$")
    set_target_properties(codedmod-bench PROPERTIES SOURCES "${sources}")
endif()
