# SPDX-License-Identifier: GPL-3.0-or-later

# The bindings must be built for GNU Radio's own Python, which need not be first on PATH.
function(codedmod_imports_gnuradio result candidate)
    execute_process(COMMAND ${candidate} -c "import gnuradio.gr"
                    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(failed)
        set(${result} FALSE PARENT_SCOPE)
    endif()
endfunction()

find_program(PYTHON_EXECUTABLE python3 VALIDATOR codedmod_imports_gnuradio REQUIRED)
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fft filter analog digital fec)
find_package(pybind11 REQUIRED)
