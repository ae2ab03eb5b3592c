#include "text/mps_parser.h"

#include <algorithm>

namespace ritzlp::text {
namespace {

constexpr size_t kLongestLine = 1 << 16;

// In the order of Section.
constexpr std::array<std::string_view, 10> kHeaders = {"",    "NAME",   "OBJSENSE", "ROWS",    "COLUMNS",
                                                       "RHS", "RANGES", "BOUNDS",   "QUADOBJ", "ENDATA"};

bool mentions(std::string_view text, std::string_view lowerCase) {
  const auto same = [](char a, char b) { return (a | ' ') == b; };
  return std::search(text.begin(), text.end(), lowerCase.begin(), lowerCase.end(), same) != text.end();
}

}  // namespace

void MpsParser::write(std::string_view piece) {
  if (section_ == Section::kEnd) return;
  unread_.append(piece);
  const size_t length = unread_.size();
  size_t whole = length;
  while (whole > length - piece.size() && !isBreak(unread_[whole - 1])) --whole;
  if (whole > length - piece.size()) {
    unread_.append(kWord, '\n');
    for (const char *p = unread_.data(), *end = p + whole; p < end && section_ != Section::kEnd;) {
      const char* lineEnd = line_.split(p);
      readLine({p, static_cast<size_t>(lineEnd - p)});
      p = lineEnd + 1;
    }
    unread_.resize(length);
    unread_.erase(0, whole);
  }
  expect(unread_.size() <= kLongestLine || section_ == Section::kEnd);
}

void MpsParser::end() {
  write("\n");
  expect(section_ == Section::kEnd);
}

inline void MpsParser::readData() {
  if (section_ == Section::kColumns) return sections_.readColumn(line_);
  if (section_ == Section::kRows) return sections_.readRow(line_);
  if (section_ == Section::kBounds) return sections_.readBound(line_);
  if (section_ == Section::kQuadratic) return sections_.readQuadratic(line_);
  if (section_ == Section::kSense) return readSense(0);
  expect(section_ == Section::kRhs || section_ == Section::kRanges);
  sections_.readRowValues(line_, section_ == Section::kRanges);
}

inline void MpsParser::readLine(std::string_view text) {
  expect(text.size() <= kLongestLine);
  // The format is told by how a file starts.
  if (line_.count() == 0) return expect(section_ != Section::kStart);
  if (text[0] == '*') return readComment(text);
  if (isBlank(text[0]) || (line_.count() > 2 && section_ >= Section::kRows)) return readData();
  readHeader(text);
}

// At the top, a comment can state the sense, or mark a file whose names are escaped.
void MpsParser::readComment(std::string_view text) {
  if (section_ > Section::kName) return;
  expect(!(mentions(text, "sense:") && mentions(text, "max")) && !mentions(text, "ritzlp"));
  section_ = Section::kName;
}

void MpsParser::readHeader(std::string_view text) {
  const auto found = std::find(kHeaders.begin(), kHeaders.end(), line_[0]);
  expect(found != kHeaders.end());
  const auto next = static_cast<Section>(found - kHeaders.begin());
  if (next <= Section::kRows) {
    expect(section_ < Section::kRows);
  } else if (next == Section::kColumns) {
    expect(section_ == Section::kRows);
    sections_.endRows();
  } else {
    expect(section_ >= Section::kColumns);
    if (section_ == Section::kColumns) sections_.endColumns();
    if (next == Section::kEnd) sections_.finish();
  }
  if (line_.count() > 1 && next == Section::kName) name_ = text.substr(line_[1].data() - text.data());
  if (line_.count() > 1 && next == Section::kSense) readSense(1);
  section_ = next;
}

void MpsParser::readSense(int field) {
  expect(line_.count() == field + 1 && sense_.empty());
  sense_ = line_[field];
  expect(sense_ == "MIN" || sense_ == "MAX" || sense_ == "MINIMIZE" || sense_ == "MAXIMIZE");
  // Other control characters end a field, but would be part of the TypeScript parser's word.
  for (const char* p = line_[field].data() + sense_.size(); !isBreak(*p); ++p) expect(*p == ' ');
}

}  // namespace ritzlp::text
