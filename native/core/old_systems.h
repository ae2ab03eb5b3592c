#pragma once

// Whatever compiles it, the addon should load wherever Node 20 does: with glibc 2.28 and the libstdc++ of GCC 8.
// scripts/prebuild.js checks that no newer symbol is needed.
#include <cstdlib>  // defines the libraries' macros

#if defined(__GLIBC__) && defined(__GLIBCXX__) && (defined(__x86_64__) || defined(__aarch64__))
#define RITZLP_FOR_OLD_SYSTEMS
#endif
