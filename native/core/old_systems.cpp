// Private copies of two symbols that recent headers refer to, and old libraries lack.
#include "core/old_systems.h"

#include <new>

#ifdef RITZLP_FOR_OLD_SYSTEMS
#define RITZLP_STANDS_FOR(symbol) __asm__(symbol) __attribute__((visibility("hidden"), used))

// Node always has several threads.
char ritzlpSingleThreaded RITZLP_STANDS_FOR("__libc_single_threaded") = 0;

[[noreturn]] void ritzlpThrowBadLength() RITZLP_STANDS_FOR("_ZSt28__throw_bad_array_new_lengthv");
void ritzlpThrowBadLength() { throw std::bad_alloc(); }
#endif
