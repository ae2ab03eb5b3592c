#include "cholesky/direct_solver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "dense/vectors.h"

namespace ritzlp {
namespace {

// Refinement ends after this many steps in a row that each leave this much of the residual.
constexpr int kPatience = 3;
constexpr double kSlowProgress = 0.9;

}  // namespace

DirectSolver::DirectSolver(const NewtonPattern& pattern, const std::vector<int>& order, InstructionSet tiles)
    : rows(pattern.a.rows),
      columns(pattern.a.columns),
      context_(pattern.context),
      tiles_(std::move(tiles)),
      supernodes_(pattern.graph, order, rows, context_),
      plan_(supernodes_, rows),
      matrix_(pattern, supernodes_.position),
      solution_(order.size()),
      residual_(order.size()),
      correction_(order.size()),
      weight_(order.size()) {}

size_t DirectSolver::bytes() const {
  return supernodes_.bytes() + plan_.bytes() + solvePlan_.bytes() + sweep_.bytes() + matrix_.bytes() +
         (doubles_ ? doubles_->bytes() : 0) + (floats_ ? floats_->bytes() : 0) +
         (4 + 2 * directions_.size()) * bytesOf(solution_);
}

int DirectSolver::factor(const double* inverseTheta, double delta, double perturbation, bool single) {
  factored_ = false;
  matrix_.setScaling(inverseTheta, delta);
  if (single && !floats_) {
    doubles_.reset();
    floats_.emplace(context_, supernodes_, plan_, solvePlan_, tiles_.floats);
  } else if (!single && !doubles_) {
    floats_.reset();
    doubles_.emplace(context_, supernodes_, plan_, solvePlan_, tiles_.doubles);
  }
  const int replaced = single ? floats_->factor(matrix_, perturbation) : doubles_->factor(matrix_, perturbation);
  factored_ = true;
  return replaced;
}

void DirectSolver::precondition(const std::vector<double>& b, std::vector<double>& x) {
  context_.poll();
  if (floats_) {
    floats_->solve(b.data(), x.data());
  } else {
    doubles_->solve(b.data(), x.data());
  }
}

// y = −matrix · x
void DirectSolver::multiply(const std::vector<double>& x, std::vector<double>& y) {
  std::fill(y.begin(), y.end(), 0.0);
  sweep_.addGramProduct(matrix_.normal.a, matrix_.normal.theta.data(), -1, x.data(), y.data());
  matrix_.subtractBorder(x, y, sweep_);
}

double DirectSolver::largestResidual() const {
  double largest = 0;
  double sum = 0;  // a maximum skips NaN
  for (size_t k = 0; k < residual_.size(); ++k) {
    const double size = std::abs(weight_[k] * residual_[k]);
    largest = std::max(largest, size);
    sum += size;
  }
  return std::isnan(sum) ? HUGE_VAL : largest;
}

// Leaves in correction_ the combination of preconditioned residuals that minimizes the weighted residual.
DirectSolver::Accuracy DirectSolver::refine(int mostSteps) {
  const double first = largestResidual();
  if (first <= 1) return {0, first};
  const size_t n = residual_.size();
  std::fill(correction_.begin(), correction_.end(), 0.0);
  std::vector<double> weighted(n);
  for (size_t k = 0; k < n; ++k) weighted[k] = weight_[k] * residual_[k];
  int steps = 0;
  for (int slow = 0; steps < mostSteps && slow < kPatience && largestResidual() > 1; ++steps) {
    if (static_cast<int>(directions_.size()) == steps) {
      images_.emplace_back(n);
      directions_.emplace_back(n);
    }
    std::vector<double>& direction = directions_[steps];
    std::vector<double>& image = images_[steps];
    precondition(residual_, direction);
    multiply(direction, image);
    for (size_t k = 0; k < n; ++k) image[k] *= weight_[k];
    const double whole = std::sqrt(dot(image, image));
    for (int earlier = 0; earlier < steps; ++earlier) {
      const double overlap = dot(image, images_[earlier]);
      addScaled(-overlap, images_[earlier], image);
      addScaled(-overlap, directions_[earlier], direction);
    }
    const double norm = std::sqrt(dot(image, image));
    if (!(norm > 1e-8 * whole) || !std::isfinite(norm)) break;  // nothing new but rounding error
    scale(1 / norm, image);
    scale(1 / norm, direction);
    const double before = dot(weighted, weighted);
    const double length = -dot(weighted, image);
    addScaled(length, direction, correction_);
    addScaled(length, image, weighted);
    for (size_t k = 0; k < n; ++k) residual_[k] = weighted[k] / weight_[k];
    slow = before - length * length > kSlowProgress * kSlowProgress * before ? slow + 1 : 0;
  }
  return {steps, largestResidual()};
}

DirectSolver::Accuracy DirectSolver::solve(const double* f, const double* g, const Refinement& refinement, double* dx,
                                           double* dy) {
  if (!factored_) throw std::logic_error("solve needs a finished factorization");
  const NormalMatrix& normal = matrix_.normal;
  const Matrix& a = normal.a;
  const std::vector<int>& kept = matrix_.kept;
  const int n = a.rows;
  const double rowWeight = 1 / refinement.rowTolerance;
  const double columnWeight = 1 / refinement.columnTolerance;
  for (int k = 0; k < n; ++k) {
    correction_[k] = residual_[k] = kept[k] < 0 ? g[supernodes_.vertex[k]] : f[kept[k]];
    weight_[k] = kept[k] < 0 ? rowWeight : columnWeight;
  }
  const double* theta = normal.theta.data();
  const int* own = normal.column.data();
  if (refinement.resumes) {
    for (int k = 0; k < n; ++k) solution_[k] = kept[k] < 0 ? dy[supernodes_.vertex[k]] : dx[kept[k]];
  } else {
    sweep_.scatter(a, correction_.data(),
                   [=](int j, const auto& column, double* sums) { column.add(theta[j] * f[own[j]], sums); });
    precondition(correction_, solution_);
  }

  // The residual is taken from dx itself, and dx is corrected in place: Θ(Aᵀdy − f) cancels too much to form twice.
  sweep_.scatter(a, residual_.data(), [=, y = solution_.data()](int j, const auto& column, double* sums) {
    column.add(-(dx[own[j]] = theta[j] * (column.dot(y) - f[own[j]])), sums);
  });
  matrix_.subtractBorder(solution_, residual_, sweep_);
  const Accuracy accuracy = refine(refinement.mostSteps);
  if (accuracy.steps > 0) {
    sweep_.gather(a,
                  [=, y = correction_.data()](int j, const auto& column) { dx[own[j]] += theta[j] * column.dot(y); });
    addScaled(1, correction_, solution_);
  }
  for (int k = 0; k < n; ++k) (kept[k] < 0 ? dy[supernodes_.vertex[k]] : dx[kept[k]]) = solution_[k];
  return accuracy;
}

}  // namespace ritzlp
