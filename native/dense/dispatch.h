#pragma once

#include "dense/tiles.h"

// Other compilers and processors get the portable kernels alone.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
#define RITZLP_X86_DISPATCH
#endif

namespace ritzlp {

InstructionSet portableTiles();
#ifdef RITZLP_X86_DISPATCH
InstructionSet avx2Tiles();
InstructionSet avx512Tiles();
#endif

}  // namespace ritzlp
