#include "basis/dense_lu.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "basis/tolerances.h"
#include "dense/vectorized.h"

namespace ritzlp {
namespace {

constexpr int kPanel = 48;
constexpr int kTileRows = 16;
constexpr int kTileColumns = 4;

// y -= factor · a
RITZLP_VECTORIZED void subtractMultiple(int count, double factor, const double* a, double* y) {
  for (int i = 0; i < count; ++i) y[i] -= factor * a[i];
}

// Four columns of `c`, `stride` apart, lose the product of `strips` packed strips with `depth` entries of those of `b`.
RITZLP_VECTORIZED void subtractProduct(int strips, int depth, const double* packed, const double* b, double* c,
                                       size_t stride) {
  for (int strip = 0; strip < strips; ++strip, c += kTileRows) {
    double sums[kTileColumns][kTileRows] = {};
    for (int k = 0; k < depth; ++k, packed += kTileRows) {
      for (int j = 0; j < kTileColumns; ++j) {
        const double factor = b[j * stride + k];
        RITZLP_KEEP_LOOP for (int i = 0; i < kTileRows; ++i) sums[j][i] += packed[i] * factor;
      }
    }
    for (int j = 0; j < kTileColumns; ++j) {
      RITZLP_KEEP_LOOP for (int i = 0; i < kTileRows; ++i) c[j * stride + i] -= sums[j][i];
    }
  }
}

class DenseElimination {
 public:
  DenseElimination(int size, double* a, int* rows) : size_(size), a_(a), rows_(rows) {}

  double* column(int j) const { return a_ + static_cast<size_t>(j) * size_; }

  // Brings the rows above `end` of column j up to date with the pivots [first, last).
  void update(int j, int first, int last, int end) const {
    double* target = column(j);
    for (int k = first; k < last; ++k) std::swap(target[k], target[swaps_[k - first]]);
    for (int k = first; k < last; ++k) {
      if (target[k] != 0) subtractMultiple(end - k - 1, target[k], column(k) + k + 1, target + k + 1);
    }
  }

  // The same for all rows of the columns [last, end), by tiles as far as those reach.
  void updateTrailing(int first, int last, int end, const Context& context) {
    const int strips = (size_ - last) / kTileRows;
    const int top = size_ - strips * kTileRows;
    packed_.resize(static_cast<size_t>(strips) * kTileRows * (last - first));
    double* next = packed_.data();
    for (int i = top; i < size_; i += kTileRows) {
      for (int k = first; k < last; ++k) next = std::copy_n(column(k) + i, kTileRows, next);
    }
    int j = last;
    for (; j + kTileColumns <= end; j += kTileColumns) {
      for (int k = j; k < j + kTileColumns; ++k) update(k, first, last, top);
      subtractProduct(strips, last - first, packed_.data(), column(j) + first, column(j) + top, size_);
      context.poll();
    }
    for (; j < end; ++j) update(j, first, last, size_);
  }

  // Pivots in column k, which is up to date, unless it is dependent.
  bool pivot(int first, int k) {
    double* entries = column(k);
    int best = k;
    for (int i = k + 1; i < size_; ++i) {
      if (std::abs(entries[i]) > std::abs(entries[best])) best = i;
    }
    if (!(std::abs(entries[best]) >= kSmallestPivot)) return false;
    swaps_[k - first] = best;
    std::swap(rows_[k], rows_[best]);
    for (int j = first; j <= k; ++j) std::swap(column(j)[k], column(j)[best]);
    const double inverse = 1 / entries[k];
    for (int i = k + 1; i < size_; ++i) entries[i] *= inverse;
    return true;
  }

  void swapEarlierColumns(int first, int last) const {
    for (int j = 0; j < first; ++j) {
      for (int k = first; k < last; ++k) std::swap(column(j)[k], column(j)[swaps_[k - first]]);
    }
  }

 private:
  const int size_;
  double* const a_;
  int* const rows_;
  int swaps_[kPanel] = {};
  std::vector<double> packed_;
};

}  // namespace

int factorDense(Context& context, int size, double* a, int* rows, int* columns) {
  DenseElimination dense(size, a, rows);
  int rank = size;
  for (int first = 0; first < rank;) {
    int last = first;
    bool dependent = false;
    while (!dependent && last < std::min(rank, first + kPanel)) {
      dense.update(last, first, last, size);
      dependent = !dense.pivot(first, last);
      if (!dependent) ++last;
    }
    if (dependent && last < --rank) {
      std::copy_n(dense.column(rank), size, dense.column(last));
      std::swap(columns[last], columns[rank]);
    }
    dense.swapEarlierColumns(first, last);
    if (last > first) dense.updateTrailing(first, last, rank, context);
    first = last;
  }
  return rank;
}

}  // namespace ritzlp
