#pragma once

#include <cstdint>

#include "cholesky/controlled_factor.h"
#include "krylov/krylov.h"
#include "sparse/sweep.h"

namespace ritzlp {

// Solves the Newton system's normal equations, GᵀG = AΘAᵀ + δI, with the controlled factor as preconditioner.
// The columns' equations hold to rounding; the rows' are left with the Krylov residual.
class ControlledSolver final : NormalOperator {
 public:
  // Rows are eliminated in `order`. Columns marked `dense` give the factor only their diagonal.
  ControlledSolver(Context& context, const Matrix& a, const uint8_t* dense, std::vector<int> order);

  const ControlledFactor& factor(const double* inverseTheta, double delta, int eta);

  // `dy` holds a first guess.
  KrylovRun solve(const double* f, const double* g, const KrylovGoal& goal, double* dx, double* dy);

  size_t bytes() const { return sparse_.bytes() + dense_.bytes() + factor_.bytes() + bytesOf(order_); }

  const int rows;
  const int columns;

 private:
  size_t height() const override { return columns + rows; }
  void multiply(const Vector& p, Vector& q) override;
  void expand(const Vector& p, Vector& t) override;
  void contract(const Vector& t, Vector& q) override;
  void preimage(const Vector& r, Vector& t) override;
  const Vector& precondition(const Vector& r) override;

  // Calls visit(part, index in it, column of A) for each column.
  template <class Visit>
  void forEachColumn(Visit visit) const {
    for (const NormalMatrix* part : {&sparse_, &dense_}) {
      for (int k = 0; k < part->a.columns; ++k) visit(*part, k, part->column[k]);
    }
  }

  Context& context_;
  Sweep sweep_{context_.team};
  const std::vector<int> order_;
  NormalMatrix sparse_;
  NormalMatrix dense_;
  ControlledFactor factor_;
  Vector preconditioned_;
  double delta_ = 0;
};

}  // namespace ritzlp
