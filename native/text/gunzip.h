#pragma once

#include <string_view>
#include <vector>

#include "text/huffman.h"
#include "text/words.h"

namespace ritzlp::text {

// Inflates a gzip file of one member in pieces that stay in the cache. Node's zlib can do so only through streams,
// which take longer to set up than most models take to read. Throws Unusual for damage, and for anything after the
// member.
class Gunzip {
 public:
  bool done() const { return state_ == State::kDone; }

  // The next piece, which may be empty, and lasts until the next call. Each call is given the whole file.
  std::string_view next(const uint8_t* file, size_t length);

 private:
  enum class State : uint8_t { kHeader, kBetweenBlocks, kCoded, kDone };

  struct Bits {
    uint64_t peek() const;  // at least 57 bits, with zeros for those past the end
    uint32_t take(int count);
    void align() { position = (position + 7) / 8 * 8; }

    const uint8_t* bytes = nullptr;
    size_t length = 0;
    uint64_t position = 0;
  };

  void readHeader();
  void beginBlock();
  void copyStored();
  void useFixedCodes();
  void readCodes();
  void decode();
  void readTrailer();

  State state_ = State::kHeader;
  bool lastBlock_ = false;
  Bits in_;
  Huffman literals_;
  Huffman distances_;
  std::vector<uint8_t> window_;
  size_t filled_ = 0;
  uint32_t checksum_ = 0;
  uint32_t total_ = 0;  // wraps, as it does in the file
};

}  // namespace ritzlp::text
