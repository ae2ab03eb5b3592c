#include "dense/dispatch.h"

#ifdef RITZLP_X86_DISPATCH
#define RITZLP_TARGET __attribute__((target("avx2,fma")))
#elif defined(RITZLP_MSVC_DISPATCH)
#define RITZLP_TARGET
#define RITZLP_AVX2_INTRINSICS
#endif

#ifdef RITZLP_TARGET
#define RITZLP_VECTOR_BYTES 32
#define RITZLP_TILE_STRIPS 1
#define RITZLP_TILE_COLUMNS 6  // twelve sums: two pipes with a latency of five need ten
#include "dense/kernels.h"

ritzlp::InstructionSet ritzlp::avx2Tiles() { return {"avx2", Kernels<double>::table(), Kernels<float>::table()}; }
#endif
