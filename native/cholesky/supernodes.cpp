#include "cholesky/supernodes.h"

#include <algorithm>
#include <numeric>

#include "cholesky/elimination_tree.h"
#include "core/sort_by_key.h"

namespace ritzlp {
namespace {

// Costs for one factorization and its solves, in flops of the dense product.
constexpr double kScatterCost = 12;       // for each square of a row count that is scattered
constexpr double kStoredEntryCost = 400;  // an entry read by each solve
constexpr double kRowCost = 600;          // a row gathered by each solve
constexpr double kSupernodeCost = 5000;

bool mergePays(double childWidth, double childBelow, double parentHeight) {
  const double zeros = childWidth * (parentHeight - childBelow);
  return zeros * (parentHeight + childBelow + kStoredEntryCost) <
         childBelow * (kScatterCost * childBelow + kRowCost) + kSupernodeCost;
}

// For each node, the highest node of its supernode.
std::vector<int> amalgamate(const EliminationTree& tree) {
  const int n = static_cast<int>(tree.parent.size());
  std::vector<int> top(n);
  std::iota(top.begin(), top.end(), 0);
  // Children in the order of their parents, the longest column first.
  const std::vector<int> longestFirst = sortByKey(top, n, [&](int k) { return n - tree.count[k]; });
  const std::vector<int> children = sortByKey(longestFirst, n + 1, [&](int k) { return tree.parent[k] + 1; });
  std::vector<int> width(n, 1);
  for (const int child : children) {
    const int parent = tree.parent[child];
    if (parent >= 0 && mergePays(width[child], tree.count[child] - 1, width[parent] + tree.count[parent] - 1)) {
      width[parent] += width[child];
      top[child] = parent;
    }
  }
  for (int k = n - 1; k >= 0; --k) top[k] = top[top[k]];
  return top;
}

}  // namespace

Supernodes::Supernodes(const Graph& graph, const std::vector<int>& order, int firstNegative, const Context& context) {
  const EliminationTree tree(graph, order, context);
  const std::vector<int> top = amalgamate(tree);
  const int n = graph.vertices;

  // Numbered by their top nodes, the supernodes are in postorder too.
  std::vector<int> supernode(n);
  int count = 0;
  for (int k = 0; k < n; ++k) {
    if (top[k] == k) supernode[k] = count++;
  }
  first.assign(count + 1, 0);
  parent.resize(count);
  for (int k = 0; k < n; ++k) {
    ++first[supernode[top[k]] + 1];
    if (top[k] == k) parent[supernode[k]] = tree.parent[k] < 0 ? -1 : supernode[top[tree.parent[k]]];
  }
  rowStart.assign(count + 1, 0);
  for (int k = 0; k < n; ++k) {
    if (top[k] == k) rowStart[supernode[k] + 1] = first[supernode[k] + 1] + tree.count[k] - 1;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::partial_sum(rowStart.begin(), rowStart.end(), rowStart.begin());

  vertex.resize(n);
  std::vector<int> next = first;
  for (const bool negative : {true, false}) {
    for (int k = 0; k < n; ++k) {
      if ((tree.vertex[k] >= firstNegative) == negative) vertex[next[supernode[top[k]]]++] = tree.vertex[k];
    }
  }
  position = inversePermutation(vertex);
  findRows(graph, context);
}

// Row i lies in the supernodes on the paths from its entries up to its own; taking rows in order leaves them sorted.
void Supernodes::findRows(const Graph& graph, const Context& context) {
  context.require(static_cast<double>(rowStart.back() * sizeof(int)));
  rows.resize(rowStart.back());
  std::vector<int> owner(graph.vertices);
  for (int s = 0; s < size(); ++s) std::fill(owner.begin() + first[s], owner.begin() + first[s + 1], s);
  std::vector<size_t> next = rowStart;
  std::vector<int> seen(size(), -1);
  for (int i = 0; i < graph.vertices; ++i) {
    if (i % 256 == 0) context.poll();
    rows[next[owner[i]]++] = i;
    for (int p = graph.start[vertex[i]]; p < graph.start[vertex[i] + 1]; ++p) {
      for (int s = owner[position[graph.adjacent[p]]]; s < owner[i] && seen[s] != i; s = parent[s]) {
        seen[s] = i;
        rows[next[s]++] = i;
      }
    }
  }
}

}  // namespace ritzlp
