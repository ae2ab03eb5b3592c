#pragma once

#include <atomic>
#include <vector>

#include "cholesky/newton_matrix.h"
#include "cholesky/solve_plan.h"
#include "dense/aligned_array.h"
#include "dense/tiles.h"

namespace ritzlp {

// L S Lᵀ, with S = +1 at rows and −1 at kept columns, in the precision T. There is no pivoting: a pivot that is lost
// to cancellation, as a dependent row's is, gives way to a large one, which leaves that unknown near zero.
template <class T>
class SupernodalFactor {
 public:
  SupernodalFactor(Context& context, const Supernodes& supernodes, const Plan& plan, const SolvePlan& solvePlan,
                   const Tiles<T>& tiles);

  // Raises each diagonal entry by `perturbation` units of rounding first. Returns the number of pivots replaced.
  int factor(const NewtonMatrix& matrix, double perturbation);

  // x ← (L S Lᵀ)⁻¹ b
  void solve(const double* b, double* x);

  size_t bytes() const {
    size_t total = values_.bytes() + bytesOf(offset_, inverse_, work_, done_);
    for (const Scratch& scratch : scratch_) total += bytesOf(scratch.local, scratch.offset, scratch.place);
    return total;
  }

 private:
  struct Scratch {
    std::vector<int> local;        // the target panel's row for each of the matrix's
    std::vector<unsigned> offset;  // and where that row starts
    std::vector<int> place;
  };

  Panel<T> panel(int p) const { return {values_.data() + offset_[p], plan_.panels[p].width, plan_.panels[p].height}; }
  const int* rows(int p) const { return &supernodes_.rows[plan_.panels[p].rows]; }
  int factorPanel(int p, const NewtonMatrix& matrix, Scratch& scratch);
  void await(int p) const;
  T sign(int p) const { return plan_.panels[p].negative ? -1 : 1; }
  const T* inverse(int p) const { return &inverse_[plan_.panels[p].first]; }
  int sharesOf(const Panel<T>& below) const;
  void prefetchBefore(int p) const;
  void forwardTop(int p);
  void backwardTop(int p);

  Context& context_;
  const Supernodes& supernodes_;
  const Plan& plan_;
  const SolvePlan& solvePlan_;
  const Tiles<T> tiles_;
  const std::vector<size_t> offset_;
  AlignedArray<T> values_;
  std::vector<T> inverse_;
  std::vector<T> work_;
  std::vector<std::atomic<bool>> done_;
  std::vector<Scratch> scratch_;  // of each thread
  T perturbation_ = 0;
};

}  // namespace ritzlp
