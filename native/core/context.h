#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <thread>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "core/stopped.h"
#include "core/team.h"

namespace ritzlp {

// What the kernels of one solve share: its threads and its limits.
class Context {
 public:
  // `cancel`, which may be null, is set to nonzero by another thread.
  Context(int threads, double seconds, double bytes, const std::atomic<int32_t>* cancel)
      : team(threads), limit(bytes), seconds_(seconds), cancel_(cancel) {}

  // Throws Stopped once the time is up or the solve is cancelled. Any thread may call it; it takes about 30 ns.
  void poll() const {
    if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed) != 0) throw Stopped("cancelled");
    const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
    if (elapsed > seconds_) throw Stopped("time-limit");
    if (elapsed > nextQuestion_.load(std::memory_order_relaxed)) askHost(elapsed);
  }

  // Throws Stopped if `bytes` more would pass the memory limit. Call it before an allocation that can outgrow the
  // input.
  void require(double bytes) const {
    if (static_cast<double>(held) + bytes > limit) throw Stopped("memory-limit");
  }

  // `require`, before one block. If that is a large share of the limit, the pages that malloc kept of earlier work go
  // back to the system first: the block cannot reuse them, and `held` does not count them.
  void makeRoom(double bytes) const {
    require(bytes);
    if (bytes > limit / 8) returnFreedPages();
  }

  // After an array has moved to a block of this size. If that is large, malloc would keep the old one's pages.
  static void outgrown(size_t bytes) {
    if (bytes > kLargeBlock) returnFreedPages();
  }

  // Whether the caller is being ended. Only the thread that made the context asks, and only now and then.
  std::function<bool()> abandoned;
  Team team;
  double limit;      // on `held`
  int64_t held = 0;  // bytes in this solve's kernels, as of the end of the last call into each

 private:
  static constexpr size_t kLargeBlock = 4 << 20;

  static constexpr double kSecondsBetweenQuestions = 0.02;

  void askHost(double elapsed) const {
    if (std::this_thread::get_id() == owner_) {
      if (abandoned && abandoned()) {
        abandoned_ = true;
      } else {
        nextQuestion_ = elapsed + kSecondsBetweenQuestions;
      }
    }
    if (abandoned_) throw Stopped("cancelled");
  }

  static void returnFreedPages() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
  }

  using Clock = std::chrono::steady_clock;
  const Clock::time_point start_ = Clock::now();
  const double seconds_;
  const std::atomic<int32_t>* const cancel_;
  const std::thread::id owner_ = std::this_thread::get_id();
  mutable std::atomic<double> nextQuestion_{kSecondsBetweenQuestions};
  mutable std::atomic<bool> abandoned_{false};
};

// The memory that some vectors hold.
template <class... Vectors>
size_t bytesOf(const Vectors&... vectors) {
  return (size_t{0} + ... + (vectors.capacity() * sizeof(typename Vectors::value_type)));
}

}  // namespace ritzlp
