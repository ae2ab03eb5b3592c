#pragma once

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "text/line.h"
#include "text/name_table.h"

namespace ritzlp::text {

// A model as its file states it.
struct MpsModel {
  double offset = 0;
  std::vector<double> cost, lower, upper, rowLower, rowUpper;
  std::vector<uint8_t> integer;  // empty if no column is
  std::vector<int> start{0}, index;
  std::vector<double> value;
  std::vector<int> quadraticPairs;  // the two columns of each entry of QUADOBJ
  std::vector<double> quadraticValues;
};

// Gathers a model from the data lines, as src/io/mps/sections.ts does. Where that would warn, fail or try another
// layout, this throws Unusual. The caller keeps the order: rows, endRows, columns, endColumns, the rest, finish.
class MpsSections {
 public:
  explicit MpsSections(uint64_t seed) : rows_(seed), columns_(seed) {}

  size_t bytes() const;
  const MpsModel& model() const { return model_; }
  const NameTable& rows() const { return rows_; }
  const NameTable& columns() const { return columns_; }

  void readRow(const Line& line);
  void endRows();
  void readColumn(const Line& line);
  void endColumns();
  void readRowValues(const Line& line, bool ranges);
  void readBound(const Line& line);
  void readQuadratic(const Line& line);
  void finish();

 private:
  static constexpr int kObjective = -1;

  int row(std::string_view name, int& near) const;
  int column(std::string_view name);
  void readMarker(const Line& line);
  void addEntry(std::string_view rowName, std::string_view number);
  void closeColumn();
  void tidyColumn();
  void setBound(uint8_t side, int column, double value);
  void finishRows();
  void finishColumns();

  MpsModel model_;
  NameTable rows_, columns_;
  std::string objective_, rhsSet_, rangeSet_, boundSet_;
  std::vector<char> rowKinds_;
  std::vector<double> rhs_, ranges_;  // NaN where none is given
  std::vector<uint8_t> flags_;
  std::vector<std::pair<int, double>> scratch_;
  int lastRow_ = -1;  // in the open column
  int lastColumn_ = 0;
  // The rows of the latest entries by their place in a column, since a column mostly resembles the one before.
  std::array<int, 64> rowAtPlace_{};
  size_t place_ = 0;
  bool tidy_ = true;  // the open column has rising rows and no zero
  bool integer_ = false;
};

}  // namespace ritzlp::text
