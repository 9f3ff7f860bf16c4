# SPDX-License-Identifier: GPL-3.0-or-later

# With <build>/python on PYTHONPATH, `from gnuradio import codedmod` works without installing.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/codedmod)
file(MAKE_DIRECTORY ${package_dir})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py *.pyi py.typed cli radio)
foreach(entry ${entries})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${package_dir}/${entry} SYMBOLIC)
endforeach()

pybind11_add_module(_blocks MODULE NO_EXTRAS)
codedmod_add_folders(_blocks ${CMAKE_CURRENT_SOURCE_DIR}/bindings)
target_compile_options(_blocks PRIVATE -O0) # runs only while a flowgraph is put together
target_link_libraries(_blocks PRIVATE gnuradio-codedmod gnuradio::gnuradio-digital gnuradio::gnuradio-fec)
set_target_properties(_blocks PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_dir})

set(scripts ${PROJECT_SOURCE_DIR}/cmake)

# These load the module, which a sanitized or foreign one does not allow.
if(NOT ENABLE_SANITIZERS AND NOT CMAKE_CROSSCOMPILING)
    set_property(TARGET _blocks APPEND PROPERTY LINK_DEPENDS ${scripts}/write_stubs.py)
    add_custom_command(
        TARGET _blocks POST_BUILD VERBATIM
        COMMAND ${PYTHON_EXECUTABLE} ${scripts}/write_stubs.py ${package_dir}
        COMMAND ${PYTHON_EXECUTABLE} ${scripts}/list_profiles.py ${package_dir} ${PROJECT_SOURCE_DIR}/grc)
endif()

# After the menus of profiles are up to date, since help() lists them too.
file(GLOB definitions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grc/*.yml)
set(notes ${CMAKE_CURRENT_SOURCE_DIR}/help_notes.yml)
set_property(TARGET _blocks APPEND PROPERTY LINK_DEPENDS ${scripts}/write_help.py ${notes} ${definitions})
add_custom_command(
    TARGET _blocks POST_BUILD VERBATIM
    COMMAND ${PYTHON_EXECUTABLE} ${scripts}/write_help.py ${PROJECT_SOURCE_DIR}/grc ${notes} ${package_dir}/_help.py)

set(CODEDMOD_PYTHON_DIR ../python)
configure_file(launcher.py.in ${PROJECT_BINARY_DIR}/bin/codedmod @ONLY)

pybind11_add_module(_arrays MODULE NO_EXTRAS)
codedmod_add_folders(_arrays ${CMAKE_CURRENT_SOURCE_DIR}/array_bindings)
target_compile_options(_arrays PRIVATE -O1)
target_link_libraries(_arrays PRIVATE codedmod)
set_target_properties(_arrays PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_dir})
add_dependencies(_blocks _arrays)
