# SPDX-License-Identifier: GPL-3.0-or-later
find_package(SoapySDR CONFIG QUIET)
if(SoapySDR_FOUND)
    add_library(file-radio MODULE file_radio.cc)
    target_compile_options(file-radio PRIVATE -O0)
    target_link_libraries(file-radio PRIVATE SoapySDR)
    set_target_properties(file-radio PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/soapy)
endif()
