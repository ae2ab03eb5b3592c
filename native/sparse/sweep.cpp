#include "sparse/sweep.h"

namespace ritzlp {
namespace {

// A thread's share must outweigh waking it, and passing it two vectors.
constexpr int kLeastShare = 15000;
constexpr int64_t kEntriesPerRow = 3;

}  // namespace

int Sweep::partsOf(const Matrix& a, int sums) const {
  const int64_t share = std::max<int64_t>(kLeastShare, kEntriesPerRow * sums);
  return std::clamp(static_cast<int>(a.nonzeros() / share), 1, team_.size());
}

int Sweep::boundary(const Matrix& a, int part, int parts) {
  if (part == parts) return a.columns;
  // A column costs about as much as two of its entries.
  const int64_t work = (a.nonzeros() + int64_t{2} * a.columns) * part / parts;
  const int* start = a.start.data();
  const auto before = [&](const int& entries) { return entries + 2 * (&entries - start) < work; };
  return static_cast<int>(std::partition_point(start, start + a.columns, before) - start);
}

void Sweep::addGramProduct(const Matrix& a, const double* weight, double factor, const double* x, double* y) {
  scatter(a, y, [=](int j, const auto& column, double* sums) {
    column.add((weight == nullptr ? factor : factor * weight[j]) * column.dot(x), sums);
  });
}

}  // namespace ritzlp
