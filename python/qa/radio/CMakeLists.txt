# SPDX-License-Identifier: GPL-3.0-or-later
find_package(SoapySDR CONFIG QUIET)
if(SoapySDR_FOUND)
    add_library(file-radio MODULE file_radio.cc)
    target_compile_options(file-radio PRIVATE -O0)
    target_link_libraries(file-radio PRIVATE SoapySDR)
    set_target_properties(file-radio PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/soapy)
endif()

# Stand-ins for the vendors' libraries, under whose names Debian's Soapy modules load them.
function(add_stand_in vendor header)
    find_file(${vendor}_HEADER ${header})
    if(${vendor}_HEADER)
        add_library(stand-in-${vendor} SHARED ${vendor}.cc)
        set_target_properties(stand-in-${vendor} PROPERTIES OUTPUT_NAME ${vendor} SOVERSION 0
                              CXX_VISIBILITY_PRESET default
                              LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/stand-ins)
    endif()
endfunction()
add_stand_in(hackrf libhackrf/hackrf.h)
add_stand_in(rtlsdr rtl-sdr.h)
