// Shares numbered jobs among threads.
#pragma once

#include "../../blit/options.hpp"

#include "counter.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

// WebAssembly has threads only if it is built with -pthread.
#if defined(__wasm__) && !defined(_REENTRANT)
#define PHASEBLIT_ONE_THREAD 1
#else
#define PHASEBLIT_ONE_THREAD 0
#endif

// std::thread allocates, and reports failure only by throwing.
#if defined(_WIN32)
#include <mutex>
#include <process.h>
#include <thread>
// As in <windows.h>, whose macros a user may not want.
extern "C" __declspec(dllimport) unsigned long __stdcall WaitForSingleObject(void*, unsigned long);
extern "C" __declspec(dllimport) int __stdcall CloseHandle(void*);
#elif !PHASEBLIT_ONE_THREAD
#include <pthread.h>
#include <unistd.h>
#endif

namespace phaseblit::detail {

/// Runs a function on a thread of its own, if one can be had, and waits for it on destruction.
class helper_thread {
public:
  helper_thread() = default;
  helper_thread(const helper_thread&) = delete;
  helper_thread& operator=(const helper_thread&) = delete;

#if PHASEBLIT_ONE_THREAD
  void start(void* (* /*work*/)(void*), void* /*context*/) {}
  static long processors() { return 1; }
#elif !defined(_WIN32)
  void start(void* (*work)(void*), void* context) {
    started_ = pthread_create(&thread_, nullptr, work, context) == 0;
  }
  ~helper_thread() {
    if (started_) {
      pthread_join(thread_, nullptr);
    }
  }
  static long processors() { return sysconf(_SC_NPROCESSORS_ONLN); }

private:
  pthread_t thread_{};
  bool started_ = false;
#else
  void start(void* (*work)(void*), void* context) {
    work_ = work;
    context_ = context;
    thread_ = reinterpret_cast<void*>(_beginthreadex(nullptr, 0, enter, this, 0, nullptr));
  }
  ~helper_thread() {
    if (thread_ != nullptr) {
      WaitForSingleObject(thread_, 0xffffffff);
      CloseHandle(thread_);
    }
  }
  static long processors() { return static_cast<long>(std::thread::hardware_concurrency()); }

private:
  static unsigned __stdcall enter(void* self) {
    const auto& helper = *static_cast<const helper_thread*>(self);
    helper.work_(helper.context_);
    return 0;
  }

  void* thread_ = nullptr;
  void* (*work_)(void*) = nullptr;
  void* context_ = nullptr;
#endif
};

/// Moving one gives a new one, so that its holder can be moved into place.
class mutex {
public:
  mutex() = default;
  mutex(mutex&& /*other*/) noexcept {}
  mutex& operator=(mutex&&) = delete;
  ~mutex() = default;

#if PHASEBLIT_ONE_THREAD
  void lock() {}
  void unlock() {}
#elif !defined(_WIN32)
  void lock() { pthread_mutex_lock(&mutex_); }
  void unlock() { pthread_mutex_unlock(&mutex_); }

private:
  pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
#else
  void lock() { mutex_.lock(); }
  void unlock() { mutex_.unlock(); }

private:
  std::mutex mutex_;
#endif
};

/// Calls `work(worker, job)` once for each job. A worker number belongs to one thread throughout.
template <std::invocable<std::size_t, std::size_t> Work>
void run_jobs(std::size_t workers, std::size_t jobs, const Work& work) {
  struct queue {
    const Work* work;
    std::size_t jobs;
    counter next_worker{0};
    counter next_job{0};
  } shared_queue{&work, jobs};

  const auto drain = [](void* context) -> void* {
    auto& q = *static_cast<queue*>(context);
    const std::size_t worker = q.next_worker.increment();
    for (std::size_t job = 0; (job = q.next_job.increment()) < q.jobs;) {
      (*q.work)(worker, job);
    }
    return nullptr;
  };
  workers = (std::min)(workers, jobs);
  if (workers <= 1) {
    drain(&shared_queue);
    return;
  }
  std::array<helper_thread, max_threads - 1> helpers;
  for (std::size_t i = 0; i + 1 < workers; ++i) {
    helpers[i].start(drain, &shared_queue);
  }
  drain(&shared_queue);
}

} // namespace phaseblit::detail
