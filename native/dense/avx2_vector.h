// Part of line.h. MSVC has no vector types with operators, so these wrap the intrinsics in the few that Line uses.
// Defining RITZLP_AVX2_INTRINSICS makes GCC use them too, which tests them.
#pragma once

#include <immintrin.h>

namespace ritzlp {
namespace {

RITZLP_INLINE __m256d spread(double x) { return _mm256_set1_pd(x); }
RITZLP_INLINE __m256 spread(float x) { return _mm256_set1_ps(x); }
RITZLP_INLINE __m256d times(__m256d a, __m256d b) { return _mm256_mul_pd(a, b); }
RITZLP_INLINE __m256 times(__m256 a, __m256 b) { return _mm256_mul_ps(a, b); }
RITZLP_INLINE __m256d fused(__m256d a, __m256d b, __m256d c) { return _mm256_fmadd_pd(a, b, c); }
RITZLP_INLINE __m256 fused(__m256 a, __m256 b, __m256 c) { return _mm256_fmadd_ps(a, b, c); }

template <class T>
struct Avx2Vector {
  using Register = decltype(spread(T{}));

  // Not yet multiplied, so that adding it takes one instruction.
  struct Product {
    Register a;
    Register b;
  };

  RITZLP_INLINE Product operator*(const Avx2Vector& other) const { return {lanes, other.lanes}; }
  RITZLP_INLINE Product operator*(T factor) const { return {lanes, spread(factor)}; }
  RITZLP_INLINE void operator*=(T factor) { lanes = times(lanes, spread(factor)); }
  RITZLP_INLINE void operator+=(const Product& product) { lanes = fused(product.a, product.b, lanes); }

  Register lanes;
};

}  // namespace
}  // namespace ritzlp
