#include "basis/dense_triangle.h"

#include <algorithm>

#include "dense/vectorized.h"

namespace ritzlp {
namespace {

constexpr int kBand = DenseTriangle::kBand;
constexpr int kPiece = DenseTriangle::kPiece;
using Tile = DenseTriangle::Tile;

// products ← tiles · x
RITZLP_VECTORIZED void multiplyBand(int count, const Tile* tiles, const double* x, double* products) {
  double sums[kBand][kPiece] = {};
  for (int t = 0; t < count; ++t, x += kPiece) {
    for (int i = 0; i < kBand; ++i) {
      RITZLP_KEEP_LOOP for (int j = 0; j < kPiece; ++j) sums[i][j] += tiles[t].values[i][j] * x[j];
    }
  }
  for (int i = 0; i < kBand; ++i) {
    const double* s = sums[i];
    products[i] = ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]));
  }
}

// x -= tilesᵀ · factors
RITZLP_VECTORIZED void subtractBand(int count, const Tile* __restrict tiles, const double* factors,
                                    double* __restrict x) {
  const double a = factors[0], b = factors[1], c = factors[2], d = factors[3];
  for (int t = count - 1; t >= 0; --t) {
    const auto& v = tiles[t].values;
    double* piece = x + t * kPiece;
    RITZLP_KEEP_LOOP for (int j = 0; j < kPiece; ++j) piece[j] -= a * v[0][j] + b * v[1][j] + c * v[2][j] + d * v[3][j];
  }
}

}  // namespace

void DenseTriangle::resize(int size) {
  size_ = size;
  bandStart_.assign(1, 0);
  for (int i = 0; i < size; i += kBand) bandStart_.push_back(bandStart_.back() + i / kPiece + 1);
  tiles_.assign(bandStart_.back(), Tile{});
  padded_.assign(size + kPiece, 0);
}

void DenseTriangle::isolate(int k) {
  for (int j = 0; j < k; ++j) at(k, j) = 0;
  for (int i = k + 1; i < size_; ++i) at(i, k) = 0;
}

int64_t DenseTriangle::solve(double* x) const {
  const int first = static_cast<int>(std::find_if(x, x + size_, [](double value) { return value != 0; }) - x);
  if (first == size_) return 0;
  // Only solved entries are copied in, so the rest of a tile on the diagonal meets zeros.
  double* solved = padded_.data();
  std::fill(padded_.begin(), padded_.end(), 0);
  const int skipped = first / kPiece;
  for (int top = first - first % kBand; top < size_; top += kBand) {
    const Tile* tiles = &tiles_[bandStart_[top / kBand]];
    const int last = top / kPiece;
    double products[kBand];
    multiplyBand((top + kPiece - 1) / kPiece - skipped, tiles + skipped, solved + skipped * kPiece, products);
    for (int i = 0; i < kBand && top + i < size_; ++i) {
      double value = x[top + i] - products[i];
      for (int j = 0; j < i; ++j) value -= tiles[last].values[i][top % kPiece + j] * x[top + j];
      x[top + i] = solved[top + i] = value;
    }
  }
  return int64_t{size_ - first} * (size_ - first) / 2;
}

int64_t DenseTriangle::solveTransposed(double* x) const {
  if (size_ == 0) return 0;
  double* rest = padded_.data();
  std::fill(std::copy_n(x, size_, rest), rest + padded_.size(), 0);
  int64_t work = 0;
  for (int top = (size_ - 1) / kBand * kBand; top >= 0; top -= kBand) {
    const Tile* tiles = &tiles_[bandStart_[top / kBand]];
    const int last = top / kPiece;
    double solved[kBand];
    bool any = false;
    for (int j = kBand - 1; j >= 0; --j) {
      solved[j] = rest[top + j];
      for (int i = j + 1; i < kBand; ++i) solved[j] -= tiles[last].values[i][top % kPiece + j] * solved[i];
      if (top + j < size_) x[top + j] = solved[j];
      any = any || solved[j] != 0;
    }
    if (!any) continue;
    subtractBand((top + kPiece - 1) / kPiece, tiles, solved, rest);
    work += kBand * top;
  }
  return work;
}

}  // namespace ritzlp
