#pragma once

#include <vector>

#include "core/context.h"

namespace ritzlp {

// Compressed columns. Column j has entries [start[j], start[j + 1]), each row at most once, and in rising order unless
// its maker says otherwise.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<int> start{0};
  std::vector<int> index;
  std::vector<double> value;

  int nonzeros() const { return start[columns]; }
  size_t bytes() const { return bytesOf(start, index, value); }

  // The product of column j with a dense vector.
  double dot(int j, const double* y) const {
    constexpr int kLanes = 4;  // one sum would wait for each addition
    const int end = start[j + 1];
    int p = start[j];
    double sum = 0;
    if (end - p >= 2 * kLanes) {
      double sums[kLanes] = {};
      for (; p + kLanes <= end; p += kLanes) {
        for (int lane = 0; lane < kLanes; ++lane) sums[lane] += value[p + lane] * y[index[p + lane]];
      }
      sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
    for (; p < end; ++p) sum += value[p] * y[index[p]];
    return sum;
  }

  // y += factor · column j.
  void add(int j, double factor, double* y) const {
    for (int p = start[j]; p < start[j + 1]; ++p) y[index[p]] += factor * value[p];
  }

  // Building, column by column.
  void append(int row, double entry) {
    index.push_back(row);
    value.push_back(entry);
  }
  void append(const Matrix& other, int j) {
    for (int p = other.start[j]; p < other.start[j + 1]; ++p) append(other.index[p], other.value[p]);
  }
  void endColumn() { start.push_back(static_cast<int>(index.size())); }
};

// The columns of the result are sorted whether or not those of `a` are.
Matrix transpose(const Matrix& a);

// The listed columns, in the list's order.
Matrix selectColumns(const Matrix& a, const std::vector<int>& columns);

// An undirected graph. The neighbours of v are adjacent[start[v] .. start[v + 1]), in any order, each once, never v.
struct Graph {
  int vertices = 0;
  std::vector<int> start{0};
  std::vector<int> adjacent;

  size_t bytes() const { return bytesOf(start, adjacent); }
};

}  // namespace ritzlp
