# SPDX-License-Identifier: GPL-3.0-or-later
# Installation, and the Debian package. All paths between the parts are relative, so any prefix works.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/codedmod)
install(TARGETS codedmod EXPORT codedmod INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/codedmod TYPE INCLUDE)
install(EXPORT codedmod NAMESPACE codedmod:: FILE codedmodConfig.cmake DESTINATION ${config_dir})
write_basic_package_version_file(codedmodConfigVersion.cmake COMPATIBILITY ${CODEDMOD_COMPATIBILITY})
install(FILES ${PROJECT_BINARY_DIR}/codedmodConfigVersion.cmake DESTINATION ${config_dir})
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -DMANIFEST=${PROJECT_BINARY_DIR}/install_manifest.txt
                  -P ${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake VERBATIM)

function(codedmod_install_pkg_config name description requires)
    file(RELATIVE_PATH includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(cmake/library.pc.in ${name}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
codedmod_install_pkg_config(codedmod "Coded modulation: the C kernels" "")

if(NOT ENABLE_GNURADIO)
    return()
endif()

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-codedmod)
install(TARGETS gnuradio-codedmod EXPORT gnuradio-codedmod)
install(DIRECTORY include/gnuradio TYPE INCLUDE)
install(EXPORT gnuradio-codedmod NAMESPACE gnuradio:: FILE targets.cmake DESTINATION ${config_dir})
install(FILES cmake/gnuradio-codedmodConfig.cmake DESTINATION ${config_dir})
install(FILES ${PROJECT_BINARY_DIR}/codedmodConfigVersion.cmake DESTINATION ${config_dir}
        RENAME gnuradio-codedmodConfigVersion.cmake)
codedmod_install_pkg_config(gnuradio-codedmod "Coded modulation: the blocks" "codedmod gnuradio-runtime")

# Debian's Python looks in this folder under both /usr and /usr/local.
execute_process(
    COMMAND ${PYTHON_EXECUTABLE} -c
            "import sysconfig as s; print('lib/python' + s.get_python_version() + '/' + s.get_path('platlib').split('/')[-1])"
    OUTPUT_VARIABLE python_dir OUTPUT_STRIP_TRAILING_WHITESPACE)
set(GR_PYTHON_DIR ${python_dir} CACHE STRING "Where Python packages go, below the prefix")
set(package_dir ${GR_PYTHON_DIR}/gnuradio/codedmod)
cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_python_dir)
file(RELATIVE_PATH libraries ${full_python_dir}/gnuradio/codedmod ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(_blocks _arrays PROPERTIES INSTALL_RPATH $ORIGIN/${libraries})
set_target_properties(gnuradio-codedmod PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS _blocks _arrays DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/python/gnuradio/codedmod/_blocks.pyi DESTINATION ${package_dir} OPTIONAL)
install(FILES ${PROJECT_BINARY_DIR}/python/gnuradio/codedmod/_help.py DESTINATION ${package_dir})
install(DIRECTORY python/codedmod/ DESTINATION ${package_dir} FILES_MATCHING
        PATTERN *.py PATTERN *.pyi PATTERN py.typed PATTERN *bindings EXCLUDE PATTERN __pycache__ EXCLUDE)

file(RELATIVE_PATH CODEDMOD_PYTHON_DIR ${CMAKE_INSTALL_FULL_BINDIR} ${full_python_dir})
configure_file(python/codedmod/launcher.py.in installed/codedmod @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/installed/codedmod TYPE BIN)
if(TARGET codedmod-bench)
    install(TARGETS codedmod-bench OPTIONAL)
endif()
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/codedmod
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES MANIFEST.yml DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/manifests/codedmod)

cmake_path(ABSOLUTE_PATH package_dir BASE_DIRECTORY /usr OUTPUT_VARIABLE packaged_python_dir)
configure_file(cmake/prerm.in debian/prerm @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
               GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/prerm)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gr-codedmod project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Coded-modulation radio links for GNU Radio")
set(CPACK_PACKAGE_DESCRIPTION "An OFDM link, ISDB-T, a packet modem, stepped QAM and transmit diversity.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio, python3-numpy, python3-matplotlib, python3-tqdm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gir1.2-gtk-3.0, python3-mpi4py, uhd-host, soapysdr-module-all")
include(CPack)
