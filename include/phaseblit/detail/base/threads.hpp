// The system's threads and locks. Those of the standard library allocate, report failure only by
// throwing, and are slow to compile.
#pragma once

#include <cstddef>

// WebAssembly has threads only if it is built with -pthread.
#if defined(__wasm__) && !defined(_REENTRANT)
#define PHASEBLIT_ONE_THREAD 1
#else
#define PHASEBLIT_ONE_THREAD 0
#endif

#if defined(_WIN32)
#include <condition_variable>
#include <mutex>
#include <process.h>
#include <thread>
// As in <windows.h>, whose macros a user may not want.
extern "C" __declspec(dllimport) unsigned long __stdcall WaitForSingleObject(void*, unsigned long);
extern "C" __declspec(dllimport) int __stdcall CloseHandle(void*);
#elif !PHASEBLIT_ONE_THREAD
#include <pthread.h>
#include <sched.h>
#include <unistd.h>
#endif

namespace phaseblit::detail {

// `start_thread<Work>(thread, context)` runs `Work(context)`, and returns whether it could.
#if PHASEBLIT_ONE_THREAD

struct thread_handle {};
template <void (*Work)(void*)>
bool start_thread(thread_handle& /*thread*/, void* /*context*/) {
  return false;
}
inline void join_thread(thread_handle /*thread*/) {}
inline void yield_thread() {}
inline std::size_t usable_processors() { return 1; }

struct system_mutex {
  void lock() {}
  static bool try_lock() { return true; }
  void unlock() {}
};

struct system_condition {
  void wait(system_mutex& /*held*/) {}
  void notify_all() {}
};

#elif defined(_WIN32)

using thread_handle = void*;
template <void (*Work)(void*)>
unsigned __stdcall enter_thread(void* context) {
  Work(context);
  return 0;
}
template <void (*Work)(void*)>
bool start_thread(thread_handle& thread, void* context) {
  thread =
      reinterpret_cast<void*>(_beginthreadex(nullptr, 0, enter_thread<Work>, context, 0, nullptr));
  return thread != nullptr;
}
inline void join_thread(thread_handle thread) {
  WaitForSingleObject(thread, 0xffffffff);
  CloseHandle(thread);
}
inline void yield_thread() { std::this_thread::yield(); }
inline std::size_t usable_processors() { return std::thread::hardware_concurrency(); }

using system_mutex = std::mutex;

class system_condition {
public:
  void wait(system_mutex& held) {
    std::unique_lock<std::mutex> lock{held, std::adopt_lock};
    condition_.wait(lock);
    lock.release();
  }
  void notify_all() { condition_.notify_all(); }

private:
  std::condition_variable condition_;
};

#else

using thread_handle = pthread_t;
template <void (*Work)(void*)>
bool start_thread(thread_handle& thread, void* context) {
  const auto enter = [](void* given) -> void* {
    Work(given);
    return nullptr;
  };
  return pthread_create(&thread, nullptr, enter, context) == 0;
}
inline void join_thread(thread_handle thread) { pthread_join(thread, nullptr); }
inline void yield_thread() { sched_yield(); }

inline std::size_t usable_processors() {
#if defined(__linux__) && defined(CPU_COUNT)
  // It fails if the machine has more processors than the set can hold.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
  }
#endif
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? static_cast<std::size_t>(online) : 1;
}

struct system_mutex {
  void lock() { pthread_mutex_lock(&handle); }
  bool try_lock() { return pthread_mutex_trylock(&handle) == 0; }
  void unlock() { pthread_mutex_unlock(&handle); }

  pthread_mutex_t handle = PTHREAD_MUTEX_INITIALIZER;
};

struct system_condition {
  void wait(system_mutex& held) { pthread_cond_wait(&handle, &held.handle); }
  void notify_all() { pthread_cond_broadcast(&handle); }

  pthread_cond_t handle = PTHREAD_COND_INITIALIZER;
};

#endif

/// Moving one gives a new one, so that its holder can be moved into place.
struct mutex : system_mutex {
  mutex() = default;
  mutex(mutex&& /*other*/) noexcept {}
  mutex& operator=(mutex&&) = delete;
  ~mutex() = default;
};

} // namespace phaseblit::detail
