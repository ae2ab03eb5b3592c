#pragma once

#include <array>
#include <cstdint>

namespace ritzlp::text {

// A prefix code of the deflate format (RFC 1951).
class Huffman {
 public:
  static constexpr int kMostSymbols = 288;

  // What a symbol stands for: `base` plus the number in the `extra` bits after its code.
  struct Symbol {
    uint16_t base;
    uint8_t extra;
    uint8_t length;  // of its code
  };

  // Throws Unusual unless the lengths, each at most 15, make a complete code, or one of at most a single bit if
  // `sparse`.
  void assign(const uint8_t* lengths, const Symbol* meanings, int count, bool sparse = false);

  // The symbol whose code the lowest bits are. Throws Unusual if there is none.
  Symbol decode(uint64_t bits) const {
    const Symbol symbol = table_[bits & (table_.size() - 1)];
    return symbol.length != 0 ? symbol : decodeLong(bits);
  }

 private:
  static constexpr int kLongest = 15;
  static constexpr int kTableBits = 10;

  Symbol decodeLong(uint64_t bits) const;

  std::array<Symbol, 1 << kTableBits> table_{};
  std::array<int, kLongest + 1> counts_{};     // by length
  std::array<Symbol, kMostSymbols> sorted_{};  // by code
};

}  // namespace ritzlp::text
