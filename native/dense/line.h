// Part of kernels.h, compiled once for each instruction set.
#pragma once

#include "dense/prefetch.h"
#include "dense/tiles.h"

#ifdef __GNUC__
#define RITZLP_INLINE RITZLP_TARGET inline __attribute__((always_inline))
#define RITZLP_UNROLL _Pragma("GCC unroll 16")
#elif defined(_MSC_VER)
#define RITZLP_INLINE __forceinline
#define RITZLP_UNROLL
#else
#define RITZLP_INLINE inline
#define RITZLP_UNROLL
#endif

#ifdef RITZLP_AVX2_INTRINSICS
#include "dense/avx2_vector.h"
#endif

namespace ritzlp {
namespace {

// One column of a strip, in as many registers as it takes.
template <class T>
struct Line {
#ifdef RITZLP_AVX2_INTRINSICS
  using Vector = Avx2Vector<T>;
#elif defined(__GNUC__)
  typedef T Vector __attribute__((vector_size(RITZLP_VECTOR_BYTES), may_alias));
#else
  using Vector = T;
#endif
  static constexpr int kParts = 64 / sizeof(Vector);

  RITZLP_INLINE void clear() { RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] = Vector{}; }
  RITZLP_INLINE void load(const T* from) {
    RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] = reinterpret_cast<const Vector*>(from)[p];
  }
  RITZLP_INLINE void store(T* to) const {
    RITZLP_UNROLL for (int p = 0; p < kParts; ++p) reinterpret_cast<Vector*>(to)[p] = part[p];
  }
  RITZLP_INLINE void scale(T factor) { RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] *= factor; }
  RITZLP_INLINE void add(const Line& other, T factor) {
    RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] += other.part[p] * factor;
  }
  RITZLP_INLINE void add(const T* from, T factor) {
    RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] += reinterpret_cast<const Vector*>(from)[p] * factor;
  }
  RITZLP_INLINE void addProduct(const T* from, const Line& other) {
    RITZLP_UNROLL for (int p = 0; p < kParts; ++p) part[p] += reinterpret_cast<const Vector*>(from)[p] * other.part[p];
  }
  RITZLP_INLINE T sum() const {
    alignas(64) T lanes[kStrip<T>];
    store(lanes);
    RITZLP_UNROLL for (int half = kStrip<T> / 2; half > 0; half /= 2) {
      RITZLP_UNROLL for (int lane = 0; lane < half; ++lane) lanes[lane] += lanes[lane + half];
    }
    return lanes[0];
  }

  Vector part[kParts];
};

}  // namespace
}  // namespace ritzlp
