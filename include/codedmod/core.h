// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * What every part of libcodedmod shares.
 *
 * Objects are opaque. `_create` allocates all the memory that an object will use; only the `packet`
 * and `stepped` demodulators allocate again, when the code on the air changes. `_destroy` accepts
 * NULL. Objects share no state, so different ones may run in different threads. For that, loading
 * the library makes FFTW's planner thread-safe, and the library then stays loaded.
 */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#include <complex>
typedef std::complex<float> cm_complex;
#define CM_API extern "C" __attribute__((visibility("default")))
#else
typedef float _Complex cm_complex;
#define CM_API __attribute__((visibility("default")))
#endif

typedef enum cm_status {
    CM_OK = 0,
    CM_EINVAL = -1,  /**< a parameter is outside its range */
    CM_ENOMEM = -2,  /**< out of memory */
    CM_EDECODE = -3, /**< too damaged to decode */
    CM_EFORMAT = -4, /**< intact, but in a format that this version does not know */
} cm_status;

/** Says why a call failed: the parameter and its range. NULL is accepted in its place. */
typedef struct cm_error {
    char message[256];
    /** The argument or the config's field that was refused, such as "sps"; otherwise empty. */
    char parameter[32];
} cm_error;

/** How far a decoded block can be trusted, from best to worst. */
typedef enum cm_verdict {
    CM_CLEAN,     /**< right, and the outer codes had nothing to correct */
    CM_CORRECTED, /**< right: a wrong block gets this far less than once in 2^32 */
    CM_DOUBTFUL,  /**< probably right; use it only if a check of your own agrees */
    CM_FAILED,    /**< the bytes are a guess */
} cm_verdict;

/** That of these headers. The build takes the project's version from this line. */
#define CM_VERSION "0.2.0"

/** That of the library which is loaded, as "MAJOR.MINOR.PATCH". */
CM_API const char *cm_version(void);

/** The instruction set in use: "avx2", "neon" or "c". CODEDMOD_SIMD=c in the environment forces
 * "c". */
CM_API const char *cm_simd_name(void);

/** Whether some loops of "avx2" give way to AVX-512. CODEDMOD_SIMD=avx2 prevents that. */
CM_API bool cm_simd_uses_avx512(void);
