#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace ritzlp::text {

constexpr size_t kWord = 8;

// Eight bytes, the first of them lowest.
inline uint64_t wordAt(const void* bytes) {
  uint64_t word = 0;
  std::memcpy(&word, bytes, kWord);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

// The position of the lowest byte that is not zero. There must be one.
inline size_t firstByte(uint64_t word) {
#ifdef _MSC_VER
  unsigned long bit = 0;
  _BitScanForward64(&bit, word);
  return bit / 8;
#else
  return static_cast<size_t>(__builtin_ctzll(word)) / 8;
#endif
}

// The text is not plain and well-formed. No reason is given: the TypeScript reader starts over, and finds the words.
struct Unusual {};

inline void expect(bool usual) {
  if (!usual) throw Unusual{};
}

}  // namespace ritzlp::text
