#include "text/mps_sections.h"

#include <algorithm>
#include <cmath>

#include "text/number.h"

namespace ritzlp::text {
namespace {

constexpr double kInfiniteBound = 1e20;
constexpr size_t kMostEntries = size_t{1} << 30;
constexpr uint8_t kInteger = 1, kLower = 2, kUpper = 4;

double finiteNumber(std::string_view field) {
  const double value = parseNumber(field);
  expect(std::isfinite(value));
  return value;
}

double lowerBound(double value) {
  expect(value < kInfiniteBound);
  return value <= -kInfiniteBound ? -HUGE_VAL : value;
}

double upperBound(double value) {
  expect(value > -kInfiniteBound);
  return value >= kInfiniteBound ? HUGE_VAL : value;
}

void noteSet(std::string& known, std::string_view name) {
  if (known.empty()) known = name;
  expect(known == name);
}

}  // namespace

size_t MpsSections::bytes() const {
  const MpsModel& m = model_;
  return rows_.bytes() + columns_.bytes() + bytesOf(rowKinds_, rhs_, ranges_, flags_, scratch_) +
         bytesOf(m.cost, m.lower, m.upper, m.rowLower, m.rowUpper, m.integer, m.start, m.index, m.value) +
         bytesOf(m.quadraticPairs, m.quadraticValues);
}

void MpsSections::readRow(const Line& line) {
  expect(line.count() == 2 && line[0].size() == 1);
  const char kind = line[0][0];
  if (kind == 'N') {
    expect(objective_.empty());
    objective_ = line[1];
    return;
  }
  expect(kind == 'L' || kind == 'G' || kind == 'E');
  rows_.add(line[1]);
  rowKinds_.push_back(kind);
}

void MpsSections::endRows() {
  rows_.index();
  const std::string padded = objective_ + std::string(kWord, ' ');
  expect(objective_.empty() || rows_.find({padded.data(), objective_.size()}) == NameTable::kAbsent);
  rhs_.assign(rows_.size(), NAN);
}

inline int MpsSections::row(std::string_view name, int& near) const {
  const int found = rows_.find(name, near);
  if (found != NameTable::kAbsent) return near = found;
  expect(name == objective_);
  return kObjective;
}

// Bounds mostly come in the order of the columns.
int MpsSections::column(std::string_view name) {
  lastColumn_ = columns_.find(name, lastColumn_);
  expect(lastColumn_ != NameTable::kAbsent);
  return lastColumn_;
}

inline void MpsSections::addEntry(std::string_view rowName, std::string_view number) {
  // The tail of a long column is compared with its own last entry.
  const int i = row(rowName, rowAtPlace_[std::min(place_++, rowAtPlace_.size() - 1)]);
  const double value = finiteNumber(number);
  if (i == kObjective) {
    expect(model_.cost.back() == 0);
    model_.cost.back() = value;
    return;
  }
  tidy_ &= i > lastRow_ && value != 0;
  lastRow_ = i;
  model_.index.push_back(i);
  model_.value.push_back(value);
}

void MpsSections::readColumn(const Line& line) {
  expect(line.count() == 3 || line.count() == 5);
  if (line[1][0] == '\'') return readMarker(line);
  if (!columns_.endsWith(line[0])) {
    closeColumn();
    columns_.add(line[0]);
    model_.cost.push_back(0);
    flags_.push_back(integer_ ? kInteger : 0);
  }
  addEntry(line[1], line[2]);
  if (line.count() == 5) addEntry(line[3], line[4]);
}

void MpsSections::readMarker(const Line& line) {
  integer_ = line[2] == "'INTORG'";
  expect(line.count() == 3 && line[1] == "'MARKER'" && (integer_ || line[2] == "'INTEND'"));
}

void MpsSections::closeColumn() {
  if (columns_.size() == 0) return;
  expect(model_.index.size() < kMostEntries);
  if (!tidy_) tidyColumn();
  model_.start.push_back(static_cast<int>(model_.index.size()));
  tidy_ = true;
  lastRow_ = -1;
  place_ = 0;
}

void MpsSections::tidyColumn() {
  std::vector<int>& index = model_.index;
  std::vector<double>& value = model_.value;
  size_t kept = model_.start.back();
  // A longer column has a row twice, and sorting it could outlast any time limit.
  expect(index.size() - kept <= rowKinds_.size());
  scratch_.clear();
  for (size_t p = kept; p < index.size(); ++p) scratch_.emplace_back(index[p], value[p]);
  std::sort(scratch_.begin(), scratch_.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  int previous = -1;
  for (const auto& [i, entry] : scratch_) {
    expect(i != previous);
    previous = i;
    if (entry == 0) continue;
    index[kept] = i;
    value[kept++] = entry;
  }
  index.resize(kept);
  value.resize(kept);
}

void MpsSections::endColumns() {
  closeColumn();
  columns_.index();
  model_.lower.assign(columns_.size(), 0);
  model_.upper.assign(columns_.size(), HUGE_VAL);
}

void MpsSections::readRowValues(const Line& line, bool ranges) {
  expect(line.count() >= 2 && line.count() <= 5);
  const int first = line.count() % 2;
  if (first == 1) noteSet(ranges ? rangeSet_ : rhsSet_, line[0]);
  if (ranges) ranges_.resize(rows_.size(), NAN);
  for (int field = first; field < line.count(); field += 2) {
    const int i = row(line[field], rowAtPlace_[0]);
    if (i == kObjective) {
      expect(!ranges);
      model_.offset = 0 - finiteNumber(line[field + 1]);
      continue;
    }
    double& value = (ranges ? ranges_ : rhs_)[i];
    expect(std::isnan(value));
    value = parseNumber(line[field + 1]);
  }
}

void MpsSections::readBound(const Line& line) {
  const std::string_view kind = line[0];
  const bool lower = kind == "LO" || kind == "LI" || kind == "FX";
  const bool upper = kind == "UP" || kind == "UI" || kind == "FX";
  const bool binary = kind == "BV";
  expect(lower || upper || binary || kind == "FR" || kind == "MI" || kind == "PL");
  const bool hasValue = lower || upper || line.count() == 4;
  const int field = line.count() - (hasValue ? 2 : 1);
  expect(field == 1 || field == 2);
  if (field == 2) noteSet(boundSet_, line[1]);
  const int j = column(line[field]);
  const double value = hasValue ? parseNumber(line[field + 1]) : 0;
  if (lower || binary) setBound(kLower, j, binary ? 0 : lowerBound(value));
  if (upper || binary) setBound(kUpper, j, binary ? 1 : upperBound(value));
  if (kind == "FR" || kind == "MI") setBound(kLower, j, -HUGE_VAL);
  if (kind == "FR" || kind == "PL") setBound(kUpper, j, HUGE_VAL);
  if (binary || kind == "LI" || kind == "UI") flags_[j] |= kInteger;
}

void MpsSections::setBound(uint8_t side, int column, double value) {
  double& bound = (side == kLower ? model_.lower : model_.upper)[column];
  expect((flags_[column] & side) == 0 || bound == value || std::isinf(bound));
  flags_[column] |= side;
  bound = value;
}

void MpsSections::readQuadratic(const Line& line) {
  expect(line.count() == 3);
  for (const int field : {0, 1}) model_.quadraticPairs.push_back(column(line[field]));
  model_.quadraticValues.push_back(finiteNumber(line[2]));
}

void MpsSections::finish() {
  finishRows();
  finishColumns();
}

void MpsSections::finishRows() {
  model_.rowLower = std::move(rhs_);
  model_.rowUpper.resize(rows_.size());
  for (int i = 0; i < rows_.size(); ++i) {
    const char kind = rowKinds_[i];
    const double rhs = std::isnan(model_.rowLower[i]) ? 0 : model_.rowLower[i];
    double lower = kind == 'L' ? -HUGE_VAL : rhs;
    double upper = kind == 'G' ? HUGE_VAL : rhs;
    if (!ranges_.empty() && !std::isnan(ranges_[i])) {
      const double width = upperBound(std::abs(ranges_[i]));
      const bool below = kind == 'L' || (kind == 'E' && ranges_[i] < 0);
      lower = below ? rhs - width : rhs;
      upper = below ? rhs : rhs + width;
    }
    model_.rowLower[i] = lowerBound(lower);
    model_.rowUpper[i] = upperBound(upper);
  }
}

void MpsSections::finishColumns() {
  for (int j = 0; j < columns_.size(); ++j) {
    expect(flags_[j] != kInteger && (model_.upper[j] >= 0 || (flags_[j] & kLower) != 0));
    if ((flags_[j] & kInteger) == 0) continue;
    model_.integer.resize(columns_.size());
    model_.integer[j] = 1;
  }
}

}  // namespace ritzlp::text
