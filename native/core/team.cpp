#include "core/team.h"

#include <chrono>

#if defined(__x86_64__) || defined(_M_X64)
#include <emmintrin.h>
#endif

namespace ritzlp {
namespace {

constexpr int kSpinTurns = 500;
// Jobs come in bursts, and waking a sleeping thread costs more than a short job.
constexpr int kTurnsBeforeSleep = 3000;

}  // namespace

void relax(int& turns) {
  if (turns < kSpinTurns) {
#if defined(__x86_64__) || defined(_M_X64)
    _mm_pause();
#endif
  } else if (turns < 2 * kTurnsBeforeSleep) {
    std::this_thread::yield();
  } else {
    std::this_thread::sleep_for(std::chrono::microseconds(20));
    return;
  }
  ++turns;
}

Team::~Team() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
    ++generation_;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Team::run(const std::function<void(int)>& job) {
  while (static_cast<int>(threads_.size()) + 1 < size_) {
    threads_.emplace_back(&Team::serve, this, static_cast<int>(threads_.size()) + 1, generation_.load());
  }
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    job_ = &job;
    error_ = nullptr;
    failed_ = false;
    open_ = true;
    ++generation_;
  }
  wake_.notify_all();
  attempt(0);
  open_ = false;
  for (int turns = 0; inside_.load() > 0;) relax(turns);
  if (error_) std::rethrow_exception(error_);
}

void Team::attempt(int member) {
  try {
    (*job_)(member);
  } catch (...) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!error_) error_ = std::current_exception();
    failed_ = true;
  }
}

void Team::serve(int member, unsigned seen) {
  for (;;) {
    for (int turns = 0; generation_.load() == seen && turns < kTurnsBeforeSleep;) relax(turns);
    if (generation_.load() == seen) {
      std::unique_lock<std::mutex> lock(mutex_);
      wake_.wait(lock, [&] { return generation_.load() != seen; });
    }
    seen = generation_.load();
    if (closing_) return;
    ++inside_;
    if (open_) attempt(member);
    --inside_;
  }
}

}  // namespace ritzlp
