#pragma once

#include "dense/tiles.h"

// Other compilers and processors get the portable kernels alone.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
#define RITZLP_X86_DISPATCH
#elif defined(_MSC_VER) && defined(_M_X64) && !defined(_M_ARM64EC) && !defined(__clang__)
#define RITZLP_MSVC_DISPATCH
#endif

namespace ritzlp {

InstructionSet portableTiles();
InstructionSet avx2Tiles();    // under either dispatch
InstructionSet avx512Tiles();  // under RITZLP_X86_DISPATCH

}  // namespace ritzlp
