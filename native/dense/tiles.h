#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace ritzlp {

// Rows in a strip: one cache line of each column.
template <class T>
constexpr int kStrip = 64 / static_cast<int>(sizeof(T));

// The widest panel. A few strips of it stay in the first cache, and its square in the second.
constexpr int kPanelWidth = 192;

// Consecutive columns of a Cholesky factor that share their rows, of which the first `width` are the columns
// themselves. It is stored strip by strip, each strip column by column, which is the order in which a product reads
// both its operands: nothing is ever packed. Rows past `height` are zero, and one more strip column may be read.
template <class T>
struct Panel {
  T* values;  // aligned to 64 bytes
  int width;
  int height;

  T* strip(int s) const { return values + static_cast<size_t>(s) * width * kStrip<T>; }
  T& at(int row, int column) const { return strip(row / kStrip<T>)[column * kStrip<T> + row % kStrip<T>]; }
  int strips() const { return (height + kStrip<T> - 1) / kStrip<T>; }
  Panel slice(int first, int last) const {  // of strips
    return {strip(first), width, std::min(height, last * kStrip<T>) - first * kStrip<T>};
  }
  size_t size() const { return static_cast<size_t>(strips()) * width * kStrip<T>; }
};

// The dense kernels of one instruction set.
template <class T>
struct Tiles {
  // target(place[r], place[c]) += factor · Σ_k source(r, k) · source(c, k), for first ≤ c < last and c ≤ r.
  // `place` increases. Entries above the target's diagonal may change as well.
  void (*update)(Panel<T> source, int first, int last, const int* place, T factor, Panel<T> target);

  // Cholesky in place. The diagonal is left zero and its reciprocals go to `inverse`. A pivot not above least[j] is
  // replaced by substitute[j]. Returns how many were.
  int (*factor)(Panel<T> panel, const T* least, const T* substitute, T* inverse);

  // The panel's share of x ← L⁻¹x. Row r of the panel is x[rows[r]].
  void (*forward)(Panel<T> panel, const int* rows, const T* inverse, T* x);

  // The panel's share of x ← L⁻ᵀ(sign · x).
  void (*backward)(Panel<T> panel, const int* rows, const T* inverse, T sign, T* x);

  // For rows from below a diagonal block, which threads can share: x[rows] −= panel · own, and for the columns
  // [first, last), own −= sign · panelᵀ x[rows].
  void (*forwardBelow)(Panel<T> panel, const int* rows, const T* own, T* x);
  void (*backwardBelow)(Panel<T> panel, const int* rows, int first, int last, T sign, const T* x, T* own);
};

struct InstructionSet {
  std::string name;
  Tiles<double> doubles;
  Tiles<float> floats;
};

// Those that this CPU can run, the fastest first.
std::vector<InstructionSet> instructionSets();

}  // namespace ritzlp
