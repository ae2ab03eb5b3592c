#pragma once

#include <cstdint>
#include <vector>

#include "basis/pivots.h"

namespace ritzlp {

// Lists of the rows or columns that have each count of entries.
class CountLists {
 public:
  void reset(int size) {
    size_ = size;
    next_.resize(2 * size + 1);
    previous_.resize(2 * size + 1);
    for (int k = 0; k <= 2 * size; ++k) next_[k] = previous_[k] = k;
  }

  void insert(int item, int count) {
    const int head = size_ + count;
    previous_[item] = head;
    next_[item] = next_[head];
    previous_[next_[head]] = item;
    next_[head] = item;
  }

  void remove(int item) {
    next_[previous_[item]] = next_[item];
    previous_[next_[item]] = previous_[item];
    next_[item] = previous_[item] = item;
  }

  void move(int item, int count) {
    remove(item);
    insert(item, count);
  }

  int first(int count) const { return next_[size_ + count]; }
  int next(int item) const { return next_[item]; }
  bool isItem(int link) const { return link < size_; }
  size_t bytes() const { return bytesOf(next_, previous_); }

 private:
  int size_ = 0;
  std::vector<int> next_;
  std::vector<int> previous_;
};

// Eliminates the nucleus of a basis: what has no pivot once the singletons are gone. Pivots are chosen for low fill
// among those that are large in their column, until what is left is dense enough to be factored as such.
class Markowitz {
 public:
  explicit Markowitz(Context& context) : context_(context), columns_(context), rows_(context) {}

  // `basis` has the columns by position. Dependent columns are left without a pivot, as are some rows.
  // No multiplier exceeds 1 / threshold. Returns false, half done, if the work would pass `mostWork`.
  bool eliminate(const Lines<true>& basis, double threshold, double mostWork, Pivots& pivots);

  size_t bytes() const;

 private:
  struct Candidate {
    int row = -1;
    int column = -1;
    int64_t fill = INT64_MAX;
    double size = 0;
  };

  void load(const Lines<true>& basis, const Pivots& pivots);
  double largest(int j);
  void discard(int j);
  void searchColumn(int j, Candidate& best);
  void searchRow(int i, Candidate& best);
  Candidate search();
  void pivot(int row, int column, Pivots& pivots);
  double updateColumn(int j, int pivotRow);
  void finishDense(Pivots& pivots);

  Context& context_;
  Lines<true> columns_;
  Lines<false> rows_;
  CountLists columnLists_;
  CountLists rowLists_;
  std::vector<int> rowLabel_;     // the row of the basis, or -1 once eliminated
  std::vector<int> columnLabel_;  // the position in the basis, or -1 once eliminated or discarded
  std::vector<int> local_;
  std::vector<double> largest_;  // negative if unknown
  std::vector<int> targets_;     // the rows of the pivot column
  std::vector<double> multiplier_;
  std::vector<int> seenIn_;  // the last column in which an update met each row
  double threshold_ = 0;
  int size_ = 0;
  int64_t entries_ = 0;
  int64_t work_ = 0;
};

}  // namespace ritzlp
