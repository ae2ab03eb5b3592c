#pragma once

#include <string>
#include <string_view>

#include "text/line.h"
#include "text/mps_sections.h"

namespace ritzlp::text {

// Reads an MPS file in the free format with its sections in the usual order, and throws Unusual for any other text.
// What it accepts, src/io/mps/parser.ts reads as the same model and without a warning.
class MpsParser {
 public:
  explicit MpsParser(uint64_t seed) : sections_(seed) {}

  // A piece may end anywhere.
  void write(std::string_view piece);
  void end();

  size_t bytes() const { return sections_.bytes(); }
  const MpsSections& sections() const { return sections_; }
  const std::string& name() const { return name_; }
  bool maximizes() const { return sense_.rfind("MAX", 0) == 0; }

 private:
  enum class Section : uint8_t { kStart, kName, kSense, kRows, kColumns, kRhs, kRanges, kBounds, kQuadratic, kEnd };

  void readLine(std::string_view text);
  void readComment(std::string_view text);
  void readHeader(std::string_view text);
  void readData();
  void readSense(int field);

  MpsSections sections_;
  Section section_ = Section::kStart;
  Line line_;
  std::string unread_, name_, sense_;
};

}  // namespace ritzlp::text
