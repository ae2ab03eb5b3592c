#pragma once

#include <vector>

#include "basis/markowitz.h"
#include "basis/pivots.h"
#include "sparse/matrix.h"

namespace ritzlp {

// Factors m columns of [A I]: unit columns first, then column and row singletons, which cause no fill, then the
// nucleus. It keeps its work space from one basis to the next.
class Elimination {
 public:
  explicit Elimination(Context& context) : pivots(context), columns_(context), rows_(context), nucleus_(context) {}

  // Overwrites the dependent columns in `basic` with unit columns, and returns how many, or -1 at `mostWork`.
  int run(const Matrix& a, std::vector<int>& basic, double threshold, double mostWork);

  size_t bytes() const {
    return pivots.bytes() + columns_.bytes() + rows_.bytes() + nucleus_.bytes() + bytesOf(count_, queue_);
  }

  Pivots pivots;

 private:
  void load(const Matrix& a, const std::vector<int>& basic);
  void takeColumnSingletons(const Matrix& a, const std::vector<int>& basic);
  void takeRowSingletons();
  int repair(const Matrix& a, std::vector<int>& basic);

  Lines<true> columns_;
  Lines<true> rows_;
  Markowitz nucleus_;
  std::vector<int> count_;
  std::vector<int> queue_;
  std::vector<bool> loaded_;
};

}  // namespace ritzlp
