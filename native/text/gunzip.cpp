#include "text/gunzip.h"

#include <algorithm>

#include "text/crc32.h"

namespace ritzlp::text {
namespace {

using Symbol = Huffman::Symbol;

constexpr size_t kHistory = 1 << 15;
constexpr size_t kFull = kHistory + (1 << 16);
constexpr size_t kSlack = 1 << 16;  // for a stored block, or a match that is copied in whole strides
constexpr size_t kStride = 16;

// Among literals and lengths, the base of a length is kEndOfBlock more than the length.
constexpr unsigned kEndOfBlock = 256;
constexpr uint16_t kInvalid = 0xffff;
constexpr int kLiteralCodes = 286;
constexpr int kDistanceCodes = 30;

constexpr auto kLiterals = [] {
  std::array<Symbol, Huffman::kMostSymbols> symbols{};
  for (uint16_t k = 0; k <= kEndOfBlock; ++k) symbols[k].base = k;
  for (int k = 0, base = kEndOfBlock + 3; k < 28; ++k) {
    const int extra = std::max(0, k / 4 - 1);
    symbols[kEndOfBlock + 1 + k] = {static_cast<uint16_t>(base), static_cast<uint8_t>(extra), 0};
    base += 1 << extra;
  }
  symbols[285].base = kEndOfBlock + 258;
  symbols[286].base = symbols[287].base = kInvalid;
  return symbols;
}();

constexpr auto kDistances = [] {
  std::array<Symbol, 32> symbols{};
  for (int k = 0, base = 1; k < kDistanceCodes; ++k) {
    const int extra = std::max(0, k / 2 - 1);
    symbols[k] = {static_cast<uint16_t>(base), static_cast<uint8_t>(extra), 0};
    base += 1 << extra;
  }
  symbols[30].base = symbols[31].base = kInvalid;
  return symbols;
}();

size_t valueOf(Symbol symbol, uint64_t bits) {
  return symbol.base + ((bits >> symbol.length) & ((1U << symbol.extra) - 1));
}

// May write up to two strides too many.
void copyMatch(uint8_t* to, size_t distance, size_t length) {
  const uint8_t* from = to - distance;
  if (distance >= kStride) {
    std::memcpy(to, from, kStride);
    std::memcpy(to + kStride, from + kStride, kStride);
    for (size_t k = 2 * kStride; k < length; k += kStride) std::memcpy(to + k, from + k, kStride);
  } else {
    for (size_t k = 0; k < length; ++k) to[k] = from[k];
  }
}

}  // namespace

inline uint64_t Gunzip::Bits::peek() const {
  const uint64_t first = position / 8;
  if (first + kWord <= length) return wordAt(bytes + first) >> (position % 8);
  expect(first < length);
  uint8_t last[kWord] = {};
  std::copy(bytes + first, bytes + length, last);
  return wordAt(last) >> (position % 8);
}

uint32_t Gunzip::Bits::take(int count) {
  const uint64_t bits = peek() & ((uint64_t{1} << count) - 1);
  position += count;
  return static_cast<uint32_t>(bits);
}

std::string_view Gunzip::next(const uint8_t* file, size_t length) {
  expect(!done());
  in_.bytes = file;
  in_.length = length;
  if (state_ == State::kHeader) readHeader();
  if (filled_ >= kFull) {
    std::memcpy(window_.data(), window_.data() + filled_ - kHistory, kHistory);
    filled_ = kHistory;
  }
  const size_t from = filled_;
  if (state_ == State::kBetweenBlocks) beginBlock();
  if (state_ == State::kCoded) decode();
  checksum_ = crc32(checksum_, window_.data() + from, filled_ - from);
  total_ += static_cast<uint32_t>(filled_ - from);
  if (state_ == State::kBetweenBlocks && lastBlock_) readTrailer();
  return {reinterpret_cast<const char*>(window_.data()) + from, filled_ - from};
}

void Gunzip::readHeader() {
  constexpr uint32_t kIsText = 1, kExtra = 4, kName = 8, kComment = 16;
  expect(in_.take(24) == 0x088b1f);
  const uint32_t flags = in_.take(8);
  expect((flags & ~(kIsText | kExtra | kName | kComment)) == 0);
  in_.position += 48;  // the time and the system
  const uint32_t extraBytes = (flags & kExtra) != 0 ? in_.take(16) : 0;
  in_.position += 8 * extraBytes;
  for (const uint32_t text : {kName, kComment}) {
    for (size_t length = 0; (flags & text) != 0 && in_.take(8) != 0; ++length) expect(length < kHistory);
  }
  window_.resize(kFull + kSlack);
  state_ = State::kBetweenBlocks;
}

void Gunzip::beginBlock() {
  lastBlock_ = in_.take(1) != 0;
  const uint32_t kind = in_.take(2);
  expect(kind != 3);
  if (kind == 0) return copyStored();
  if (kind == 1) useFixedCodes();
  if (kind == 2) readCodes();
  state_ = State::kCoded;
}

void Gunzip::copyStored() {
  in_.align();
  const uint32_t length = in_.take(16);
  expect((in_.take(16) ^ length) == 0xffff && in_.position / 8 + length <= in_.length);
  std::memcpy(window_.data() + filled_, in_.bytes + in_.position / 8, length);
  filled_ += length;
  in_.position += 8 * length;
}

void Gunzip::useFixedCodes() {
  std::array<uint8_t, Huffman::kMostSymbols> lengths{};
  for (size_t k = 0; k < lengths.size(); ++k) lengths[k] = k < 144 || k >= 280 ? 8 : k < 256 ? 9 : 7;
  literals_.assign(lengths.data(), kLiterals.data(), kLiterals.size());
  lengths.fill(5);
  distances_.assign(lengths.data(), kDistances.data(), kDistances.size());
}

void Gunzip::readCodes() {
  constexpr std::array<uint8_t, 19> kOrder = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  const int literals = 257 + static_cast<int>(in_.take(5));
  const int distances = 1 + static_cast<int>(in_.take(5));
  const int given = 4 + static_cast<int>(in_.take(4));
  expect(literals <= kLiteralCodes && distances <= kDistanceCodes);
  std::array<uint8_t, kLiteralCodes + kDistanceCodes> lengths{};
  for (int k = 0; k < given; ++k) lengths[kOrder[k]] = in_.take(3);
  Huffman code;
  code.assign(lengths.data(), kLiterals.data(), kOrder.size());
  for (int k = 0; k < literals + distances;) {
    const Symbol symbol = code.decode(in_.peek());
    in_.position += symbol.length;
    if (symbol.base < 16) {
      lengths[k++] = symbol.base;
      continue;
    }
    const bool repeats = symbol.base == 16;
    const int count = static_cast<int>(symbol.base == 18 ? 11 + in_.take(7) : 3 + in_.take(repeats ? 2 : 3));
    expect(k + count <= literals + distances && (k > 0 || !repeats));
    std::fill_n(lengths.begin() + k, count, repeats ? lengths[k - 1] : uint8_t{0});
    k += count;
  }
  literals_.assign(lengths.data(), kLiterals.data(), literals);
  distances_.assign(lengths.data() + literals, kDistances.data(), distances, true);
}

void Gunzip::decode() {
  // Copies, since for all the compiler knows a byte that is written could be a member.
  Bits in = in_;
  uint8_t* const window = window_.data();
  size_t filled = filled_;
  while (filled < kFull) {
    uint64_t bits = in.peek();
    const Symbol symbol = literals_.decode(bits);
    in.position += symbol.length + symbol.extra;
    if (symbol.base < kEndOfBlock) {
      window[filled++] = static_cast<uint8_t>(symbol.base);
      continue;
    }
    if (symbol.base == kEndOfBlock) {
      state_ = State::kBetweenBlocks;
      break;
    }
    const size_t length = valueOf(symbol, bits) - kEndOfBlock;
    bits >>= symbol.length + symbol.extra;
    const Symbol back = distances_.decode(bits);
    in.position += back.length + back.extra;
    const size_t distance = valueOf(back, bits);
    expect(symbol.base != kInvalid && back.base != kInvalid && distance <= filled);
    copyMatch(window + filled, distance, length);
    filled += length;
  }
  in_ = in;
  filled_ = filled;
}

void Gunzip::readTrailer() {
  in_.align();
  expect(in_.position / 8 + 8 == in_.length && in_.take(32) == checksum_ && in_.take(32) == total_);
  state_ = State::kDone;
}

}  // namespace ritzlp::text
