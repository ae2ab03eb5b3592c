#include "dense/vectors.h"

#include <algorithm>
#include <cmath>

#include "dense/vectorized.h"

namespace ritzlp {

// Separate partial sums let the compiler use vector registers without reordering any addition.
RITZLP_VECTORIZED double dot(const std::vector<double>& x, const std::vector<double>& y) {
  constexpr size_t kLanes = 16;
  double sums[kLanes] = {};
  size_t k = 0;
  for (; k + kLanes <= x.size(); k += kLanes) {
    RITZLP_KEEP_LOOP for (size_t lane = 0; lane < kLanes; ++lane) sums[lane] += x[k + lane] * y[k + lane];
  }
  double sum = 0;
  for (; k < x.size(); ++k) sum += x[k] * y[k];
  for (const double part : sums) sum += part;
  return sum;
}

RITZLP_VECTORIZED void addScaled(double factor, const std::vector<double>& x, std::vector<double>& y) {
  for (size_t k = 0; k < x.size(); ++k) y[k] += factor * x[k];
}

RITZLP_VECTORIZED void scaleAndAdd(const std::vector<double>& x, double factor, std::vector<double>& y) {
  for (size_t k = 0; k < x.size(); ++k) y[k] = x[k] + factor * y[k];
}

void scale(double factor, std::vector<double>& x) {
  for (double& entry : x) entry *= factor;
}

RITZLP_VECTORIZED void multiplyEntries(size_t size, const double* x, const double* y, double* z) {
  for (size_t k = 0; k < size; ++k) z[k] = x[k] * y[k];
}

RITZLP_VECTORIZED void addEntryProducts(size_t size, const double* u, const double* x, const double* y, double* z) {
  for (size_t k = 0; k < size; ++k) z[k] = u[k] + x[k] * y[k];
}

bool allWithin(const std::vector<double>& x, double tolerance) {
  return std::all_of(x.begin(), x.end(), [&](double entry) { return std::abs(entry) <= tolerance; });
}

}  // namespace ritzlp
