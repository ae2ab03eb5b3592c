#include "cholesky/supernodal_factor.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dense/flush_denormals.h"
#include "dense/prefetch.h"

namespace ritzlp {
namespace {

constexpr double kParallelWork = 2e7;       // below this, waking a thread costs more than it saves
constexpr size_t kLeastSolveBytes = 50000;  // likewise, for a thread's share of one panel in a solve
constexpr double kLargestPanel = 4e9;       // entries, so that an offset fits 32 bits
constexpr size_t kPrefetchBytes = 8192;     // how far ahead a backward solve fetches
constexpr int kShortColumn = 32;            // an update by one column of up to this height is quicker without tiles
constexpr int kPollHeight = 256;            // shorter panels take microseconds

// The offset of each panel, and the total. Each is followed by the strip column that a product may overrun by, which
// must not be another thread's.
template <class T>
std::vector<size_t> layOut(const Plan& plan, const Context& context) {
  std::vector<size_t> offset{0};
  for (const Plan::Piece& piece : plan.panels) {
    if (static_cast<double>(piece.height) * piece.width > kLargestPanel) throw Stopped("memory-limit");
    offset.push_back(offset.back() + Panel<T>{nullptr, piece.width, piece.height}.size() + kStrip<T>);
  }
  context.makeRoom(static_cast<double>(offset.back() * sizeof(T)));
  return offset;
}

}  // namespace

template <class T>
SupernodalFactor<T>::SupernodalFactor(Context& context, const Supernodes& supernodes, const Plan& plan,
                                      const SolvePlan& solvePlan, const Tiles<T>& tiles)
    : context_(context),
      supernodes_(supernodes),
      plan_(plan),
      solvePlan_(solvePlan),
      tiles_(tiles),
      offset_(layOut<T>(plan, context)),
      values_(offset_.back()),
      inverse_(supernodes.vertex.size()),
      work_(solvePlan.workSize()),
      done_(plan.panels.size()),
      scratch_(context.team.size()) {}

template <class T>
int SupernodalFactor<T>::factor(const NewtonMatrix& matrix, double perturbation) {
  perturbation_ = static_cast<T>(perturbation);
  for (std::atomic<bool>& done : done_) done.store(false, std::memory_order_relaxed);
  std::atomic<size_t> nextTask{0};
  std::atomic<int> replaced{0};
  const auto job = [&](int member) {
    const FlushDenormals flush;
    Scratch& scratch = scratch_[member];
    scratch.local.resize(inverse_.size());
    scratch.offset.resize(inverse_.size());
    scratch.place.resize(plan_.tallest);
    for (size_t task = nextTask++; task < plan_.tasks.size(); task = nextTask++) {
      context_.poll();
      int count = 0;
      for (int p = plan_.tasks[task].first; p < plan_.tasks[task].last; ++p) {
        count += factorPanel(p, matrix, scratch);
        done_[p].store(true, std::memory_order_release);
      }
      replaced += count;
    }
  };
  if (plan_.work < kParallelWork) {
    job(0);
  } else {
    context_.team.run(job);
  }
  return replaced;
}

template <class T>
void SupernodalFactor<T>::await(int p) const {
  for (int turns = 0; !done_[p].load(std::memory_order_acquire); relax(turns)) {
    if (context_.team.failed()) throw Stopped("cancelled");  // the team reports the first exception, not this one
  }
}

// A negative panel is stored negated, so that its own factorization is a plain Cholesky.
template <class T>
int SupernodalFactor<T>::factorPanel(int p, const NewtonMatrix& matrix, Scratch& scratch) {
  constexpr int kV = kStrip<T>;
  const Plan::Piece& piece = plan_.panels[p];
  const Panel<T> target = panel(p);
  const double side = sign(p);
  int* local = scratch.local.data();
  const int* own = rows(p);
  unsigned* offset = scratch.offset.data();
  for (unsigned r = 0; r < static_cast<unsigned>(piece.height); ++r) {
    local[own[r]] = static_cast<int>(r);
    offset[own[r]] = r / kV * kV * piece.width + r % kV;
  }

  T least[kPanelWidth];
  T substitute[kPanelWidth];
  std::fill_n(target.values, target.size() + kV, T{0});
  for (int c = 0; c < piece.width; ++c) {
    T* column = target.values + c * kV;
    matrix.lowerColumn(piece.first + c,
                       [=](int i, double value) { column[offset[i]] += static_cast<T>(side * value); });
    substitute[c] = target.at(c, c);
  }

  for (size_t u = plan_.updateStart[p]; u < plan_.updateStart[p + 1]; ++u) {
    const auto [s, first, last] = plan_.updates[u];
    const Panel<T> source = panel(s);
    const int* from = rows(s);
    if (source.height > kPollHeight && source.width > kV) context_.poll();
    await(s);
    const bool grows = plan_.panels[s].negative != piece.negative;
    const T factor = grows ? 1 : -1;
    if (source.width == 1 && source.height - first <= kShortColumn) {
      for (int c = first; c < last; ++c) {
        T* column = target.values + local[from[c]] * kV;
        const T multiple = factor * source.values[c];
        for (int r = c; r < source.height; ++r) column[offset[from[r]]] += multiple * source.values[r];
      }
    } else {
      for (int r = first; r < source.height; ++r) scratch.place[r] = local[from[r]];
      tiles_.update(source, first, last, scratch.place.data(), factor, target);
    }
    for (int r = first; grows && r < last; ++r) {
      const int c = local[from[r]];
      substitute[c] = std::max(substitute[c], target.at(c, c));
    }
  }

  // `substitute` is now the largest that each diagonal entry has been, which its rounding error is relative to.
  for (int c = 0; c < piece.width; ++c) {
    least[c] = std::numeric_limits<T>::epsilon() * substitute[c];
    target.at(c, c) += perturbation_ * least[c];
    if (!(substitute[c] > 0)) substitute[c] = std::numeric_limits<T>::infinity();
  }
  return tiles_.factor(target, least, substitute, &inverse_[piece.first]);
}

// Into how many shares the rows below a diagonal block are cut, or 0 if they stay with the block.
template <class T>
int SupernodalFactor<T>::sharesOf(const Panel<T>& below) const {
  const size_t shares = below.height > 0 ? below.size() * sizeof(T) / kLeastSolveBytes : 0;
  return shares < 2 ? 0 : static_cast<int>(std::min<size_t>(shares, context_.team.size()));
}

// A backward solve steps down through memory but reads each panel upwards, which the hardware does not foresee.
template <class T>
void SupernodalFactor<T>::prefetchBefore(int p) const {
  constexpr size_t kAhead = kPrefetchBytes / sizeof(T);
  if (offset_[p] < kAhead) return;
  const size_t first = offset_[p] - kAhead;
  for (size_t k = first, end = std::min(offset_[p], offset_[p + 1] - kAhead); k < end; k += kStrip<T>) {
    RITZLP_PREFETCH(values_.data() + k);
  }
}

template <class T>
void SupernodalFactor<T>::forwardTop(int p) {
  const Panel<T> whole = panel(p);
  const int head = (whole.width + kStrip<T> - 1) / kStrip<T>;
  const int strips = whole.strips() - head;
  const int shares = sharesOf(whole.slice(head, whole.strips()));
  T* x = work_.data();
  tiles_.forward(shares > 0 ? whole.slice(0, head) : whole, rows(p), inverse(p), x);
  if (shares == 0) return;
  context_.team.forEach(shares, [&](int share) {
    const FlushDenormals flush;
    const int first = head + strips * share / shares;
    const Panel<T> part = whole.slice(first, head + strips * (share + 1) / shares);
    tiles_.forwardBelow(part, rows(p) + first * kStrip<T>, x + rows(p)[0], x);
  });
}

template <class T>
void SupernodalFactor<T>::backwardTop(int p) {
  prefetchBefore(p);
  const Panel<T> whole = panel(p);
  const int head = (whole.width + kStrip<T> - 1) / kStrip<T>;
  const Panel<T> below = whole.slice(head, whole.strips());
  const int shares = sharesOf(below);
  T* x = work_.data();
  if (shares > 0) {
    context_.team.forEach(shares, [&](int share) {
      const FlushDenormals flush;
      tiles_.backwardBelow(below, rows(p) + head * kStrip<T>, whole.width * share / shares,
                           whole.width * (share + 1) / shares, sign(p), x, x + rows(p)[0]);
    });
  }
  tiles_.backward(shares > 0 ? whole.slice(0, head) : whole, rows(p), inverse(p), sign(p), x);
}

template <class T>
void SupernodalFactor<T>::solve(const double* b, double* x) {
  const FlushDenormals flush;
  const SolvePlan& order = solvePlan_;
  T* work = work_.data();
  std::transform(b, b + order.columns, work, [](double value) { return static_cast<T>(value); });
  const size_t top = order.topColumns.size();
  const auto forGroups = [&](const auto& job) {
    if (order.groups() > 0) context_.team.forEach(order.groups(), job);
  };

  forGroups([&](int group) {
    const FlushDenormals flushHere;
    std::fill_n(work + order.columns + group * top, top, T{0});
    for (int k = order.groupStart[group]; k < order.groupStart[group + 1]; ++k) {
      const int p = order.grouped[k];
      tiles_.forward(panel(p), &order.forwardRows[plan_.panels[p].rows], inverse(p), work);
    }
  });
  for (const T* copy = work + order.columns; copy < work + work_.size(); copy += top) {
    for (size_t k = 0; k < top; ++k) work[order.topColumns[k]] += copy[k];
  }
  for (const int p : order.top) forwardTop(p);
  std::for_each(order.top.rbegin(), order.top.rend(), [&](int p) { backwardTop(p); });
  forGroups([&](int group) {
    const FlushDenormals flushHere;
    for (int k = order.groupStart[group + 1] - 1; k >= order.groupStart[group]; --k) {
      const int p = order.grouped[k];
      prefetchBefore(p);
      tiles_.backward(panel(p), rows(p), inverse(p), sign(p), work);
    }
  });
  std::copy_n(work, order.columns, x);
}

template class SupernodalFactor<double>;
template class SupernodalFactor<float>;

}  // namespace ritzlp
