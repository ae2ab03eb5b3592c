#include "krylov/controlled_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cholesky/elimination_tree.h"

namespace ritzlp {
namespace {

std::vector<int> columnsWhere(int columns, const uint8_t* flags, bool set) {
  std::vector<int> list;
  for (int j = 0; j < columns; ++j) {
    if ((flags[j] != 0) == set) list.push_back(j);
  }
  return list;
}

}  // namespace

ControlledSolver::ControlledSolver(Context& context, const Matrix& a, const uint8_t* dense, std::vector<int> order)
    : rows(a.rows),
      columns(a.columns),
      context_(context),
      order_(std::move(order)),
      sparse_(a, columnsWhere(columns, dense, false), inversePermutation(order_)),
      dense_(a, columnsWhere(columns, dense, true), inversePermutation(order_)),
      factor_(context) {}

const ControlledFactor& ControlledSolver::factor(const double* inverseTheta, double delta, int eta) {
  delta_ = delta;
  sparse_.setScaling(inverseTheta);
  dense_.setScaling(inverseTheta);
  factor_.factor(sparse_, dense_, delta, eta);
  return factor_;
}

void ControlledSolver::multiply(const Vector& p, Vector& q) {
  for (int i = 0; i < rows; ++i) q[i] = delta_ * p[i];
  for (const NormalMatrix* part : {&sparse_, &dense_})
    sweep_.addGramProduct(part->a, part->theta.data(), 1, p.data(), q.data());
}

const Vector& ControlledSolver::precondition(const Vector& r) {
  preconditioned_.resize(rows);
  factor_.solve(r, preconditioned_);
  return preconditioned_;
}

void ControlledSolver::expand(const Vector& p, Vector& t) {
  forEachColumn(
      [&](const NormalMatrix& part, int k, int j) { t[j] = std::sqrt(part.theta[k]) * part.a.dot(k, p.data()); });
  for (int i = 0; i < rows; ++i) t[columns + i] = std::sqrt(delta_) * p[i];
}

void ControlledSolver::contract(const Vector& t, Vector& q) {
  for (int i = 0; i < rows; ++i) q[i] = std::sqrt(delta_) * t[columns + i];
  forEachColumn(
      [&](const NormalMatrix& part, int k, int j) { part.a.add(k, std::sqrt(part.theta[k]) * t[j], q.data()); });
}

// The regularization's rows of G give one for nothing, where the paper has to solve Ax = b.
void ControlledSolver::preimage(const Vector& r, Vector& t) {
  std::fill(t.begin(), t.end(), 0.0);
  for (int i = 0; i < rows; ++i) t[columns + i] = r[i] / std::sqrt(delta_);
}

KrylovRun ControlledSolver::solve(const double* f, const double* g, const KrylovGoal& goal, double* dx, double* dy) {
  Vector y(rows);
  Vector residual(rows);
  for (int k = 0; k < rows; ++k) {
    y[k] = dy[order_[k]];
    residual[k] = g[order_[k]] - delta_ * y[k];
  }
  forEachColumn([&](const NormalMatrix& part, int k, int j) {
    dx[j] = part.theta[k] * (part.a.dot(k, y.data()) - f[j]);
    part.a.add(k, -dx[j], residual.data());
  });
  KrylovRun run = conjugateGradients(*this, goal, context_, residual, y);
  forEachColumn([&](const NormalMatrix& part, int k, int j) { dx[j] += part.theta[k] * part.a.dot(k, y.data()); });
  for (int k = 0; k < rows; ++k) dy[order_[k]] += y[k];
  return run;
}

}  // namespace ritzlp
