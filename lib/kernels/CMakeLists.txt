# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
pkg_check_modules(VOLK REQUIRED IMPORTED_TARGET volk)
find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(avx2_sources ${sources})
list(FILTER avx2_sources INCLUDE REGEX "_avx2\\.c$")
set(avx512_sources ${sources})
list(FILTER avx512_sources INCLUDE REGEX "_avx512\\.c$")
set(neon_sources ${sources})
list(FILTER neon_sources INCLUDE REGEX "_neon\\.c$")
list(FILTER sources EXCLUDE REGEX "_(avx2|avx512|neon)\\.c$")

# The tests and the benchmark link these objects, to reach the tables of inner loops.
add_library(codedmod-kernels OBJECT ${sources})
include(LevelKinds)
codedmod_list_level_kinds(codedmod-kernels ${CMAKE_CURRENT_SOURCE_DIR}/multilevel/kinds)
target_include_directories(codedmod-kernels PUBLIC ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(codedmod-kernels
                      PUBLIC ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW PkgConfig::VOLK m)
# The compiler fuses no multiply-adds by itself, so a loop rounds alike in its SIMD body and its tail.
target_compile_options(codedmod-kernels PRIVATE -ffp-contract=off -fno-math-errno
                       -fno-trapping-math -Wshadow
                       $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_sources(codedmod-kernels PRIVATE ${avx2_sources} ${avx512_sources})
    set(avx2_flags -mavx2 -mfma -mpclmul)
    set(avx512_flags ${avx2_flags} -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi -mgfni)
    set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "${avx2_flags}")
    set_source_files_properties(${avx512_sources} PROPERTIES COMPILE_OPTIONS "${avx512_flags}")
    target_compile_definitions(codedmod-kernels PUBLIC CM_HAVE_AVX2)
    # GCC would clear and copy small arrays with string instructions, which are slow to start.
    target_compile_options(codedmod-kernels PRIVATE
                           $<$<C_COMPILER_ID:GNU>:-mstringop-strategy=libcall>)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    target_sources(codedmod-kernels PRIVATE ${neon_sources})
    target_compile_definitions(codedmod-kernels PUBLIC CM_HAVE_NEON)
endif()

add_library(codedmod SHARED)
target_link_libraries(codedmod PRIVATE codedmod-kernels)
target_include_directories(codedmod PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
codedmod_set_versions(codedmod)
target_link_options(codedmod PRIVATE LINKER:-z,nodelete) # core/fft.c says why
