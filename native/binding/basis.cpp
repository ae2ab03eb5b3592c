#include <algorithm>
#include <cstdint>

#include "basis/basis_factor.h"
#include "binding/call.h"
#include "binding/exports.h"

namespace ritzlp::binding {
namespace {

bool overlap(const void* a, size_t aBytes, const void* b, size_t bBytes) {
  const auto first = reinterpret_cast<uintptr_t>(a);
  const auto second = reinterpret_cast<uintptr_t>(b);
  return first < second + bBytes && second < first + aBytes;
}

// A value written through one array must not turn up as an index, after the indices were checked.
void requireApart(Call& call, const SparseVector& written, const SparseVector& read) {
  if (overlap(written.values, written.length * sizeof(double), read.index, read.length * sizeof(int)) ||
      (&written != &read &&
       overlap(written.index, written.length * sizeof(int), read.index, read.length * sizeof(int)))) {
    call.reject("the count of a vector whose arrays overlap no others");
  }
}

// Takes values, index and count.
SparseVector sparseVector(Call& call, int length) {
  double* values = call.doubles(length);
  int* index = call.integers(length);
  const SparseVector v{values, index, length, call.integer(0, length)};
  int outside = 0;
  for (int k = 0; k < v.count; ++k) outside |= static_cast<unsigned>(index[k]) >= static_cast<unsigned>(length);
  if (outside != 0) call.reject("the count of indices that are in range");
  requireApart(call, v, v);
  return v;
}

int variables(const BasisFactor& factor) { return factor.matrix().rows + factor.matrix().columns; }

Napi::Value createBasis(Call& call) {
  Context& context = call.context();
  return call.create<BasisFactor>(context, call.matrix());
}

Napi::Value factorize(Call& call) {
  auto& factor = call.kernel<BasisFactor>();
  const int m = factor.matrix().rows;
  int* basic = call.integers(m);
  if (std::any_of(basic, basic + m, [&](int j) { return j < 0 || j >= variables(factor); })) {
    call.reject("columns of the matrix or of the identity behind it");
  }
  const int replaced = factor.factorize(basic, call.number());
  std::copy_n(factor.basic().data(), m, basic);
  return call.result(replaced);
}

template <void (BasisFactor::*kSolve)(SparseVector&)>
Napi::Value solveInPlace(Call& call) {
  auto& factor = call.kernel<BasisFactor>();
  SparseVector v = sparseVector(call, factor.matrix().rows);
  (factor.*kSolve)(v);
  return call.result(v.count);
}

Napi::Value solveColumn(Call& call) {
  auto& factor = call.kernel<BasisFactor>();
  const int column = call.integer(0, variables(factor) - 1);
  SparseVector result = sparseVector(call, factor.matrix().rows);
  factor.solveColumn(column, result);
  return call.result(result.count);
}

Napi::Value solveRow(Call& call) {
  auto& factor = call.kernel<BasisFactor>();
  const int position = call.integer(0, factor.matrix().rows - 1);
  SparseVector result = sparseVector(call, factor.matrix().rows);
  factor.solveRow(position, result);
  return call.result(result.count);
}

Napi::Value price(Call& call) {
  auto& factor = call.kernel<BasisFactor>();
  const SparseVector v = sparseVector(call, factor.matrix().rows);
  SparseVector result = sparseVector(call, variables(factor));
  requireApart(call, result, v);
  factor.price(v, result);
  return call.result(result.count);
}

Napi::Value exchange(Call& call) { return Napi::Boolean::New(call.env(), call.kernel<BasisFactor>().exchange()); }
Napi::Value stale(Call& call) { return Napi::Boolean::New(call.env(), call.kernel<BasisFactor>().stale()); }
Napi::Value nonzeros(Call& call) { return call.result(call.kernel<BasisFactor>().nonzeros()); }
Napi::Value work(Call& call) { return call.result(call.kernel<BasisFactor>().work()); }

}  // namespace

void exportBasis(Napi::Object exports) {
  expose(exports, "createBasis", createBasis);
  expose(exports, "basisFactorize", factorize);
  expose(exports, "basisSolve", solveInPlace<&BasisFactor::solve>);
  expose(exports, "basisSolveTransposed", solveInPlace<&BasisFactor::solveTransposed>);
  expose(exports, "basisSolveColumn", solveColumn);
  expose(exports, "basisSolveRow", solveRow);
  expose(exports, "basisPrice", price);
  expose(exports, "basisExchange", exchange);
  expose(exports, "basisStale", stale);
  expose(exports, "basisNonzeros", nonzeros);
  expose(exports, "basisWork", work);
}

}  // namespace ritzlp::binding
