#pragma once

#include <array>
#include <string_view>

#include "text/words.h"

namespace ritzlp::text {

inline bool isBreak(char letter) { return letter == '\n' || letter == '\r'; }
inline bool isBlank(char letter) { return static_cast<uint8_t>(letter) <= ' '; }

// One line of an MPS file, split at blanks.
class Line {
 public:
  // Returns the position of the line's break. There must be one, with a word of readable memory after it.
  const char* split(const char* p) {
    constexpr uint64_t kEachByte = 0x0101010101010101;
    int count = 0;
    for (;;) {
      uint64_t found = 0;
      while ((found = wordAt(p) ^ (' ' * kEachByte)) == 0) p += kWord;
      p += firstByte(found);
      if (isBlank(*p)) {
        if (isBreak(*p)) break;
        expect(*p++ != 0);
        continue;
      }
      const char* start = p;
      // The lowest byte that borrows is the first blank.
      while ((found = (wordAt(p) - '!' * kEachByte) & ~wordAt(p) & (128 * kEachByte)) == 0) p += kWord;
      p += firstByte(found);
      fields_[count] = {start, static_cast<size_t>(p - start)};
      if (count < kMostFields) ++count;
      if (*p == '\n') break;
    }
    count_ = count;
    return p;
  }

  int count() const { return count_; }
  std::string_view operator[](int field) const { return fields_[field]; }

 private:
  static constexpr int kMostFields = 6;  // no data line has so many

  std::array<std::string_view, kMostFields + 1> fields_;
  int count_ = 0;
};

}  // namespace ritzlp::text
