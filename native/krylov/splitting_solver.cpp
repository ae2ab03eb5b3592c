#include "krylov/splitting_solver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "dense/vectors.h"

namespace ritzlp {
namespace {

constexpr int kProbes = 2;  // random sums of the rows of W, which estimate its columns' norms
// A column's squared norm. Leaving out larger ones costs more iterations than it saves.
constexpr double kVanished = 1e-5;

}  // namespace

class SplittingSolver::DoubleSplit final : public SymmetricOperator {
 public:
  explicit DoubleSplit(SplittingSolver& solver) : solver_(solver), scaled_(solver.height()) {}

  void applyScale(Vector& p, bool inverse) const {
    const double basic = inverse ? 1 / solver_.basicScale_ : solver_.basicScale_;
    const double nonbasic = inverse ? 1 / solver_.nonbasicScale_ : solver_.nonbasicScale_;
    for (size_t k = 0; k < p.size(); ++k) p[k] *= static_cast<int>(k) < solver_.slots_ ? basic : nonbasic;
  }

  void multiply(const Vector& p, Vector& q) override {
    scaled_ = p;
    applyScale(scaled_, false);
    solver_.expand(scaled_, q);
    for (size_t k = solver_.slots_; k < q.size(); ++k) q[k] -= scaled_[k];
    solver_.contract(scaled_, q);
    applyScale(q, false);
  }

 private:
  SplittingSolver& solver_;
  Vector scaled_;
};

SplittingSolver::SplittingSolver(Context& context, std::shared_ptr<BasisFactor> basis, double basicScale,
                                 double nonbasicScale)
    : rows(basis->matrix().rows),
      columns(basis->matrix().columns),
      context_(context),
      basis_(std::move(basis)),
      basicScale_(basicScale),
      nonbasicScale_(nonbasicScale) {}

void SplittingSolver::setScaling(const double* inverseTheta, double delta) {
  if (!basis_->factored()) throw std::logic_error("the basis has not been factored");
  const Matrix& a = basis_->matrix();
  theta_.assign(columns + rows, delta);
  for (int j = 0; j < columns; ++j) theta_[j] = 1 / inverseTheta[j];
  basic_ = basis_->basic();
  slots_ = basis_->slots();
  slotOf_ = basis_->slotOfPosition();
  const std::vector<int>& slotOfRow = basis_->slotOfRow();
  for (Vector* v : {&basicWeight_, &work_, &sum_}) v->assign(slots_, 0);
  for (int p = 0; p < rows; ++p) basicWeight_[slotOf_[p]] = 1 / std::sqrt(theta_[basic_[p]]);
  nonbasic_.clear();
  n_.start.resize(1);
  n_.index.clear();
  n_.value.clear();
  for (int j = 0; j < columns + rows; ++j) {
    if (basis_->isBasic(j)) continue;
    nonbasic_.push_back(j);
    const double weight = std::sqrt(theta_[j]);
    if (j >= columns) {
      n_.append(slotOfRow[j - columns], weight);
    } else {
      for (int p = a.start[j]; p < a.start[j + 1]; ++p) n_.append(slotOfRow[a.index[p]], weight * a.value[p]);
    }
    n_.endColumn();
  }
  n_.rows = slots_;
  n_.columns = static_cast<int>(nonbasic_.size());
  liveSelected_ = false;
}

void SplittingSolver::selectLive() {
  Vector squares(n_.columns);
  Vector probe(slots_);
  uint32_t seed = 1;
  for (int round = 0; round < kProbes; ++round) {
    // Uniform with variance 1: signs alone would often cancel exactly in a network.
    for (double& entry : probe) entry = std::sqrt(12.0) * (std::ldexp(seed = seed * 1664525 + 1013904223, -32) - 0.5);
    toRows(probe.data());
    sweep_.gather(n_, [sums = squares.data(), y = work_.data()](int k, const auto& column) {
      const double entry = column.dot(y);
      sums[k] += entry * entry / kProbes;
    });
  }
  std::vector<int> live;
  for (int k = 0; k < n_.columns; ++k) {
    if (!(squares[k] < kVanished)) live.push_back(k);
  }
  live_ = selectColumns(n_, live);
}

KrylovRun SplittingSolver::runLive(const KrylovGoal& goal, Vector& r, Vector& u) {
  if (!liveSelected_) selectLive();
  liveSelected_ = true;
  Vector left = r;
  multiplied_ = &live_;
  KrylovRun run = conjugateGradients(*this, goal, context_, left, u);
  multiplied_ = &n_;
  if (!run.converged || live_.columns == n_.columns) return run;
  multiply(u, left);
  addScaled(-1, left, r);
  Vector change;
  const int most = goal.mostIterations - static_cast<int>(run.diagonal.size());
  const KrylovRun rest = conjugateGradients(*this, {goal.method, goal.tolerance, most}, context_, r, change);
  addScaled(1, change, u);
  run.converged = rest.converged;
  run.diagonal.insert(run.diagonal.end(), rest.diagonal.begin(), rest.diagonal.end());
  run.offDiagonal.insert(run.offDiagonal.end(), rest.offDiagonal.begin(), rest.offDiagonal.end());
  return run;
}

void SplittingSolver::toRows(const double* u) {
  multiplyEntries(slots_, u, basicWeight_.data(), work_.data());
  basis_->solveTransposedInSlots(work_.data());
}

void SplittingSolver::addFromRows(const double* u, double* q) {
  basis_->solveInSlots(sum_.data());
  addEntryProducts(slots_, u, sum_.data(), basicWeight_.data(), q);
}

void SplittingSolver::multiply(const Vector& p, Vector& q) {
  toRows(p.data());
  std::fill(sum_.begin(), sum_.end(), 0.0);
  sweep_.addGramProduct(*multiplied_, nullptr, 1, work_.data(), sum_.data());
  addFromRows(p.data(), q.data());
}

void SplittingSolver::expand(const Vector& p, Vector& t) {
  toRows(p.data());
  std::copy_n(p.begin(), slots_, t.begin());
  sweep_.gather(n_, [out = t.data() + slots_, y = work_.data()](int k, const auto& column) { out[k] = column.dot(y); });
}

void SplittingSolver::contract(const Vector& t, Vector& q) {
  std::fill(sum_.begin(), sum_.end(), 0.0);
  sweep_.scatter(n_, sum_.data(),
                 [in = t.data() + slots_](int k, const auto& column, double* sums) { column.add(in[k], sums); });
  addFromRows(t.data(), q.data());
}

void SplittingSolver::preimage(const Vector& r, Vector& t) {
  std::fill(std::copy(r.begin(), r.end(), t.begin()), t.end(), 0.0);
}

// sum_ ← B⁻¹(g − [A I] x)
void SplittingSolver::basicResidual(const double* g, const Vector& x) {
  Vector left(rows);
  for (int i = 0; i < rows; ++i) left[i] = g[i] - x[columns + i];
  sweep_.scatter(basis_->matrix(), left.data(),
                 [&](int j, const auto& column, double* sums) { column.add(-x[j], sums); });
  std::fill(sum_.begin(), sum_.end(), 0.0);
  for (int i = 0; i < rows; ++i) sum_[basis_->slotOfRow()[i]] = left[i];
  basis_->solveInSlots(sum_.data());
}

KrylovRun SplittingSolver::runMinres(const KrylovGoal& goal, const Vector& r, Vector& u, Vector& v) {
  DoubleSplit matrix(*this);
  Vector residual(height());
  preimage(r, residual);
  matrix.applyScale(residual, false);
  const double tolerance = goal.tolerance * std::min(std::abs(basicScale_), std::abs(nonbasicScale_));
  KrylovRun run = minres(matrix, {goal.method, tolerance, goal.mostIterations}, context_, residual, v);
  matrix.applyScale(v, false);
  u.assign(v.begin(), v.begin() + slots_);
  return run;
}

KrylovRun SplittingSolver::solve(const double* f, const double* g, const KrylovGoal& goal, double* dx, double* dy,
                                 double* shift) {
  if (theta_.size() != static_cast<size_t>(columns) + rows || basic_ != basis_->basic() ||
      slotOf_ != basis_->slotOfPosition()) {
    throw std::logic_error("solve needs the scaling of the present basis");
  }
  Vector x(columns + rows);
  sweep_.gather(basis_->matrix(), [&](int j, const auto& column) { x[j] = theta_[j] * (column.dot(dy) - f[j]); });
  for (int i = 0; i < rows; ++i) x[columns + i] = theta_[columns + i] * dy[i];
  basicResidual(g, x);
  Vector r(slots_);
  multiplyEntries(slots_, sum_.data(), basicWeight_.data(), r.data());

  // The change in Θ^-½ dx: `implied` by the change in dy, and `taken`, which MINRES finds apart from it.
  Vector u;
  Vector taken;
  const bool indefinite = goal.method == Krylov::kMinres;
  KrylovRun run;
  if (indefinite) {
    run = runMinres(goal, r, u, taken);
  } else {
    run = goal.method == Krylov::kCg ? runLive(goal, r, u) : conjugateGradients(*this, goal, context_, r, u);
  }
  Vector implied(height());
  expand(u, implied);
  for (int i = 0; i < rows; ++i) dy[i] += work_[basis_->slotOfRow()[i]];
  std::fill_n(shift, columns, 0.0);
  for (int k = 0; k < n_.columns; ++k) {
    const int j = nonbasic_[k];
    const double weight = std::sqrt(theta_[j]);
    x[j] += weight * (indefinite ? taken : implied)[slots_ + k];
    if (indefinite && j < columns) shift[j] = weight * (taken[slots_ + k] - implied[slots_ + k]);
  }
  for (int p = 0; p < rows; ++p) x[basic_[p]] += u[slotOf_[p]] / basicWeight_[slotOf_[p]];

  basicResidual(g, x);
  for (int p = 0; p < rows; ++p) {
    x[basic_[p]] += sum_[slotOf_[p]];
    if (basic_[p] < columns) shift[basic_[p]] = sum_[slotOf_[p]];
  }
  std::copy_n(x.begin(), columns, dx);
  return run;
}

}  // namespace ritzlp
