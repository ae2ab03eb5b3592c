#include "cholesky/newton_matrix.h"

#include "cholesky/elimination_tree.h"

namespace ritzlp {

NewtonMatrix::NewtonMatrix(const NewtonPattern& pattern, const std::vector<int>& position)
    : normal(pattern.a, pattern.eliminated, position),
      border(selectColumns(pattern.border, inversePermutation(position))),
      diagonal(position.size()),
      kept(position.size(), -1) {
  for (int& i : border.index) i = position[i];
  border = transpose(border);
  for (int v = pattern.a.rows; v < pattern.vertices(); ++v) kept[position[v]] = pattern.kept[v - pattern.a.rows];
}

void NewtonMatrix::setScaling(const double* inverseTheta, double delta) {
  normal.setScaling(inverseTheta);
  for (size_t k = 0; k < kept.size(); ++k) diagonal[k] = kept[k] < 0 ? delta : -inverseTheta[kept[k]];
}

void NewtonMatrix::subtractBorder(const std::vector<double>& x, std::vector<double>& y, Sweep& sweep) const {
  for (int k = 0; k < border.columns; ++k) y[k] -= diagonal[k] * x[k];
  if (border.nonzeros() == 0) return;
  sweep.gather(border, [from = x.data(), to = y.data()](int k, const auto& column) { to[k] -= column.dot(from); });
}

}  // namespace ritzlp
