// The kernels of tiles.h, written once. The including file names the instruction set (RITZLP_TARGET), its vector size
// and the shape of the tile that fills its registers. Everything has internal linkage, so that the linker cannot
// choose one set's code for another.
#pragma once

#include <algorithm>
#include <cmath>

#include "dense/line.h"

namespace ritzlp {
namespace {

template <class T>
struct Kernels {
  static constexpr int kV = kStrip<T>;
  static constexpr int kStrips = RITZLP_TILE_STRIPS;
  static constexpr int kColumns = RITZLP_TILE_COLUMNS;

  struct alignas(64) Tile {
    T values[kStrips][kColumns][kV];
  };

  // Whether a tile's columns are kept to the rows of one strip, which one pointer then reaches.
  static constexpr bool kAligned = kV % kColumns == 0;

  // tile(s, c) = Σ_k panel(strip + s, k) · panel(row + c, k), fetching `ahead` into the cache on the way.
  template <int Strips, int Columns>
  RITZLP_INLINE static void product(const Panel<T>& panel, int strip, int row, int depth, const T* ahead, Tile& tile) {
    const size_t stride = static_cast<size_t>(panel.width) * kV;
    const T* a = panel.strip(strip);
    const T* b[Columns];
    RITZLP_UNROLL for (int c = 0; c < Columns; ++c) {
      const auto r = static_cast<unsigned>(kAligned ? row : std::min(row + c, panel.height - 1));
      b[c] = panel.values + r / kV * stride + r % kV + (kAligned ? c : 0);
    }
    Line<T> sums[Strips][Columns];
    RITZLP_UNROLL for (int s = 0; s < Strips; ++s) {
      RITZLP_UNROLL for (int c = 0; c < Columns; ++c) sums[s][c].clear();
    }
    for (size_t k = 0, end = static_cast<size_t>(depth) * kV; k < end; k += kV) {
      Line<T> column[Strips];
      RITZLP_PREFETCH(ahead + k);
      RITZLP_UNROLL for (int s = 0; s < Strips; ++s) column[s].load(a + s * stride + k);
      RITZLP_UNROLL for (int c = 0; c < Columns; ++c) {
        RITZLP_UNROLL for (int s = 0; s < Strips; ++s) sums[s][c].add(column[s], b[c][k]);
      }
    }
    RITZLP_UNROLL for (int s = 0; s < Strips; ++s) {
      RITZLP_UNROLL for (int c = 0; c < Columns; ++c) sums[s][c].store(tile.values[s][c]);
    }
  }

  // The smallest tile that covers `strips` strips from `strip` on, against `columns` rows from `row` on.
  template <int Strips = kStrips, int Columns = kColumns>
  RITZLP_INLINE static void multiply(const Panel<T>& panel, int strip, int strips, int row, int columns, int depth,
                                     const T* ahead, Tile& tile) {
    if constexpr (Strips > 1) {
      if (strips < Strips) return multiply<Strips - 1, Columns>(panel, strip, strips, row, columns, depth, ahead, tile);
    }
    if constexpr (Columns > 2) {
      constexpr int kFewer = Columns > 4 ? 4 : 2;
      if (columns <= kFewer) return multiply<Strips, kFewer>(panel, strip, strips, row, columns, depth, ahead, tile);
    }
    product<Strips, Columns>(panel, strip, row, depth, ahead, tile);
  }

  // Where the rows of one source strip go in the target, as pieces that each fall in one target strip.
  struct Route {
#if RITZLP_VECTOR_BYTES == 64
    __m512i lanes[kV];
    unsigned masks[kV];
#else
    int lanes[kV];
    bool whole;
#endif
    T* targets[kV];
    int pieces;
  };

#if RITZLP_VECTOR_BYTES == 64
  RITZLP_INLINE static void plan(const int* place, int from, int to, const Panel<T>& target, Route& route) {
    route.pieces = 0;
    for (int lane = from; lane < to; ++route.pieces) {
      const unsigned strip = static_cast<unsigned>(place[lane]) / kV;
      const int first = lane;
      unsigned mask = 0;
      for (; lane < to && static_cast<unsigned>(place[lane]) / kV == strip; ++lane)
        mask |= 1U << (place[lane] & (kV - 1));
      route.targets[route.pieces] = target.strip(static_cast<int>(strip));
      route.masks[route.pieces] = mask;
      if constexpr (kV == 8) {
        const __m512i rising = _mm512_set1_epi64(first) + _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0);
        route.lanes[route.pieces] = _mm512_maskz_expand_epi64(mask, rising);
      } else {
        const __m512i rising = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
        route.lanes[route.pieces] = _mm512_maskz_expand_epi32(mask, _mm512_add_epi32(_mm512_set1_epi32(first), rising));
      }
    }
  }

  RITZLP_INLINE static void scatter(const Route& route, const T (*values)[kV], const int* place, int columns,
                                    T factor) {
    for (int piece = 0; piece < route.pieces; ++piece) {
      const __m512i lanes = route.lanes[piece];
      const unsigned mask = route.masks[piece];
      T* const strip = route.targets[piece];
      for (int c = 0; c < columns; ++c) {
        T* to = strip + place[c] * kV;
        if constexpr (kV == 8) {
          _mm512_store_pd(
              to, _mm512_load_pd(to) + factor * _mm512_maskz_permutexvar_pd(mask, lanes, _mm512_load_pd(values[c])));
        } else {
          _mm512_store_ps(
              to, _mm512_load_ps(to) + factor * _mm512_maskz_permutexvar_ps(mask, lanes, _mm512_load_ps(values[c])));
        }
      }
    }
  }
#else
  RITZLP_INLINE static void plan(const int* place, int from, int to, const Panel<T>& target, Route& route) {
    route.whole = to - from == kV && place[0] % kV == 0 && place[kV - 1] == place[0] + kV - 1;
    route.pieces = route.whole ? 1 : to - from;
    for (int piece = 0; piece < route.pieces; ++piece) {
      route.lanes[piece] = from + piece;
      route.targets[piece] = &target.at(place[from + piece], 0);
    }
  }

  RITZLP_INLINE static void scatter(const Route& route, const T (*values)[kV], const int* place, int columns,
                                    T factor) {
    for (int c = 0; c < columns; ++c) {
      const int offset = place[c] * kV;
      if (route.whole) {
        addLine(values[c], factor, route.targets[0] + offset);
      } else {
        for (int p = 0; p < route.pieces; ++p) route.targets[p][offset] += factor * values[c][route.lanes[p]];
      }
    }
  }
#endif

  RITZLP_INLINE static void addLine(const T* from, T factor, T* to) {
    Line<T> line;
    line.load(to);
    line.add(from, factor);
    line.store(to);
  }

  RITZLP_TARGET static void update(Panel<T> source, int first, int last, const int* place, T factor, Panel<T> target) {
    constexpr int kDeep = 32;  // a product this deep lasts as long as a fetch from memory
    const int end = source.strips();
    Tile tile;
    Route routes[kStrips];
    for (int strip = first / kV; strip < end; strip += kStrips) {
      const int strips = std::min(kStrips, end - strip);
      for (int s = 0; s < strips; ++s) {
        const int top = (strip + s) * kV;
        plan(place + top, std::max(first - top, 0), std::min(source.height - top, kV), target, routes[s]);
      }
      int ahead = strip + strips;
      for (int c = first, stop = std::min(last, (strip + strips) * kV); c < stop; ++ahead) {
        const int columns = std::min({kColumns, stop - c, kAligned ? kV - c % kV : kV});
        for (int s = 0; s < strips && source.width >= kDeep; ++s) {
          for (int k = 0; k < columns; ++k) RITZLP_PREFETCH(routes[s].targets[0] + place[c + k] * kV);
        }
        const T* next = source.strip(std::min({ahead, strip + 2 * kStrips - 1, end - 1}));
        multiply(source, strip, strips, c, columns, source.width, next, tile);
        for (int s = 0; s < strips; ++s) scatter(routes[s], tile.values[s], place + c, columns, factor);
        c += columns;
      }
    }
  }

  // Goes down the panel a few strips at a time, which stay in the cache while they meet every column.
  RITZLP_TARGET static int factor(Panel<T> panel, const T* least, const T* substitute, T* inverse) {
    const int end = panel.strips();
    int replaced = 0;
    Tile tile;
    for (int strip = 0; strip < end; strip += kStrips) {
      const int strips = std::min(kStrips, end - strip);
      const int stop = std::min(panel.width, (strip + strips) * kV);
      for (int block = 0; block < stop; block += kColumns) {
        const int columns = std::min(kColumns, stop - block);
        multiply(panel, strip, strips, block, columns, block, panel.strip(strip), tile);
        for (int j = block; j < block + columns; ++j) {
          const T* row = &panel.at(j, 0);
          for (int s = std::max(strip, j / kV); s < strip + strips; ++s) {
            T* values = panel.strip(s);
            Line<T> line;
            line.load(values + j * kV);
            line.add(tile.values[s - strip][j - block], T{-1});
            for (int k = block; k < j; ++k) line.add(values + k * kV, -row[k * kV]);
            if (s == j / kV) {
              line.store(values + j * kV);
              const bool safe = row[j * kV] > least[j];
              replaced += safe ? 0 : 1;
              inverse[j] = 1 / std::sqrt(safe ? row[j * kV] : substitute[j]);
              std::fill_n(values + j * kV, j % kV + 1, T{0});
              line.load(values + j * kV);
            }
            line.scale(inverse[j]);
            line.store(values + j * kV);
          }
        }
      }
    }
    return replaced;
  }

  // A strip's first `count` columns times `own`.
  RITZLP_INLINE static void combine(const T* values, const T* own, int count, Line<T>& sum) {
    Line<T> odd;
    sum.clear();
    odd.clear();
    int k = 0;
    for (; k + 1 < count; k += 2) {
      sum.add(values + k * kV, own[k]);
      odd.add(values + (k + 1) * kV, own[k + 1]);
    }
    if (k < count) sum.add(values + k * kV, own[k]);
    sum.add(odd, T{1});
  }

  RITZLP_TARGET static void forward(Panel<T> panel, const int* rows, const T* inverse, T* x) {
    T* own = x + rows[0];
    if (panel.width == 1) {
      const T value = own[0] *= inverse[0];
      for (int r = 1; r < panel.height; ++r) x[rows[r]] -= panel.values[r] * value;
      return;
    }
    alignas(64) T lanes[kV];
    for (int top = 0; top < panel.height; top += kV) {
      const T* values = panel.strip(top / kV);
      Line<T> sum;
      combine(values, own, std::min(panel.width, top), sum);
      sum.store(lanes);
      int k = top;
      for (; k < std::min(panel.width, top + kV); ++k) {
        own[k] = (own[k] - lanes[k - top]) * inverse[k];
        sum.add(values + k * kV, own[k]);
        sum.store(lanes);
      }
      for (int r = k, stop = std::min(panel.height, top + kV); r < stop; ++r) x[rows[r]] -= lanes[r - top];
    }
  }

  RITZLP_TARGET static void backward(Panel<T> panel, const int* rows, const T* inverse, T sign, T* x) {
    T* own = x + rows[0];
    if (panel.width == 1) {
      T value = sign * own[0];
      for (int r = 1; r < panel.height; ++r) value -= panel.values[r] * x[rows[r]];
      own[0] = value * inverse[0];
      return;
    }
    Line<T> sums[kPanelWidth];
    alignas(64) T lanes[kV];
    for (int k = 0; k < panel.width; ++k) sums[k].clear();
    // First the strips below the diagonal block, in the order of memory; then the block, upwards.
    for (int top = panel.width / kV * kV; top < panel.height; top += kV) {
      const T* values = panel.strip(top / kV);
      for (int r = top; r < top + kV; ++r) lanes[r - top] = r >= panel.width && r < panel.height ? x[rows[r]] : 0;
      Line<T> known;
      known.load(lanes);
      for (int k = 0; k < panel.width; ++k) sums[k].addProduct(values + k * kV, known);
    }
    for (int top = (panel.width - 1) / kV * kV; top >= 0; top -= kV) {
      const T* values = panel.strip(top / kV);
      const int count = std::min(kV, panel.width - top);
      std::fill_n(lanes, kV, T{0});
      for (int lane = count - 1; lane >= 0; --lane) {
        const int k = top + lane;
        T value = sign * own[k] - sums[k].sum();
        for (int below = count - 1; below > lane; --below) value -= values[k * kV + below] * lanes[below];
        own[k] = lanes[lane] = value * inverse[k];
      }
      Line<T> known;
      known.load(lanes);
      for (int k = 0; k < top; ++k) sums[k].addProduct(values + k * kV, known);
    }
  }

  RITZLP_TARGET static void forwardBelow(Panel<T> panel, const int* rows, const T* own, T* x) {
    alignas(64) T lanes[kV];
    for (int top = 0; top < panel.height; top += kV) {
      Line<T> sum;
      combine(panel.strip(top / kV), own, panel.width, sum);
      sum.store(lanes);
      for (int r = top, stop = std::min(panel.height, top + kV); r < stop; ++r) x[rows[r]] -= lanes[r - top];
    }
  }

  RITZLP_TARGET static void backwardBelow(Panel<T> panel, const int* rows, int first, int last, T sign, const T* x,
                                          T* own) {
    Line<T> sums[kPanelWidth];
    alignas(64) T lanes[kV];
    for (int k = first; k < last; ++k) sums[k].clear();
    for (int top = 0; top < panel.height; top += kV) {
      const T* values = panel.strip(top / kV);
      const T* next = panel.strip(std::min(top / kV + 1, panel.strips() - 1));
      for (int r = top; r < top + kV; ++r) lanes[r - top] = r < panel.height ? x[rows[r]] : 0;
      Line<T> known;
      known.load(lanes);
      for (int k = first; k < last; ++k) {
        RITZLP_PREFETCH(next + k * kV);
        sums[k].addProduct(values + k * kV, known);
      }
    }
    for (int k = first; k < last; ++k) own[k] -= sign * sums[k].sum();
  }

  static Tiles<T> table() { return {update, factor, forward, backward, forwardBelow, backwardBelow}; }
};

}  // namespace
}  // namespace ritzlp
