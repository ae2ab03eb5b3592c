#include "dense/dispatch.h"

namespace ritzlp {

std::vector<InstructionSet> instructionSets() {
  std::vector<InstructionSet> sets;
#ifdef RITZLP_X86_DISPATCH
  if (__builtin_cpu_supports("avx512f")) sets.push_back(avx512Tiles());
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(avx2Tiles());
#endif
  sets.push_back(portableTiles());
  return sets;
}

}  // namespace ritzlp
