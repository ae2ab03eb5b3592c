#pragma once

#include <vector>

#include "basis/elimination.h"
#include "basis/pricer.h"
#include "basis/sparse_vector.h"
#include "basis/triangle.h"
#include "core/context.h"
#include "sparse/matrix.h"

namespace ritzlp {

// The factors L D U of a basis B: m columns of [A I], where column n + i is the unit vector e_i. Results of solves
// with B are indexed by position in the basis, and those of solves with Bᵀ by row. A should be scaled to entries near
// 1: sparse solves drop entries below 1e-14, dense ones drop nothing.
//
// A pivot's place in the order of elimination is its slot. An exchange is a Forrest-Tomlin update that retires the
// slot of the leaving column and adds one: L gains a row, U a column and D the pivot, so both stay triangular.
//
// Everything but `factorize` throws std::logic_error until a factorization has succeeded.
class BasisFactor {
 public:
  BasisFactor(Context& context, Matrix a);
  BasisFactor(const BasisFactor&) = delete;
  BasisFactor& operator=(const BasisFactor&) = delete;

  const Matrix& matrix() const { return a_; }
  const std::vector<int>& basic() const { return basic_; }
  bool factored() const { return factored_; }
  bool isBasic(int column) const { return pricer_.isBasic(column); }

  // Factors m columns in [0, n + m). In `basic()`, dependent ones are replaced with unit columns; returns how many.
  // `basic` may be `basic().data()`. Returns -1, and has no factors, if the work would pass `mostWork`.
  int factorize(const int* basic, double mostWork);

  void solve(SparseVector& v);                              // v ← B⁻¹v
  void solveTransposed(SparseVector& v);                    // v ← B⁻ᵀv
  void solveColumn(int column, SparseVector& result);       // result ← B⁻¹a_column, remembered for `exchange`
  void solveRow(int position, SparseVector& result);        // result ← B⁻ᵀe_position, remembered for `exchange`
  void price(const SparseVector& v, SparseVector& result);  // result ← [A I]ᵀv on the nonbasic columns

  // x ← B⁻¹x and x ← B⁻ᵀx for a dense x that has each row, and each position, at its slot. That spares a Krylov method
  // four permutations an iteration. The other slots must be zero, and are left with meaningless values.
  void solveInSlots(double* x) { runDense(forward_, x); }
  void solveTransposedInSlots(double* x) { runDense(backward_, x); }
  int slots() const { return lower_.size(); }
  const std::vector<int>& slotOfRow() const { return pivots_.slotOfRow; }
  const std::vector<int>& slotOfPosition() const { return pivots_.slotOfPosition; }

  // Puts the column of the last solveColumn at the position of the last solveRow. Returns false, with nothing changed,
  // if the two disagree on the pivot or the column is basic.
  bool exchange();

  // Whether the updates have made solves so slow or inexact that factoring afresh pays.
  bool stale() const;
  int updates() const { return lower_.size() - a_.rows; }
  double nonzeros() const { return static_cast<double>(lower_.nonzeros() + upper_.nonzeros() + a_.rows); }
  double work() const { return work_; }
  size_t bytes() const;

 private:
  // One of the four kinds of sparse solve, with the running density of its results.
  struct Route {
    const Triangle& first;
    const Triangle& second;
    const std::vector<int>& labels;
    double density = 0;
  };

  void requireFactors() const;
  void resizeWork();
  void load(SparseVector& v, const std::vector<int>& slotOf);
  void put(int slot, double value);
  void listNonzeros();
  void run(Route& route, Packed* halfway, SparseVector& result);
  void runDense(const Route& route, double* x);
  void account(int64_t work);
  double pivotFromHalves();

  Context& context_;
  const Matrix a_;
  std::vector<int> basic_;
  Elimination elimination_;
  Pivots& pivots_ = elimination_.pivots;
  Triangle lower_;
  Triangle upper_;               // transposed
  std::vector<double> inverse_;  // of D; zero in a retired slot
  Pricer pricer_;
  SlotVector v_;

  Route forward_{lower_, upper_, pivots_.position};
  Route backward_{upper_, lower_, pivots_.row};
  Route column_ = forward_;
  Route row_ = backward_;

  int entering_ = -1;
  int leaving_ = -1;
  Packed spike_;           // D⁻¹L⁻¹a_entering
  Packed eta_;             // D⁻¹U⁻ᵀe_leaving
  Packed enteringColumn_;  // B⁻¹a_entering

  bool factored_ = false;
  bool inexact_ = false;
  double threshold_;
  double freshNonzeros_ = 0;
  double work_ = 0;
  double updateWork_ = 0;  // the share of the solves since the factorization that is due to updates
  double nextPoll_ = 0;
};

}  // namespace ritzlp
