#include <cmath>

#include "dense/vectors.h"
#include "krylov/krylov.h"

namespace ritzlp {

KrylovRun conjugateGradients(NormalOperator& matrix, const KrylovGoal& goal, const Context& context, Vector& r,
                             Vector& x) {
  KrylovRun run;
  const size_t m = r.size();
  x.assign(m, 0);
  Vector p(m);
  Vector q(m);
  Vector image(goal.method == Krylov::kCg ? 0 : matrix.height());
  Vector longResidual(goal.method == Krylov::kCgnr ? matrix.height() : 0);
  if (goal.method == Krylov::kCgnr) matrix.preimage(r, longResidual);
  double rz = 0;
  double alpha = 1;
  for (int k = 0; !(run.converged = allWithin(r, goal.tolerance)) && k < goal.mostIterations; ++k) {
    context.poll();
    const Vector& z = matrix.precondition(r);
    const double previous = rz;
    rz = dot(r, z);
    const double beta = k == 0 ? 0 : rz / previous;
    scaleAndAdd(z, beta, p);
    if (goal.method == Krylov::kCg) {
      matrix.multiply(p, q);
    } else {
      matrix.expand(p, image);
    }
    const double step = rz / (goal.method == Krylov::kCg ? dot(p, q) : dot(image, image));
    if (!(step > 0 && std::isfinite(step))) break;
    if (k > 0) run.offDiagonal.back() = std::sqrt(beta) / alpha;
    run.diagonal.push_back(1 / step + beta / alpha);
    run.offDiagonal.push_back(0);
    alpha = step;
    addScaled(alpha, p, x);
    if (goal.method == Krylov::kCgnr) {
      addScaled(-alpha, image, longResidual);
      matrix.contract(longResidual, r);
    } else {
      if (goal.method == Krylov::kCgne) matrix.contract(image, q);
      addScaled(-alpha, q, r);
    }
  }
  return run;
}

}  // namespace ritzlp
