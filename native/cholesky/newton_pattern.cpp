#include "cholesky/newton_pattern.h"

#include <limits>
#include <utility>

namespace ritzlp {

NewtonPattern::NewtonPattern(Context& context, Matrix matrix, const Matrix& hessian, const uint8_t* keep)
    : context(context), a(std::move(matrix)) {
  std::vector<bool> coupled(a.columns);
  for (int j = 0; j < a.columns; ++j) {
    for (int p = hessian.start[j]; p < hessian.start[j + 1]; ++p) {
      if (hessian.index[p] > j) coupled[j] = coupled[hessian.index[p]] = true;
    }
    (keep[j] != 0 || coupled[j] ? kept : eliminated).push_back(j);
  }
  buildBorder(hessian);
  buildGraph();
}

void NewtonPattern::buildBorder(const Matrix& hessian) {
  std::vector<int> vertexOf(a.columns);
  for (int v = a.rows; v < vertices(); ++v) vertexOf[kept[v - a.rows]] = v;
  Matrix half;
  half.rows = half.columns = vertices();
  half.start.assign(a.rows + 1, 0);
  for (const int j : kept) {
    half.append(a, j);
    for (int p = hessian.start[j]; p < hessian.start[j + 1]; ++p) {
      if (hessian.index[p] > j) half.append(vertexOf[hessian.index[p]], -hessian.value[p]);
    }
    half.endColumn();
  }
  const Matrix other = transpose(half);
  Matrix both;
  both.rows = both.columns = vertices();
  for (int v = 0; v < vertices(); ++v) {
    both.append(half, v);
    both.append(other, v);
    both.endColumn();
  }
  border = transpose(both);
}

void NewtonPattern::buildGraph() {
  const Matrix byRow = transpose(selectColumns(a, eliminated));
  std::vector<int> seen(a.rows, -1);
  std::vector<int> found(a.rows);
  std::vector<int>& adjacent = graph.adjacent;
  graph.vertices = vertices();
  size_t checked = 0;
  for (int v = 0; v < vertices(); ++v) {
    if (v < a.rows) {
      seen[v] = v;
      int count = 0;
      for (int q = byRow.start[v]; q < byRow.start[v + 1]; ++q) {
        const int j = eliminated[byRow.index[q]];
        for (int p = a.start[j]; p < a.start[j + 1]; ++p) {
          found[count] = a.index[p];
          count += seen[a.index[p]] != v ? 1 : 0;
          seen[a.index[p]] = v;
        }
      }
      adjacent.insert(adjacent.end(), found.begin(), found.begin() + count);
    }
    adjacent.insert(adjacent.end(), border.index.begin() + border.start[v], border.index.begin() + border.start[v + 1]);
    if (adjacent.size() > checked + 10000) {
      checked = adjacent.size();
      context.poll();
      context.require(3.0 * sizeof(int) * static_cast<double>(checked));  // the orderings work on copies
      if (checked > std::numeric_limits<int>::max() / 4) throw Stopped("memory-limit");
    }
    graph.start.push_back(static_cast<int>(adjacent.size()));
  }
  adjacent.shrink_to_fit();
}

}  // namespace ritzlp
