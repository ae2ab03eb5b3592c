#include <cmath>

#include "dense/vectors.h"
#include "krylov/krylov.h"

namespace ritzlp {

// Lanczos vectors v, a QR factorization of the tridiagonal matrix by plane rotations, and search directions w = V R⁻¹.
KrylovRun minres(SymmetricOperator& matrix, const KrylovGoal& goal, const Context& context, Vector& r, Vector& x) {
  KrylovRun run;
  const size_t n = r.size();
  x.assign(n, 0);
  Vector v = r;
  Vector older(n);
  Vector next(n);
  Vector w(n);
  Vector olderW(n);
  double phi = std::sqrt(dot(r, r));  // the residual's norm, with a sign
  scale(1 / phi, v);
  double beta = 0;
  double cosine = 1;
  double sine = 0;
  double olderCosine = 1;
  double olderSine = 0;
  for (int k = 0; !(run.converged = allWithin(r, goal.tolerance)) && k < goal.mostIterations; ++k) {
    context.poll();
    matrix.multiply(v, next);
    addScaled(-beta, older, next);
    const double alpha = dot(v, next);
    addScaled(-alpha, v, next);
    const double nextBeta = std::sqrt(dot(next, next));

    // The new column (beta, alpha, nextBeta) meets the last two rotations, then one of its own.
    const double far = olderSine * beta;
    const double near = cosine * olderCosine * beta + sine * alpha;
    const double own = cosine * alpha - sine * olderCosine * beta;
    const double pivot = std::sqrt(own * own + nextBeta * nextBeta);
    if (!(pivot > 0 && std::isfinite(pivot))) break;
    olderCosine = cosine;
    olderSine = sine;
    cosine = own / pivot;
    sine = nextBeta / pivot;
    run.diagonal.push_back(alpha);
    run.offDiagonal.push_back(nextBeta);

    const double step = cosine * phi;
    phi *= -sine;
    const double normalize = nextBeta > 0 ? 1 / nextBeta : 0;
    for (size_t i = 0; i < n; ++i) {
      olderW[i] = (v[i] - near * w[i] - far * olderW[i]) / pivot;
      x[i] += step * olderW[i];
      next[i] *= normalize;
      r[i] = sine * sine * r[i] + phi * cosine * next[i];
    }
    w.swap(olderW);
    older.swap(v);
    v.swap(next);
    beta = nextBeta;
  }
  return run;
}

}  // namespace ritzlp
