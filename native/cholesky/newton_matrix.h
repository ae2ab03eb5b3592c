#pragma once

#include <vector>

#include "cholesky/newton_pattern.h"
#include "cholesky/normal_matrix.h"
#include "sparse/sweep.h"

namespace ritzlp {

// The factored matrix of a NewtonPattern, with its vertices renumbered.
struct NewtonMatrix {
  NewtonMatrix(const NewtonPattern& pattern, const std::vector<int>& position);

  void setScaling(const double* inverseTheta, double delta);

  // Calls add(row, value) for the terms of a column on and below the diagonal; a row may come several times.
  template <class Add>
  void lowerColumn(int k, Add add) const {
    add(k, diagonal[k]);
    for (int p = border.start[k + 1] - 1; p >= border.start[k] && border.index[p] > k; --p) {
      add(border.index[p], border.value[p]);
    }
    normal.lowerColumn(k, add);
  }

  // y −= (the part that does not come from eliminated columns) · x
  void subtractBorder(const std::vector<double>& x, std::vector<double>& y, Sweep& sweep) const;

  size_t bytes() const { return normal.bytes() + border.bytes() + bytesOf(diagonal, kept); }

  NormalMatrix normal;
  Matrix border;
  std::vector<double> diagonal;  // δ for a row, −Θ⁻¹ for a kept column
  std::vector<int> kept;         // the pattern's column at each vertex, or -1 at a row
};

}  // namespace ritzlp
