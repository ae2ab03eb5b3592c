#include "basis/basis_factor.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "basis/tolerances.h"
#include "dense/vectors.h"

namespace ritzlp {
namespace {

// The least size of a pivot against its column. Fresh factors that prove inexact make the next ones stricter.
constexpr double kFirstThreshold = 0.1;
constexpr double kStrictestThreshold = 0.8;

// Two computations of an exchange's pivot differ by this share when the factors are wearing out, or are useless.
constexpr double kWornPivot = 1e-9;
constexpr double kWrongPivot = 1e-6;

constexpr int kMostUpdates = 5000;
constexpr double kDenseShare = 0.3;  // of nonzeros, from which a sweep over everything is faster
constexpr double kWorkBetweenPolls = 1e6;

}  // namespace

BasisFactor::BasisFactor(Context& context, Matrix a)
    : context_(context),
      a_(std::move(a)),
      elimination_(context),
      lower_(context),
      upper_(context),
      pricer_(a_),
      threshold_(kFirstThreshold) {
  constexpr double kBytesPerRow = 200;
  context.require(2.0 * static_cast<double>(a_.bytes()) + kBytesPerRow * a_.rows);
  basic_.resize(a_.rows);
  for (Packed* packed : {&spike_, &eta_, &enteringColumn_}) {
    packed->index.resize(a_.rows);
    packed->value.resize(a_.rows);
  }
}

int BasisFactor::factorize(const int* basic, double mostWork) {
  factored_ = false;
  context_.poll();
  if (basic != basic_.data()) std::copy_n(basic, a_.rows, basic_.begin());
  const int replaced = elimination_.run(a_, basic_, threshold_, mostWork);
  if (replaced < 0) return replaced;
  lower_.assign(pivots_.lower, pivots_.slotOfRow);
  upper_.assign(pivots_.upper, pivots_.slotOfPosition);
  inverse_.resize(a_.rows);
  for (int k = 0; k < a_.rows; ++k) inverse_[k] = 1 / pivots_.value[k];
  if (pivots_.blockSize > 0) {
    const size_t size = pivots_.blockSize;
    const double* block = pivots_.block.data();
    const double* inverse = &inverse_[a_.rows - size];
    lower_.assignBlock(pivots_.blockSize, [=](int i, int j) { return block[j * size + i]; });
    upper_.assignBlock(pivots_.blockSize, [=](int i, int j) { return block[i * size + j] * inverse[j]; });
    pivots_.block = std::vector<double>();
  }
  pricer_.setBasis(basic_);
  resizeWork();
  entering_ = leaving_ = -1;
  inexact_ = false;
  freshNonzeros_ = nonzeros();
  work_ += pivots_.work;
  updateWork_ = 0;
  factored_ = true;
  return replaced;
}

void BasisFactor::requireFactors() const {
  if (!factored_) throw std::logic_error("the basis has not been factored");
}

void BasisFactor::resizeWork() {
  if (static_cast<int>(v_.x.size()) <= lower_.size()) v_.resize(lower_.size() + 64);
}

void BasisFactor::put(int slot, double value) {
  v_.x[slot] = value;
  v_.list[v_.count++] = slot;
}

void BasisFactor::load(SparseVector& v, const std::vector<int>& slotOf) {
  requireFactors();
  for (int k = 0; k < v.count; ++k) put(slotOf[v.index[k]], v.values[v.index[k]]);
}

void BasisFactor::listNonzeros() {
  double* x = v_.x.data();
  int* list = v_.list.data();
  int count = 0;
  for (int k = 0, size = lower_.size(); k < size; ++k) {
    const int kept = !(std::abs(x[k]) <= kNegligible);
    x[k] *= kept;
    list[count] = k;
    count += kept;
  }
  v_.count = count;
}

// Solves for the right-hand side in v_, and leaves that empty.
void BasisFactor::run(Route& route, Packed* halfway, SparseVector& result) {
  double* x = v_.x.data();
  int* list = v_.list.data();
  int64_t work = 0;
  if (v_.count > kDenseShare * a_.rows) {
    work += route.first.solveDense(x) + a_.rows;
    listNonzeros();
  } else {
    work += route.first.solve(v_);
  }
  int count = 0;
  for (int k = 0; k < v_.count; ++k) {
    const int slot = list[k];
    x[slot] = inverse_[slot] == 0 ? 0 : x[slot] * inverse_[slot];
    list[count] = slot;
    count += x[slot] != 0;
  }
  v_.count = count;
  if (halfway != nullptr) {
    halfway->count = count;
    std::copy_n(list, count, halfway->index.data());
    for (int k = 0; k < count; ++k) halfway->value[k] = x[list[k]];
  }
  if (std::max<double>(route.density * a_.rows, count) > kDenseShare * a_.rows) {
    work += route.second.solveTransposedDense(x) + a_.rows;
    listNonzeros();
  } else {
    work += route.second.solveTransposed(v_);
  }
  result.clear();
  for (int k = 0; k < v_.count; ++k) {
    const int slot = list[k];
    const int label = slot < static_cast<int>(route.labels.size()) ? route.labels[slot] : -1;
    if (label >= 0) result.push(label, x[slot]);
    x[slot] = 0;
  }
  v_.count = 0;
  route.density += 0.1 * (result.count / (a_.rows + 1.0) - route.density);
  account(work + 2 * int64_t{count + result.count});
}

void BasisFactor::runDense(const Route& route, double* x) {
  requireFactors();
  int64_t work = route.first.solveDense(x);
  multiplyEntries(slots(), inverse_.data(), x, x);
  work += route.second.solveTransposedDense(x);
  account(work + 2 * int64_t{slots()});
}

void BasisFactor::account(int64_t work) {
  work_ += static_cast<double>(work);
  if (updates() > 0) updateWork_ += static_cast<double>(work) * (1 - freshNonzeros_ / nonzeros());
  if (work_ < nextPoll_) return;
  nextPoll_ = work_ + kWorkBetweenPolls;
  context_.poll();
}

void BasisFactor::solve(SparseVector& v) {
  load(v, pivots_.slotOfRow);
  run(forward_, nullptr, v);
}

void BasisFactor::solveTransposed(SparseVector& v) {
  load(v, pivots_.slotOfPosition);
  run(backward_, nullptr, v);
}

void BasisFactor::solveColumn(int column, SparseVector& result) {
  requireFactors();
  entering_ = -1;
  if (column >= a_.columns) {
    put(pivots_.slotOfRow[column - a_.columns], 1);
  } else {
    for (int p = a_.start[column]; p < a_.start[column + 1]; ++p) put(pivots_.slotOfRow[a_.index[p]], a_.value[p]);
  }
  run(column_, &spike_, result);
  entering_ = column;
  enteringColumn_.count = result.count;
  std::copy_n(result.index, result.count, enteringColumn_.index.data());
  for (int k = 0; k < result.count; ++k) enteringColumn_.value[k] = result.values[result.index[k]];
}

void BasisFactor::solveRow(int position, SparseVector& result) {
  requireFactors();
  leaving_ = -1;
  put(pivots_.slotOfPosition[position], 1);
  run(row_, &eta_, result);
  leaving_ = position;
}

void BasisFactor::price(const SparseVector& v, SparseVector& result) {
  requireFactors();
  work_ += static_cast<double>(pricer_.price(v, result));
}

// etaᵀ D spike
double BasisFactor::pivotFromHalves() {
  double* x = v_.x.data();
  for (int k = 0; k < eta_.count; ++k) x[eta_.index[k]] = eta_.value[k] * pivots_.value[eta_.index[k]];
  double sum = 0;
  for (int k = 0; k < spike_.count; ++k) sum += x[spike_.index[k]] * spike_.value[k];
  for (int k = 0; k < eta_.count; ++k) x[eta_.index[k]] = 0;
  return sum;
}

bool BasisFactor::exchange() {
  requireFactors();
  if (entering_ < 0 || leaving_ < 0) throw std::logic_error("an exchange needs a solveColumn and a solveRow before it");
  if (isBasic(entering_)) return false;
  const int* index = enteringColumn_.index.data();
  const auto at = std::find(index, index + enteringColumn_.count, leaving_) - index;
  if (at == enteringColumn_.count) return false;
  const double pivot = pivotFromHalves();
  const double error = std::abs(pivot / enteringColumn_.value[at] - 1);
  if (!(error <= kWornPivot)) {
    if (updates() == 0) threshold_ = std::min(kStrictestThreshold, 2 * threshold_);
    inexact_ = true;
  }
  if (!(error <= kWrongPivot && std::abs(pivot) >= kSmallestPivot)) return false;

  factored_ = false;  // in case memory runs out half way
  const int retired = pivots_.slotOfPosition[leaving_];
  pivots_.slotOfPosition[leaving_] = lower_.size();
  pivots_.position[retired] = -1;
  pivots_.position.push_back(leaving_);
  pivots_.value.push_back(pivot);
  inverse_[retired] = 0;
  inverse_.push_back(1 / pivot);
  lower_.appendRow(eta_, -1);
  upper_.appendRow(spike_, 1);
  upper_.isolate(retired);
  pricer_.exchange(entering_, basic_[leaving_]);
  basic_[leaving_] = entering_;
  resizeWork();
  entering_ = leaving_ = -1;
  work_ += 4.0 * (eta_.count + spike_.count);
  factored_ = true;
  return true;
}

bool BasisFactor::stale() const {
  return updates() > 0 && (inexact_ || updates() >= kMostUpdates || updateWork_ > 2 * pivots_.work + a_.nonzeros());
}

size_t BasisFactor::bytes() const {
  return a_.bytes() + elimination_.bytes() + lower_.bytes() + upper_.bytes() + pricer_.bytes() + v_.bytes() +
         bytesOf(basic_, inverse_) + 3 * bytesOf(spike_.index, spike_.value);
}

}  // namespace ritzlp
