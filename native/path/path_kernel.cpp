#include "path/path_kernel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ritzlp {
namespace {

constexpr int kLeastShare = 4000;  // columns that outweigh waking a thread
constexpr int kBlock = 256;        // columns that stay in the first cache from one loop to the next
constexpr double kNoise = 4 * std::numeric_limits<double>::epsilon();

struct Sum {
  double value = 0;
  void add(const Sum& other) { value += other.value; }
};

double between(double from, double to, double share) { return (1 - share) * from + share * to; }

void raise(double& largest, double value) { largest = std::max(largest, std::abs(value)); }

}  // namespace

void PathKernel::Measures::add(const Measures& other) {
  linear += other.linear;
  quadratic += other.quadratic;
  dual += other.dual;
  products += other.products;
  squaresX += other.squaresX;
  squaresZ += other.squaresZ;
  raise(boundError, other.boundError);
  raise(columnError, other.columnError);
  raise(largestX, other.largestX);
  raise(largestCurve, other.largestCurve);
}

void PathKernel::Falls::add(const Falls& other) {
  if (other.s.rate > s.rate) s = other.s;
  if (other.z.rate > z.rate) z = other.z;
}

void PathKernel::Rates::add(const Rates& other) {
  for (int w = 0; w < kShares; ++w) {
    s[w] = std::max(s[w], other.s[w]);
    z[w] = std::max(z[w], other.z[w]);
  }
}

PathKernel::PathKernel(Context& context, Problem problem)
    : rows(problem.a.rows),
      columns(problem.a.columns),
      bounds(problem.lowerBounds + problem.upperBounds),
      context_(context),
      problem_(std::move(problem)) {}

size_t PathKernel::bytes() const {
  return problem_.a.bytes() + problem_.hessian.bytes() + bytesOf(problem_.b, problem_.c, problem_.bound) +
         sweep_.bytes();
}

// Adds up visit(first, end) over blocks of columns, in an order that only the number of threads changes.
template <class Total, class Visit>
Total PathKernel::sumBlocks(Visit visit) {
  const int parts = std::clamp(columns / kLeastShare, 1, context_.team.size());
  const auto boundary = [&](int part) { return static_cast<int>(static_cast<int64_t>(columns) * part / parts); };
  std::vector<Total> totals(parts);
  context_.team.forEach(parts, [&](int part) {
    Total total;
    for (int first = boundary(part), end = boundary(part + 1); first < end; first += kBlock) {
      total.add(visit(first, std::min(first + kBlock, end)));
    }
    totals[part] = total;
  });
  for (int part = 1; part < parts; ++part) totals[0].add(totals[part]);
  return totals[0];
}

template <class Visit>
void PathKernel::forBlocks(Visit visit) {
  sumBlocks<Sum>([&](int first, int end) {
    visit(first, end);
    return Sum{};
  });
}

// Calls visit(bound, column, sign) for the bounds of these columns.
template <class Visit>
void PathKernel::forBounds(int first, int end, Visit visit) const {
  const int lower = problem_.lowerBounds;
  for (int j = first, stop = std::min(end, lower); j < stop; ++j) visit(j, j, 1.0);
  for (int j = first, stop = std::min(end, problem_.upperBounds); j < stop; ++j) visit(lower + j, j, -1.0);
}

PathKernel::Measures PathKernel::evaluate(const Point& point) {
  const Point p = point;
  const double* c = problem_.c.data();
  const double* bound = problem_.bound.data();
  const Matrix& hessian = problem_.hessian;
  std::copy(problem_.b.begin(), problem_.b.end(), p.rowResidual);
  sweep_.scatter(problem_.a, p.rowResidual, [p, c](int j, const auto& column, double* sums) {
    p.columnResidual[j] = c[j] - column.dot(p.y);
    column.add(-p.x[j], sums);
  });
  auto total = sumBlocks<Measures>([&, p](int first, int end) {
    Measures m;
    for (int j = first; j < end && hessian.nonzeros() > 0; ++j) {
      const double curve = hessian.dot(j, p.x);
      p.columnResidual[j] += curve;
      m.quadratic += curve * p.x[j] / 2;
      raise(m.largestCurve, curve);
    }
    forBounds(first, end, [&m, p, bound](int k, int j, double sign) {
      const double difference = sign * (p.x[j] - bound[k]) - p.s[k];
      // Next to a far bound the difference is all rounding error, which the step must not chase.
      const double residual = std::abs(difference) > kNoise * p.s[k] ? difference : 0;
      p.boundResidual[k] = residual;
      p.columnResidual[j] -= sign * p.z[k];
      raise(m.boundError, residual);
      m.dual += sign * p.z[k] * bound[k];
      m.products += p.s[k] * p.z[k];
      m.squaresZ += p.z[k] * p.z[k];
    });
    for (int j = first; j < end; ++j) {
      m.linear += c[j] * p.x[j];
      m.squaresX += p.x[j] * p.x[j];
      raise(m.largestX, p.x[j]);
      raise(m.columnError, p.columnResidual[j]);
    }
    return m;
  });
  for (int i = 0; i < rows; ++i) {
    total.dual += problem_.b[i] * p.y[i];
    total.squaresY += p.y[i] * p.y[i];
    raise(total.rowError, p.rowResidual[i]);
  }
  return total;
}

void PathKernel::weigh(const Point& point, const double* curvature, Weights weights, double* inverseTheta) {
  forBlocks([this, p = point, curvature, weights, inverseTheta](int first, int end) {
    double nearest[kBlock];
    for (int j = first; j < end; ++j) {
      inverseTheta[j] = curvature[j] + weights.rho;
      nearest[j - first] = std::numeric_limits<double>::infinity();
    }
    forBounds(first, end, [&](int k, int j, double /*sign*/) {
      inverseTheta[j] += p.z[k] / p.s[k];
      nearest[j - first] = std::min(nearest[j - first], p.s[k] + p.boundResidual[k]);
    });
    for (int j = first; j < end; ++j) {
      const double reach = weights.reach * (std::abs(p.x[j]) + weights.scale);
      if (!(nearest[j - first] < reach)) inverseTheta[j] = std::max(inverseTheta[j], weights.mu / (reach * reach));
    }
  });
}

// target[k] ← next(k), and f follows.
template <class Aim>
void PathKernel::aim(const Point& point, double* target, double* f, Aim next) {
  forBlocks([this, p = point, target, f, next](int first, int end) {
    for (int j = first; j < end; ++j) f[j] = p.columnResidual[j];
    forBounds(first, end, [target, next](int k, int /*j*/, double /*sign*/) { target[k] = next(k); });
    forBounds(first, end, [p, target, f](int k, int j, double sign) {
      f[j] -= sign * (target[k] - p.z[k] * p.boundResidual[k]) / p.s[k];
    });
  });
}

void PathKernel::aimAtZero(const Point& point, double* target, double* f) {
  aim(point, target, f, [s = point.s, z = point.z](int k) { return -s[k] * z[k]; });
}

void PathKernel::aimAtCentre(const Point& point, const Direction& direction, double mu, double* target, double* f) {
  aim(point, target, f, [d = direction, mu, target](int k) { return target[k] + (mu - d.ds[k] * d.dz[k]); });
}

void PathKernel::aimAtRange(const Point& point, const Direction& direction, Steps steps, double low, double high,
                            double* target, double* f) {
  aim(point, target, f, [p = point, d = direction, steps, low, high](int k) {
    const double product = (p.s[k] + steps.primal * d.ds[k]) * (p.z[k] + steps.dual * d.dz[k]);
    return p.z[k] * d.ds[k] + p.s[k] * d.dz[k] + std::max(std::min(std::max(product, low), high) - product, -high);
  });
}

PathKernel::Falls PathKernel::expand(const Point& point, const Direction& direction, const double* target,
                                     const double* shift) {
  return sumBlocks<Falls>([this, p = point, d = direction, target, shift](int first, int end) {
    forBounds(first, end, [p, d](int k, int j, double sign) { d.ds[k] = sign * d.dx[j] + p.boundResidual[k]; });
    forBounds(first, end, [p, d, target, shift](int k, int j, double sign) {
      d.dz[k] = (target[k] - p.z[k] * (shift == nullptr ? d.ds[k] : d.ds[k] - sign * shift[j])) / p.s[k];
    });
    return fallsOf(p, d, first, end);
  });
}

PathKernel::Falls PathKernel::fallsOf(const Point& point, const Direction& direction, int first, int end) const {
  Falls falls;
  forBounds(first, end, [&falls, p = point, d = direction](int k, int /*j*/, double /*sign*/) {
    falls.s.note(p.s[k], d.ds[k], k);
    falls.z.note(p.z[k], d.dz[k], k);
  });
  return falls;
}

PathKernel::Rates PathKernel::ratesBetween(const Point& point, const Direction& from, const Direction& to,
                                           const double* shares) {
  return sumBlocks<Rates>([this, p = point, from, to, shares](int first, int end) {
    Rates rates;
    const auto note = [shares](std::array<double, kShares>& fastest, double value, double before, double after) {
      const double inverse = -1 / value;
      for (int w = 0; w < kShares; ++w) fastest[w] = std::max(fastest[w], between(before, after, shares[w]) * inverse);
    };
    forBounds(first, end, [&](int k, int /*j*/, double /*sign*/) {
      note(rates.s, p.s[k], from.ds[k], to.ds[k]);
      note(rates.z, p.z[k], from.dz[k], to.dz[k]);
    });
    return rates;
  });
}

PathKernel::Falls PathKernel::blend(const Point& point, const Direction& from, const Direction& to, Steps shares) {
  for (int i = 0; i < rows; ++i) to.dy[i] = between(from.dy[i], to.dy[i], shares.dual);
  return sumBlocks<Falls>([this, p = point, from, to, shares](int first, int end) {
    for (int j = first; j < end; ++j) to.dx[j] = between(from.dx[j], to.dx[j], shares.primal);
    forBounds(first, end, [from, to, shares](int k, int /*j*/, double /*sign*/) {
      to.ds[k] = between(from.ds[k], to.ds[k], shares.primal);
      to.dz[k] = between(from.dz[k], to.dz[k], shares.dual);
    });
    return fallsOf(p, to, first, end);
  });
}

double PathKernel::products(const Point& point, const Direction& direction, Steps steps) {
  const auto block = [this, p = point, d = direction, steps](int first, int end) {
    Sum sum;
    forBounds(first, end, [&](int k, int /*j*/, double /*sign*/) {
      sum.value += (p.s[k] + steps.primal * d.ds[k]) * (p.z[k] + steps.dual * d.dz[k]);
    });
    return sum;
  };
  return sumBlocks<Sum>(block).value;
}

void PathKernel::move(const Point& point, const Direction& direction, Steps steps) {
  forBlocks([this, p = point, d = direction, steps](int first, int end) {
    for (int j = first; j < end; ++j) p.x[j] += steps.primal * d.dx[j];
    forBounds(first, end, [p, d, steps](int k, int /*j*/, double /*sign*/) {
      p.s[k] += steps.primal * d.ds[k];
      p.z[k] += steps.dual * d.dz[k];
    });
  });
  for (int i = 0; i < rows; ++i) point.y[i] += steps.dual * direction.dy[i];
}

}  // namespace ritzlp
