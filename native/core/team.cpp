#include "core/team.h"

#include <chrono>
#include <new>
#include <string>
#include <utility>

#include "core/old_systems.h"
#include "core/stopped.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <emmintrin.h>
#endif

#if defined(RITZLP_FOR_OLD_SYSTEMS) && _GLIBCXX_RELEASE >= 12
// The newer version differs only in allowing the thread to be cancelled.
__asm__(
    ".symver _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE,"
    "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE@GLIBCXX_3.4.11");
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
  if (error_) error_();
}

void Team::attempt(int member) {
  try {
    (*job_)(member);
  } catch (const Stopped& error) {
    fail([status = std::string(error.what())] { throw Stopped(status); });
  } catch (const std::bad_alloc&) {
    fail([] { throw std::bad_alloc(); });
  } catch (const std::exception& error) {
    fail([what = std::string(error.what())] { throw std::runtime_error(what); });
  }
}

void Team::fail(std::function<void()> error) {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!error_) error_ = std::move(error);
  failed_ = true;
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
