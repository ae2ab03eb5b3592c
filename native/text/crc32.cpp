#include "text/crc32.h"

#include <array>

#include "text/words.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define RITZLP_CARRYLESS
#include <immintrin.h>
#endif

namespace ritzlp::text {
namespace {

// Table k holds the remainder of each byte when k zero bytes follow it.
constexpr auto kTables = [] {
  std::array<std::array<uint32_t, 256>, kWord> tables{};
  for (uint32_t byte = 0; byte < 256; ++byte) {
    uint32_t rest = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) rest = (rest >> 1) ^ ((rest & 1) != 0 ? 0xedb88320 : 0);
      table[byte] = rest;
    }
  }
  return tables;
}();

uint32_t byTables(uint32_t rest, const uint8_t* bytes, size_t length) {
  for (; length >= kWord; bytes += kWord, length -= kWord) {
    const uint64_t word = wordAt(bytes) ^ rest;
    rest = 0;
    for (size_t k = 0; k < kWord; ++k) rest ^= kTables[kWord - 1 - k][(word >> (8 * k)) & 255];
  }
  for (size_t k = 0; k < length; ++k) rest = (rest >> 8) ^ kTables[0][(rest ^ bytes[k]) & 255];
  return rest;
}

#ifdef RITZLP_CARRYLESS
constexpr size_t kBlock = 64;

// Folds each block into the next by carry-less products, which keeps the remainder, until one block is left.
__attribute__((target("pclmul"))) uint32_t byFolding(uint32_t rest, const uint8_t* bytes, size_t blocks) {
  const __m128i powers = _mm_set_epi64x(0x1c6e41596, 0x154442bd4);  // x^480 and x^544 modulo the polynomial, reflected
  __m128i lanes[4];
  std::memcpy(lanes, bytes, kBlock);
  lanes[0] = _mm_xor_si128(lanes[0], _mm_cvtsi32_si128(static_cast<int>(rest)));
  for (size_t block = 1; block < blocks; ++block) {
    const auto* next = reinterpret_cast<const __m128i*>(bytes + block * kBlock);
    for (__m128i& lane : lanes) {
      const __m128i folded =
          _mm_xor_si128(_mm_clmulepi64_si128(lane, powers, 0), _mm_clmulepi64_si128(lane, powers, 17));
      lane = _mm_xor_si128(folded, _mm_loadu_si128(next++));
    }
  }
  return byTables(0, reinterpret_cast<const uint8_t*>(lanes), kBlock);
}
#endif

}  // namespace

uint32_t crc32(uint32_t before, const uint8_t* bytes, size_t length) {
#ifdef RITZLP_CARRYLESS
  if (length >= kBlock && __builtin_cpu_supports("pclmul")) {
    const size_t tail = length % kBlock;
    return ~byTables(byFolding(~before, bytes, length / kBlock), bytes + length - tail, tail);
  }
#endif
  return ~byTables(~before, bytes, length);
}

}  // namespace ritzlp::text
