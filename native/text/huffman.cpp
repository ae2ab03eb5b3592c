#include "text/huffman.h"

#include <algorithm>

#include "text/words.h"

namespace ritzlp::text {

void Huffman::assign(const uint8_t* lengths, const Symbol* meanings, int count, bool sparse) {
  counts_.fill(0);
  for (int k = 0; k < count; ++k) ++counts_[lengths[k]];
  std::array<int, kLongest + 1> next{};
  int unused = 1;
  int used = 0;
  for (int length = 1; length <= kLongest; ++length) {
    unused = 2 * unused - counts_[length];
    expect(unused >= 0);
    next[length] = used;
    used += counts_[length];
  }
  expect(unused == 0 || (sparse && used == counts_[1]));
  for (int k = 0; k < count; ++k) {
    if (lengths[k] != 0) sorted_[next[lengths[k]]++] = {meanings[k].base, meanings[k].extra, lengths[k]};
  }

  // Codes arrive with their highest bit first, so they count up in reversed bits. Each length doubles the table.
  table_[0] = {};
  unsigned code = 0;
  for (int length = 1, k = 0; length <= kTableBits; ++length) {
    const unsigned half = 1U << (length - 1);
    std::copy_n(table_.begin(), half, table_.begin() + half);
    for (; k < next[length]; ++k) {
      table_[code] = sorted_[k];
      unsigned bit = half;
      for (; (code & bit) != 0; bit >>= 1) code ^= bit;
      code |= bit;
    }
  }
}

Huffman::Symbol Huffman::decodeLong(uint64_t bits) const {
  int rank = 0;  // among the codes of this length
  int shorter = 0;
  for (int length = 1; length <= kLongest; ++length, bits >>= 1) {
    rank = 2 * rank + static_cast<int>(bits & 1);
    if (rank < counts_[length]) return sorted_[shorter + rank];
    rank -= counts_[length];
    shorter += counts_[length];
  }
  throw Unusual{};
}

}  // namespace ritzlp::text
