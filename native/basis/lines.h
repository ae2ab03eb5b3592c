#pragma once

#include <algorithm>
#include <climits>
#include <new>
#include <vector>

#include "core/context.h"

namespace ritzlp {

// Sparse rows or columns that grow in place. A line that outgrows its room moves to the end of the pool.
template <bool kWithValues>
class Lines {
 public:
  struct Span {
    int start;
    int end;
    int limit;
  };

  explicit Lines(const Context& context) : context_(context) {}

  void clear() {
    span.clear();
    used_ = 0;
  }

  void swap(Lines& other) noexcept {
    span.swap(other.span);
    index.swap(other.index);
    value.swap(other.value);
    std::swap(used_, other.used_);
  }

  // Adds an empty line.
  void open(int room) {
    const int start = take(room);
    span.push_back({start, start, start + room});
  }

  int length(int line) const { return span[line].end - span[line].start; }

  void reserve(int line, int extra) {
    if (span[line].limit - span[line].end < extra) move(line, extra);
  }

  // There must be room.
  void push(int line, int i, [[maybe_unused]] double v = 0) {
    const int p = span[line].end++;
    index[p] = i;
    if constexpr (kWithValues) value[p] = v;
  }

  // The line must hold `i`.
  int find(int line, int i) const {
    int p = span[line].start;
    while (index[p] != i) ++p;
    return p;
  }

  void erase(int line, int p) {
    const int last = --span[line].end;
    index[p] = index[last];
    if constexpr (kWithValues) value[p] = value[last];
  }

  void empty(int line) { span[line].end = span[line].start; }

  // Empties the lines whose label is negative, and closes the gaps that they and moves have left.
  void compact(const std::vector<int>& labels, int spare) {
    std::vector<int> order;
    for (int line = 0; line < static_cast<int>(span.size()); ++line) {
      if (labels[line] >= 0) {
        order.push_back(line);
      } else {
        span[line] = {0, 0, 0};
      }
    }
    std::sort(order.begin(), order.end(), [&](int a, int b) { return span[a].start < span[b].start; });
    used_ = 0;
    for (const int line : order) {
      const Span old = span[line];
      const int count = old.end - old.start;
      if (used_ < old.start) {
        std::copy_n(index.data() + old.start, count, index.data() + used_);
        if constexpr (kWithValues) std::copy_n(value.data() + old.start, count, value.data() + used_);
      }
      span[line] = {used_, used_ + count, used_ + std::min(old.limit - old.start, count + count / 2 + spare)};
      used_ = span[line].limit;
    }
  }

  int used() const { return used_; }
  size_t bytes() const { return bytesOf(span, index, value); }

  std::vector<Span> span;
  std::vector<int> index;
  std::vector<double> value;

 private:
  int take(int room) {
    const size_t needed = static_cast<size_t>(used_) + room;
    if (needed > index.size()) grow(needed + needed / 2);
    used_ += room;
    return used_ - room;
  }

  void grow(size_t size) {
    if (size > INT_MAX) throw std::bad_alloc();
    context_.require(static_cast<double>(size) * (sizeof(int) + (kWithValues ? sizeof(double) : 0)));
    index.reserve(size);
    index.resize(size);
    if constexpr (kWithValues) {
      value.reserve(size);
      value.resize(size);
    }
    Context::outgrown(bytes());
  }

  void move(int line, int extra) {
    const int count = length(line);
    const int room = count + extra + count / 2 + 4;
    const int start = take(room);
    std::copy_n(index.data() + span[line].start, count, index.data() + start);
    if constexpr (kWithValues) std::copy_n(value.data() + span[line].start, count, value.data() + start);
    span[line] = {start, start + count, start + room};
  }

  const Context& context_;
  int used_ = 0;
};

}  // namespace ritzlp
