#pragma once

#include <memory>

#include "basis/basis_factor.h"
#include "krylov/krylov.h"
#include "sparse/sweep.h"

namespace ritzlp {

// Solves the Newton system with a basis B of [A I] as preconditioner; the unit columns carry δ as their θ. With
// W = Θ_B^-½ B⁻¹ N Θ_N^½, conjugate gradients solve I + WWᵀ, and MINRES solves the doubly split
//
//     S [ I    W ] S,   S = diag(basicScale · I, nonbasicScale · I).
//       [ Wᵀ  −I ]
//
// Plain CG works without the columns of W that have all but vanished, which are those of converged variables. Its
// answer is then tested with all of them.
//
// What the Krylov method leaves is moved into dx, as `shift`. The goal's tolerance bounds Θ^-½ shift, and so what the
// unit columns leave in the rows' equations: √δ times as much.
class SplittingSolver final : NormalOperator {
 public:
  SplittingSolver(Context& context, std::shared_ptr<BasisFactor> basis, double basicScale, double nonbasicScale);

  // Takes the basis as it stands, which must then stay so until the next call.
  void setScaling(const double* inverseTheta, double delta);

  // `dy` holds a first guess.
  KrylovRun solve(const double* f, const double* g, const KrylovGoal& goal, double* dx, double* dy, double* shift);

  size_t bytes() const {
    return n_.bytes() + live_.bytes() + bytesOf(theta_, basic_, slotOf_, nonbasic_, basicWeight_, work_, sum_);
  }

  const int rows;
  const int columns;

 private:
  class DoubleSplit;

  size_t height() const override { return slots_ + nonbasic_.size(); }
  void multiply(const Vector& p, Vector& q) override;
  void expand(const Vector& p, Vector& t) override;
  void contract(const Vector& t, Vector& q) override;
  void preimage(const Vector& r, Vector& t) override;
  const Vector& precondition(const Vector& r) override { return r; }

  void toRows(const double* u);                  // work_ ← B⁻ᵀ Θ_B^-½ u
  void addFromRows(const double* u, double* q);  // q ← u + Θ_B^-½ B⁻¹ sum_
  void basicResidual(const double* g, const Vector& x);
  void selectLive();
  KrylovRun runLive(const KrylovGoal& goal, Vector& r, Vector& u);
  KrylovRun runMinres(const KrylovGoal& goal, const Vector& r, Vector& u, Vector& v);

  Context& context_;
  Sweep sweep_{context_.team};
  const std::shared_ptr<BasisFactor> basis_;
  const double basicScale_;
  const double nonbasicScale_;
  int slots_ = 0;  // of the basis factor, in whose order all vectors of length m are kept
  Vector theta_;   // of [A I]
  std::vector<int> basic_;
  std::vector<int> slotOf_;  // each basic column
  std::vector<int> nonbasic_;
  Vector basicWeight_;  // Θ_B^-½
  Matrix n_;            // N Θ_N^½, with its rows in their slots and so unsorted
  Matrix live_;         // its columns that have not vanished
  bool liveSelected_ = false;
  const Matrix* multiplied_ = &n_;
  Vector work_;
  Vector sum_;
};

}  // namespace ritzlp
