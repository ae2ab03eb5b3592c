#pragma once

#include <vector>

#include "core/context.h"

namespace ritzlp {

using Vector = std::vector<double>;

// A positive definite matrix GᵀG, with a preconditioner.
class NormalOperator {
 public:
  virtual ~NormalOperator() = default;

  virtual size_t height() const = 0;                        // of G
  virtual void multiply(const Vector& p, Vector& q) = 0;    // q ← GᵀG p
  virtual void expand(const Vector& p, Vector& t) = 0;      // t ← G p
  virtual void contract(const Vector& t, Vector& q) = 0;    // q ← Gᵀt
  virtual void preimage(const Vector& r, Vector& t) = 0;    // some t with Gᵀt = r
  virtual const Vector& precondition(const Vector& r) = 0;  // M⁻¹r, valid until the next call
};

class SymmetricOperator {
 public:
  virtual ~SymmetricOperator() = default;
  virtual void multiply(const Vector& p, Vector& q) = 0;
};

enum class Krylov { kCg, kCgne, kCgnr, kMinres };

// A solve ends once no entry of its residual exceeds the tolerance.
struct KrylovGoal {
  Krylov method;
  double tolerance;
  int mostIterations;
};

// The Lanczos tridiagonal matrix of the preconditioned operator, with a row for each iteration.
struct KrylovRun {
  bool converged = false;
  Vector diagonal;
  Vector offDiagonal;  // entry k joins rows k and k + 1; the last is not part of the matrix
};

// Solves GᵀG x = r from x = 0, and leaves the residual in r. CG takes its step length from pᵀGᵀGp and CGNE from ‖Gp‖²;
// CGNR also carries the residual of min ‖g − Gx‖, in the longer dimension.
KrylovRun conjugateGradients(NormalOperator& matrix, const KrylovGoal& goal, const Context& context, Vector& r,
                             Vector& x);

// The same for a symmetric matrix that may be indefinite.
KrylovRun minres(SymmetricOperator& matrix, const KrylovGoal& goal, const Context& context, Vector& r, Vector& x);

}  // namespace ritzlp
