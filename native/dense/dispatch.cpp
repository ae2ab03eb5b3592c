#include "dense/dispatch.h"

#ifdef RITZLP_MSVC_DISPATCH
#include <immintrin.h>
#include <intrin.h>

namespace {

bool hasAvx2AndFma() {
  constexpr int kFmaSavedAvx = 1 << 12 | 1 << 27 | 1 << 28;
  constexpr int kAvx2 = 1 << 5;
  constexpr unsigned kSavedRegisters = 6;  // the system keeps both halves of them
  int highest[4];
  int basic[4];
  int extended[4];
  __cpuid(highest, 0);
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  return highest[0] >= 7 && (basic[2] & kFmaSavedAvx) == kFmaSavedAvx && (extended[1] & kAvx2) != 0 &&
         (_xgetbv(0) & kSavedRegisters) == kSavedRegisters;
}

}  // namespace
#endif

namespace ritzlp {

std::vector<InstructionSet> instructionSets() {
  std::vector<InstructionSet> sets;
#ifdef RITZLP_X86_DISPATCH
  if (__builtin_cpu_supports("avx512f")) sets.push_back(avx512Tiles());
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(avx2Tiles());
#elif defined(RITZLP_MSVC_DISPATCH)
  if (hasAvx2AndFma()) sets.push_back(avx2Tiles());
#endif
  sets.push_back(portableTiles());
  return sets;
}

}  // namespace ritzlp
