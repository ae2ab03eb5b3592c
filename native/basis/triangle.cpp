#include "basis/triangle.h"

#include <algorithm>
#include <cmath>

#include "basis/tolerances.h"

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace ritzlp {
namespace {

constexpr int kLongRow = 12;      // from here a loop of its own repays the mispredicted exit
constexpr int kWorkPerVisit = 6;  // of a sparse sweep, in units of one entry
constexpr int kBlockSpeedup = 4;

#ifdef _MSC_VER
int lowestBit(uint64_t word) {
  unsigned long bit = 0;
  _BitScanForward64(&bit, word);
  return static_cast<int>(bit);
}
int highestBit(uint64_t word) {
  unsigned long bit = 0;
  _BitScanReverse64(&bit, word);
  return static_cast<int>(bit);
}
#else
int lowestBit(uint64_t word) { return __builtin_ctzll(word); }
int highestBit(uint64_t word) { return 63 - __builtin_clzll(word); }
#endif

void mark(uint64_t* marks, int k) { marks[k >> 6] |= uint64_t{1} << (k & 63); }

void markList(SlotVector& v) {
  for (int k = 0; k < v.count; ++k) mark(v.marks.data(), v.list[k]);
  v.count = 0;
}

}  // namespace

void Triangle::assign(Lines<true>& columns, const std::vector<int>& slotOf) {
  columns_.swap(columns);
  const int m = static_cast<int>(slotOf.size());
  blockStart_ = blockEnd_ = m;
  block_.resize(0);
  longRows_.clear();
  rowStart_.assign(m + 2, 0);
  for (int j = 0; j < m; ++j) {
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
      ++rowStart_[(columns_.index[p] = slotOf[columns_.index[p]]) + 2];
    }
  }
  for (int i = 0; i < m; ++i) {
    if (rowStart_[i + 2] >= kLongRow) longRows_.push_back(i);
    rowStart_[i + 2] += rowStart_[i + 1];
  }
  resizeRows(rowStart_.back());
  for (int j = 0; j < m; ++j) {
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
      const int i = columns_.index[p];
      const int q = rowStart_[i + 1]++;
      rowOf_[q] = i;
      columnOf_[q] = j;
      value_[q] = columns_.value[p];
    }
  }
  rowStart_.pop_back();
}

void Triangle::resizeRows(size_t entries) {
  if (entries > INT_MAX) throw std::bad_alloc();
  if (entries > value_.capacity()) {
    const size_t room = entries + entries / 2;
    context_.require(static_cast<double>(room * (2 * sizeof(int) + sizeof(double))));
    rowOf_.reserve(room);
    columnOf_.reserve(room);
    value_.reserve(room);
    Context::outgrown(bytesOf(rowOf_, columnOf_, value_));
  }
  rowOf_.resize(entries);
  columnOf_.resize(entries);
  value_.resize(entries);
}

void Triangle::appendRow(const Packed& row, double factor) {
  const int i = size();
  const int start = rowStart_.back();
  resizeRows(static_cast<size_t>(start) + row.count);
  columns_.open(0);
  for (int k = 0; k < row.count; ++k) {
    const int j = columnOf_[start + k] = row.index[k];
    rowOf_[start + k] = i;
    value_[start + k] = factor * row.value[k];
    columns_.reserve(j, 1);
    columns_.push(j, i, factor * row.value[k]);
  }
  if (row.count >= kLongRow) longRows_.push_back(i);
  rowStart_.push_back(start + row.count);
}

void Triangle::isolate(int k) {
  columns_.empty(k);
  std::fill(value_.begin() + rowStart_[k], value_.begin() + rowStart_[k + 1], 0);
  if (k >= blockStart_ && k < blockEnd_) block_.isolate(k - blockStart_);
}

int64_t Triangle::solveBlock(double* x) const { return block_.solve(x + blockStart_) / kBlockSpeedup; }

int64_t Triangle::solveBlockTransposed(double* x) const {
  return block_.solveTransposed(x + blockStart_) / kBlockSpeedup;
}

void Triangle::markBlock(SlotVector& v) const {
  for (int k = blockStart_; k < blockEnd_; ++k) {
    if (v.x[k] != 0) mark(v.marks.data(), k);
  }
}

// Visits the marked entries below `end`, in rising order.
int64_t Triangle::sweepUp(SlotVector& v, int end) const {
  double* x = v.x.data();
  uint64_t* marks = v.marks.data();
  const int* index = columns_.index.data();
  const double* value = columns_.value.data();
  int64_t work = 0;
  for (int w = 0; w * 64 < end; ++w) {
    while (marks[w] != 0) {
      const int k = w * 64 + lowestBit(marks[w]);
      if (k >= end) break;
      marks[w] &= marks[w] - 1;
      const double xk = x[k];
      if (std::abs(xk) <= kNegligible) {
        x[k] = 0;
        continue;
      }
      v.list[v.count++] = k;
      const auto span = columns_.span[k];
      for (int p = span.start; p < span.end; ++p) {
        x[index[p]] -= value[p] * xk;
        mark(marks, index[p]);
      }
      work += kWorkPerVisit + 2 * (span.end - span.start);
    }
  }
  return work;
}

// Visits the marked entries from `start` on, in falling order.
int64_t Triangle::sweepDown(SlotVector& v, int start) const {
  double* x = v.x.data();
  uint64_t* marks = v.marks.data();
  const int* column = columnOf_.data();
  const double* value = value_.data();
  int64_t work = 0;
  for (int w = size() / 64; w >= start / 64; --w) {
    while (marks[w] != 0) {
      const int bit = highestBit(marks[w]);
      const int k = w * 64 + bit;
      if (k < start) break;
      marks[w] ^= uint64_t{1} << bit;
      const double xk = x[k];
      if (std::abs(xk) <= kNegligible) {
        x[k] = 0;
        continue;
      }
      v.list[v.count++] = k;
      for (int p = rowStart_[k], end = rowStart_[k + 1]; p < end; ++p) {
        x[column[p]] -= value[p] * xk;
        mark(marks, column[p]);
      }
      work += kWorkPerVisit + 2 * (rowStart_[k + 1] - rowStart_[k]);
    }
  }
  return work;
}

int64_t Triangle::solve(SlotVector& v) const {
  markList(v);
  int64_t work = size() / 64;
  if (block_.size() > 0) {
    work += sweepUp(v, blockStart_);
    work += solveBlock(v.x.data());
    markBlock(v);
  }
  return work + sweepUp(v, size());
}

int64_t Triangle::solveTransposed(SlotVector& v) const {
  markList(v);
  int64_t work = size() / 64;
  if (block_.size() > 0) {
    work += sweepDown(v, blockEnd_);
    work += solveBlockTransposed(v.x.data());
    markBlock(v);
  }
  return work + sweepDown(v, 0);
}

void Triangle::gatherRows(int first, int end, double* x) const {
  const int* row = rowOf_.data();
  const int* column = columnOf_.data();
  const double* value = value_.data();
  ptrdiff_t p = rowStart_[first];
  const auto runTo = [&](int i) {
    for (const int stop = rowStart_[i]; p < stop; ++p) x[row[p]] -= value[p] * x[column[p]];
  };
  for (auto i = std::lower_bound(longRows_.begin(), longRows_.end(), first); i != longRows_.end() && *i < end; ++i) {
    runTo(*i);
    double sums[4] = {};
    for (const int stop = rowStart_[*i + 1]; p + 4 <= stop; p += 4) {
      for (int k = 0; k < 4; ++k) sums[k] += value[p + k] * x[column[p + k]];
    }
    x[*i] -= (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }
  runTo(end);
}

void Triangle::scatterRows(int first, int end, double* x) const {
  const int* row = rowOf_.data();
  const int* column = columnOf_.data();
  const double* value = value_.data();
  ptrdiff_t p = rowStart_[end] - 1;
  const auto runTo = [&](int i) {
    for (const int stop = rowStart_[i]; p >= stop; --p) x[column[p]] -= value[p] * x[row[p]];
  };
  for (auto i = std::lower_bound(longRows_.begin(), longRows_.end(), end); i != longRows_.begin() && *--i >= first;) {
    runTo(*i + 1);
    const int stop = rowStart_[*i];
    const double xi = x[*i];
    if (xi == 0) p = stop - 1;
    for (; p - 3 >= stop; p -= 4) {
      for (int k = 0; k < 4; ++k) x[column[p - k]] -= value[p - k] * xi;
    }
  }
  runTo(first);
}

int64_t Triangle::solveDense(double* x) const {
  gatherRows(0, blockEnd_, x);
  const int64_t work = solveBlock(x);
  gatherRows(blockEnd_, size(), x);
  return work + rowStart_.back();
}

int64_t Triangle::solveTransposedDense(double* x) const {
  scatterRows(blockEnd_, size(), x);
  const int64_t work = solveBlockTransposed(x);
  scatterRows(0, blockEnd_, x);
  return work + rowStart_.back();
}

}  // namespace ritzlp
