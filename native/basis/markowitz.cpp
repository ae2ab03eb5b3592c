#include "basis/markowitz.h"

#include <algorithm>
#include <cmath>

#include "basis/dense_lu.h"
#include "basis/tolerances.h"

namespace ritzlp {
namespace {

constexpr int kSearchedLines = 4;   // a longer search finds little less fill
constexpr int kSmallestBlock = 32;  // below this, vector instructions do not pay
constexpr double kDenseShare = 0.4;
constexpr int kDenseSpeedup = 16;  // dense operations in the time of a sparse one
constexpr int kSpareRoom = 4;
constexpr int64_t kLeastPool = 1 << 17;  // of entries, below which a pool's gaps are not worth closing
constexpr int64_t kWorkBetweenPolls = 1 << 20;

int64_t denseWork(int64_t size) { return size * size * (4 + size / 3 / kDenseSpeedup); }

// Whether the pool would soon have to grow.
bool isFull(const Lines<true>& lines) { return lines.used() > static_cast<int>(lines.index.size() / 8 * 7); }

}  // namespace

bool Markowitz::eliminate(const Lines<true>& basis, double threshold, double mostWork, Pivots& pivots) {
  threshold_ = threshold;
  work_ = 0;
  load(basis, pivots);
  int64_t nextPoll = kWorkBetweenPolls;
  for (int left = size_; left > 0; --left) {
    if (left >= kSmallestBlock && static_cast<double>(entries_) > kDenseShare * left * left) {
      if (static_cast<double>(work_ + denseWork(left)) > mostWork) return false;
      finishDense(pivots);
      break;
    }
    const Candidate best = search();
    if (best.row < 0) break;
    pivot(best.row, best.column, pivots);
    if (static_cast<double>(work_) > mostWork) return false;
    if (columns_.used() > std::max(kLeastPool, 2 * (entries_ + int64_t{kSpareRoom} * size_)) && isFull(columns_)) {
      columns_.compact(columnLabel_, kSpareRoom);
      rows_.compact(rowLabel_, kSpareRoom);
    }
    if (work_ > nextPoll) {
      context_.poll();
      nextPoll = work_ + kWorkBetweenPolls;
    }
  }
  pivots.work += static_cast<double>(work_);
  return true;
}

void Markowitz::load(const Lines<true>& basis, const Pivots& pivots) {
  const int m = static_cast<int>(pivots.slotOfRow.size());
  rowLabel_.clear();
  columnLabel_.clear();
  local_.assign(m, -1);
  for (int i = 0; i < m; ++i) {
    if (pivots.slotOfPosition[i] < 0) columnLabel_.push_back(i);
    if (pivots.slotOfRow[i] >= 0) continue;
    local_[i] = static_cast<int>(rowLabel_.size());
    rowLabel_.push_back(i);
  }
  size_ = static_cast<int>(rowLabel_.size());
  std::vector<int>& rowCount = seenIn_;
  rowCount.assign(size_, 0);
  columns_.clear();
  entries_ = 0;
  for (int j = 0; j < size_; ++j) {
    const auto span = basis.span[columnLabel_[j]];
    columns_.open(span.end - span.start + kSpareRoom);
    for (int p = span.start; p < span.end; ++p) {
      const int i = local_[basis.index[p]];
      if (i < 0) continue;
      columns_.push(j, i, basis.value[p]);
      ++rowCount[i];
    }
    entries_ += columns_.length(j);
  }
  rows_.clear();
  columnLists_.reset(size_);
  rowLists_.reset(size_);
  for (int i = 0; i < size_; ++i) rows_.open(rowCount[i] + kSpareRoom);
  for (int j = 0; j < size_; ++j) {
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) rows_.push(columns_.index[p], j);
    columnLists_.insert(j, columns_.length(j));
    rowLists_.insert(j, rowCount[j]);
  }
  seenIn_.assign(size_, -1);
  largest_.assign(size_, -1);
  multiplier_.assign(size_, 0);
  work_ += 4 * entries_;
}

double Markowitz::largest(int j) {
  if (largest_[j] >= 0) return largest_[j];
  double most = 0;
  for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
    most = std::max(most, std::abs(columns_.value[p]));
  }
  return largest_[j] = most;
}

// Takes a column out of the active matrix.
void Markowitz::discard(int j) {
  for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
    const int i = columns_.index[p];
    rows_.erase(i, rows_.find(i, j));
    rowLists_.move(i, rows_.length(i));
  }
  entries_ -= columns_.length(j);
  columnLists_.remove(j);
  columnLabel_[j] = -1;
}

void Markowitz::searchColumn(int j, Candidate& best) {
  const double most = largest(j);
  if (most < kSmallestPivot) return discard(j);
  const int64_t others = columns_.length(j) - 1;
  for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
    const double size = std::abs(columns_.value[p]) / most;
    const int64_t fill = others * (rows_.length(columns_.index[p]) - 1);
    if (size >= threshold_ && (fill < best.fill || (fill == best.fill && size > best.size))) {
      best = {columns_.index[p], j, fill, size};
    }
  }
  work_ += others + 1;
}

void Markowitz::searchRow(int i, Candidate& best) {
  const int64_t others = rows_.length(i) - 1;
  for (int p = rows_.span[i].start; p < rows_.span[i].end; ++p) {
    const int j = rows_.index[p];
    const int64_t fill = others * (columns_.length(j) - 1);
    if (fill >= best.fill || largest(j) < kSmallestPivot) continue;
    const double size = std::abs(columns_.value[columns_.find(j, i)]) / largest(j);
    if (size >= threshold_) best = {i, j, fill, size};
    work_ += columns_.length(j);
  }
}

Markowitz::Candidate Markowitz::search() {
  Candidate best;
  int searched = 0;
  for (int count = 1; count <= size_ && entries_ > 0; ++count) {
    const auto done = [&] {
      return best.row >= 0 && (++searched >= kSearchedLines || best.fill <= int64_t{count - 1} * (count - 1));
    };
    for (int j = columnLists_.first(count), next = 0; columnLists_.isItem(j); j = next) {
      next = columnLists_.next(j);
      searchColumn(j, best);
      if (done()) return best;
    }
    for (int i = rowLists_.first(count), next = 0; rowLists_.isItem(i); i = next) {
      next = rowLists_.next(i);
      searchRow(i, best);
      // A row with no safe pivot is not searched again until it changes.
      if (best.row < 0) rowLists_.remove(i);
      if (done()) return best;
    }
  }
  return best;
}

void Markowitz::pivot(int row, int column, Pivots& pivots) {
  const int at = columns_.find(column, row);
  const double value = columns_.value[at];
  const int k = pivots.count();
  entries_ -= columns_.length(column);
  columns_.erase(column, at);
  rows_.erase(row, rows_.find(row, column));
  const int width = rows_.length(row);
  pivots.add(rowLabel_[row], columnLabel_[column], value, columns_.length(column), width);
  rowLabel_[row] = columnLabel_[column] = -1;
  columnLists_.remove(column);
  rowLists_.remove(row);

  targets_.clear();
  for (int p = columns_.span[column].start; p < columns_.span[column].end; ++p) {
    const int i = columns_.index[p];
    targets_.push_back(i);
    multiplier_[i] = columns_.value[p] / value;
    pivots.lower.push(k, rowLabel_[i], multiplier_[i]);
    rows_.erase(i, rows_.find(i, column));
    rows_.reserve(i, width);
    seenIn_[i] = -1;
    work_ += 4 + rows_.length(i) / 2;
  }
  for (int p = rows_.span[row].start; p < rows_.span[row].end; ++p) {
    const int j = rows_.index[p];
    pivots.upper.push(k, columnLabel_[j], updateColumn(j, row) / value);
  }
  for (const int i : targets_) {
    multiplier_[i] = 0;
    rowLists_.move(i, rows_.length(i));
  }
  work_ += 32;
}

// Subtracts the multiple of the pivot column that clears the pivot row, and returns the entry that was there.
double Markowitz::updateColumn(int j, int pivotRow) {
  const int before = columns_.length(j);
  const int at = columns_.find(j, pivotRow);
  const double entry = columns_.value[at];
  columns_.erase(j, at);
  if (!targets_.empty()) {
    columns_.reserve(j, static_cast<int>(targets_.size()));
    for (int p = columns_.span[j].end - 1, start = columns_.span[j].start; p >= start; --p) {
      const int i = columns_.index[p];
      seenIn_[i] = j;
      const double updated = columns_.value[p] -= multiplier_[i] * entry;
      if (std::abs(updated) < kNegligible && multiplier_[i] != 0) {
        columns_.erase(j, p);
        rows_.erase(i, rows_.find(i, j));
      }
    }
    for (const int i : targets_) {
      if (seenIn_[i] == j) continue;
      columns_.push(j, i, -multiplier_[i] * entry);
      rows_.push(i, j);
    }
  }
  largest_[j] = -1;
  columnLists_.move(j, columns_.length(j));
  entries_ += columns_.length(j) - before;
  work_ += 8 + before + static_cast<int64_t>(targets_.size());
  return entry;
}

void Markowitz::finishDense(Pivots& pivots) {
  std::vector<int> rows;
  std::vector<int> positions;
  for (int i = 0; i < size_; ++i) {
    local_[i] = static_cast<int>(rows.size());
    if (rowLabel_[i] >= 0) rows.push_back(rowLabel_[i]);
  }
  const size_t size = rows.size();
  // Twice: the triangles take their copies before this one is freed.
  context_.require(2.0 * sizeof(double) * static_cast<double>(size * size));
  pivots.block.assign(size * size, 0);
  for (int j = 0; j < size_; ++j) {
    if (columnLabel_[j] < 0) continue;
    double* column = &pivots.block[positions.size() * size];
    for (int p = columns_.span[j].start; p < columns_.span[j].end; ++p) {
      column[local_[columns_.index[p]]] = columns_.value[p];
    }
    positions.push_back(columnLabel_[j]);
  }
  positions.resize(size, -1);  // discarded columns stay zero
  pivots.blockSize = static_cast<int>(size);
  const int rank = factorDense(context_, pivots.blockSize, pivots.block.data(), rows.data(), positions.data());
  for (int k = 0; k < rank; ++k) pivots.add(rows[k], positions[k], pivots.block[k * size + k], 0, 0);
  pivots.blockRows.assign(rows.begin() + rank, rows.end());
  std::fill(pivots.block.begin() + static_cast<ptrdiff_t>(rank * size), pivots.block.end(), 0);
  work_ += denseWork(pivots.blockSize);
}

size_t Markowitz::bytes() const {
  return columns_.bytes() + rows_.bytes() + columnLists_.bytes() + rowLists_.bytes() +
         bytesOf(rowLabel_, columnLabel_, local_, largest_, targets_, multiplier_, seenIn_);
}

}  // namespace ritzlp
