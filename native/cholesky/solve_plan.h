#pragma once

#include <vector>

#include "cholesky/plan.h"

namespace ritzlp {

// How the triangular solves are shared among threads. Groups of whole subtrees run side by side; going forward, each
// sums its terms of the rows above it in a copy of its own. Nothing here depends on the number of threads.
struct SolvePlan {
  SolvePlan(const Supernodes& supernodes, const Plan& plan);

  int groups() const { return static_cast<int>(groupStart.size()) - 1; }
  // The work vector has an entry for each column, then each group's copy of `topColumns`.
  size_t workSize() const { return columns + groups() * topColumns.size(); }
  size_t bytes() const { return bytesOf(groupStart, grouped, top, topColumns, forwardRows); }

  size_t columns;
  std::vector<int> groupStart{0};  // into `grouped`
  std::vector<int> grouped;        // panels
  std::vector<int> top;            // the other panels
  std::vector<int> topColumns;     // empty without groups
  std::vector<int> forwardRows;    // Supernodes::rows as places in the work vector, if there are groups
};

}  // namespace ritzlp
