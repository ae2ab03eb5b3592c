#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace ritzlp {

// A fixed number of threads that run one job together. They start with the first job, so small models start none.
class Team {
 public:
  explicit Team(int size) : size_(size) {}
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  int size() const { return size_; }

  // Calls job(0) on this thread, and job(member) on each other that comes before it returns, perhaps twice: a thread
  // that has no core holds nobody up. So a job takes its work from a shared counter. Rethrows the first exception.
  // A job must not use the team.
  void run(const std::function<void(int)>& job);

  // Calls job(k) once for each k in [0, count), on whichever thread is free.
  template <class Job>
  void forEach(int count, const Job& job) {
    if (count == 1 || size_ == 1) {
      for (int k = 0; k < count; ++k) job(k);
      return;
    }
    std::atomic<int> next{0};
    const auto share = [&](int /*member*/) {
      for (int k = next++; k < count && !failed(); k = next++) job(k);
    };
    run(std::cref(share));
  }

  // Whether a member of the running job has thrown: the others must stop waiting for it.
  bool failed() const { return failed_.load(std::memory_order_relaxed); }

 private:
  void serve(int member, unsigned seen);
  void attempt(int member);

  const int size_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable wake_;
  const std::function<void(int)>* job_ = nullptr;
  std::function<void()> error_;  // throws it again; std::exception_ptr would need a recent libstdc++
  void fail(std::function<void()> error);
  std::atomic<unsigned> generation_{0};
  std::atomic<bool> open_{false};
  std::atomic<int> inside_{0};  // the other members that may be in the job
  std::atomic<bool> failed_{false};
  std::atomic<bool> closing_{false};
};

// One turn of a wait for another thread: spins at first, then gives the core away.
void relax(int& turns);

}  // namespace ritzlp
