# SPDX-License-Identifier: GPL-3.0-or-later
# The target `doxygen` writes the reference of the C and C++ API to <build>/api/html.
find_package(Doxygen QUIET)
if(NOT DOXYGEN_FOUND)
    add_custom_target(doxygen COMMAND ${CMAKE_COMMAND} -E echo "Install doxygen, and run cmake again."
                      COMMAND ${CMAKE_COMMAND} -E false)
    return()
endif()

set(DOXYGEN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/api)
set(DOXYGEN_PROJECT_BRIEF "Coded-modulation radio links for GNU Radio")
set(DOXYGEN_STRIP_FROM_PATH ${PROJECT_SOURCE_DIR})
set(DOXYGEN_SHOW_HEADERFILE NO)
set(DOXYGEN_EXTRACT_ALL YES)
set(DOXYGEN_JAVADOC_AUTOBRIEF YES)
set(DOXYGEN_MACRO_EXPANSION YES)
set(DOXYGEN_EXPAND_ONLY_PREDEF YES)
set(DOXYGEN_PREDEFINED CM_API= CODEDMOD_API= "__attribute__(x)=")
set(DOXYGEN_HAVE_DOT NO)
set(DOXYGEN_QUIET YES)
set(DOXYGEN_WARN_IF_INCOMPLETE_DOC NO)
set(DOXYGEN_USE_MDFILE_AS_MAINPAGE ${PROJECT_SOURCE_DIR}/docs/api.md)
doxygen_add_docs(doxygen include docs/api.md COMMENT "Writing ${DOXYGEN_OUTPUT_DIRECTORY}/html")
