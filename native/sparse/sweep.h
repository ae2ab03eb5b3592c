#pragma once

#include <algorithm>
#include <vector>

#include "sparse/matrix.h"

namespace ritzlp {

// A column whose rows and values stay in registers.
template <int Length>
struct ShortColumn {
  ShortColumn(const int* index, const double* value) {
    for (int k = 0; k < Length; ++k) rows[k] = index[k], entries[k] = value[k];
  }
  double dot(const double* x) const {
    double sum = 0;
    for (int k = 0; k < Length; ++k) sum += entries[k] * x[rows[k]];
    return sum;
  }
  void add(double factor, double* y) const {
    for (int k = 0; k < Length; ++k) y[rows[k]] += factor * entries[k];
  }

  int rows[Length];
  double entries[Length];
};

struct LongColumn {
  double dot(const double* x) const { return a.dot(j, x); }
  void add(double factor, double* y) const { a.add(j, factor, y); }

  const Matrix& a;
  int j;
};

// Passes over the columns of a matrix, shared among the threads where it is large. They are fastest where neighbouring
// columns are equally long.
class Sweep {
 public:
  explicit Sweep(Team& team) : team_(team) {}

  // Calls visit(j, column) for each column.
  template <class Visit>
  void gather(const Matrix& a, Visit visit) {
    const int parts = partsOf(a, 0);
    team_.forEach(parts, [&](int part) { visitPart(a, part, parts, visit); });
  }

  // Calls visit(j, column, sums) for each column. What it adds to `sums` ends up in y.
  template <class Visit>
  void scatter(const Matrix& a, double* y, Visit visit) {
    const int parts = partsOf(a, a.rows);
    const size_t m = a.rows;
    if (partial_.size() < (parts - 1) * m) partial_.resize((parts - 1) * m);
    team_.forEach(parts, [&](int part) {
      double* sums = part == 0 ? y : partial_.data() + (part - 1) * m;
      if (part > 0) std::fill_n(sums, m, 0.0);
      visitPart(a, part, parts, [visit, sums](int j, const auto& column) { visit(j, column, sums); });
    });
    for (int part = 0; part + 1 < parts; ++part) {
      for (size_t i = 0; i < m; ++i) y[i] += partial_[part * m + i];
    }
  }

  // y += factor · A diag(weight) Aᵀ x. Null weights are ones.
  void addGramProduct(const Matrix& a, const double* weight, double factor, const double* x, double* y);

  size_t bytes() const { return bytesOf(partial_); }

 private:
  int partsOf(const Matrix& a, int sums) const;
  static int boundary(const Matrix& a, int part, int parts);

  template <class Visit>
  static void visitPart(const Matrix& a, int part, int parts, Visit visit) {
    for (int j = boundary(a, part, parts), end = boundary(a, part + 1, parts); j < end;) j = visitRun(a, j, end, visit);
  }

  // Takes the columns from j on for as long as they are equally long.
  template <int Length = 6, class Visit>
  static int visitRun(const Matrix& a, int j, int end, Visit visit) {
    const int* start = a.start.data();
    if constexpr (Length == 0) {
      visit(j, LongColumn{a, j});
      return j + 1;
    } else {
      if (start[j + 1] - start[j] != Length) return visitRun<Length - 1>(a, j, end, visit);
      const int* index = &a.index[start[j]];
      const double* value = &a.value[start[j]];
      for (; j < end && start[j + 1] - start[j] == Length; ++j, index += Length, value += Length) {
        visit(j, ShortColumn<Length>(index, value));
      }
      return j;
    }
  }

  Team& team_;
  std::vector<double> partial_;  // the sums of every part but the first
};

}  // namespace ritzlp
