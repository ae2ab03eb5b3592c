#pragma once

// RITZLP_VECTORIZED compiles a function for several instruction sets, of which the loader picks one.
// RITZLP_KEEP_LOOP stops a short loop from being unrolled into scalar code before it can be vectorized.
#include <cstdlib>  // defines __GLIBC__

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define RITZLP_VECTORIZED __attribute__((target_clones("default", "fma", "avx512f")))
#define RITZLP_KEEP_LOOP _Pragma("GCC unroll 4")
#else
#define RITZLP_VECTORIZED
#define RITZLP_KEEP_LOOP
#endif
