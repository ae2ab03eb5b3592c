#include "basis/elimination.h"

#include <cmath>

#include "basis/tolerances.h"

namespace ritzlp {
namespace {

constexpr int kWorkPerRow = 16;
constexpr int kWorkPerEntry = 6;

}  // namespace

int Elimination::run(const Matrix& a, std::vector<int>& basic, double threshold, double mostWork) {
  pivots.row.clear();
  pivots.position.clear();
  pivots.value.clear();
  pivots.slotOfRow.assign(a.rows, -1);
  pivots.slotOfPosition.assign(a.rows, -1);
  pivots.lower.clear();
  pivots.upper.clear();
  pivots.blockSize = 0;
  pivots.blockRows.clear();
  pivots.work = static_cast<double>(kWorkPerRow) * a.rows;
  load(a, basic);
  takeColumnSingletons(a, basic);
  if (pivots.count() < a.rows) takeRowSingletons();
  if (pivots.count() < a.rows && !nucleus_.eliminate(columns_, threshold, mostWork, pivots)) return -1;
  return pivots.count() < a.rows ? repair(a, basic) : 0;
}

// Unit columns stay empty here, as do repeated ones, which rounding could make look independent.
void Elimination::load(const Matrix& a, const std::vector<int>& basic) {
  columns_.clear();
  rows_.clear();
  count_.assign(a.rows, 0);
  loaded_.assign(a.columns, false);
  for (int j = 0; j < a.rows; ++j) {
    const bool wanted = basic[j] < a.columns && !loaded_[basic[j]];
    const int start = wanted ? a.start[basic[j]] : 0;
    const int end = wanted ? a.start[basic[j] + 1] : 0;
    if (wanted) loaded_[basic[j]] = true;
    columns_.open(end - start);
    for (int p = start; p < end; ++p) {
      columns_.push(j, a.index[p], a.value[p]);
      ++count_[a.index[p]];
    }
    pivots.work += kWorkPerEntry * (end - start);
  }
  for (int i = 0; i < a.rows; ++i) rows_.open(count_[i]);
  for (int j = 0; j < a.rows; ++j) {
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
      rows_.push(columns_.index[p], j, columns_.value[p]);
    }
  }
}

void Elimination::takeColumnSingletons(const Matrix& a, const std::vector<int>& basic) {
  queue_.clear();
  for (int j = 0; j < a.rows; ++j) {
    count_[j] = columns_.length(j);
    if (count_[j] == 1) queue_.push_back(j);
  }
  const auto take = [&](int i, int j, double pivot) {
    const int k = pivots.count();
    const double inverse = 1 / pivot;
    pivots.add(i, j, pivot, 0, rows_.length(i));
    for (int p = rows_.span[i].start; p < rows_.span[i].end; ++p) {
      const int other = rows_.index[p];
      if (other == j) continue;
      pivots.upper.push(k, other, rows_.value[p] * inverse);
      if (--count_[other] == 1) queue_.push_back(other);
    }
  };
  for (int j = 0; j < a.rows; ++j) {
    const int i = basic[j] - a.columns;
    if (i >= 0 && pivots.slotOfRow[i] < 0) take(i, j, 1);
  }
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int j = queue_[next];
    if (count_[j] != 1) continue;
    int p = columns_.span[j].start;
    while (pivots.slotOfRow[columns_.index[p]] >= 0) ++p;
    if (std::abs(columns_.value[p]) >= kSmallestPivot) take(columns_.index[p], j, columns_.value[p]);
  }
}

// A row without a pivot has no entry in a column singleton, so its count is still its length.
void Elimination::takeRowSingletons() {
  queue_.clear();
  for (int i = 0; i < static_cast<int>(count_.size()); ++i) {
    count_[i] = pivots.slotOfRow[i] < 0 ? rows_.length(i) : 0;
    if (count_[i] == 1) queue_.push_back(i);
  }
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int i = queue_[next];
    if (count_[i] != 1) continue;
    int at = rows_.span[i].start;
    while (pivots.slotOfPosition[rows_.index[at]] >= 0) ++at;
    const int j = rows_.index[at];
    const double pivot = rows_.value[at];
    if (!(std::abs(pivot) >= kSmallestPivot)) continue;
    const int k = pivots.count();
    pivots.add(i, j, pivot, columns_.length(j), 0);
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
      const int other = columns_.index[p];
      if (pivots.slotOfRow[other] >= 0) continue;
      pivots.lower.push(k, other, columns_.value[p] / pivot);
      if (--count_[other] == 1) queue_.push_back(other);
    }
  }
}

// The unit column of a row without a pivot is untouched by L, so it only has to lose its predecessor's entries in U.
int Elimination::repair(const Matrix& a, std::vector<int>& basic) {
  const int rank = pivots.count();
  Lines<true>& upper = pivots.upper;
  for (int k = 0; k < rank; ++k) {
    for (int p = upper.span[k].end - 1; p >= upper.span[k].start; --p) {
      if (pivots.slotOfPosition[upper.index[p]] < 0) upper.erase(k, p);
    }
  }
  int j = 0;
  const auto complete = [&](int i) {
    while (pivots.slotOfPosition[j] >= 0) ++j;
    basic[j] = a.columns + i;
    pivots.add(i, j, 1, 0, 0);
  };
  for (const int i : pivots.blockRows) complete(i);
  for (int i = 0; i < a.rows; ++i) {
    if (pivots.slotOfRow[i] < 0) complete(i);
  }
  return a.rows - rank;
}

}  // namespace ritzlp
