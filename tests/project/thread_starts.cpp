// Counts the threads that calls start. A program's own function takes the place of the system's.
#include "support/every_call.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>

namespace {

int started = 0;

int started_by(const library_call& call, const way_of_running& how) {
  started = 0;
  require_ok(call.run(how).status());
  return started;
}

} // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                              void* (*work)(void*), void* context) noexcept {
  ++started;
  return reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"))(
      thread, attributes, work, context);
}

TEST_CASE("a call starts its threads once, and none if it has an executor") {
  pb::thread_pool pool{3};
  int all = 0;
  for (const library_call& call : every_call()) {
    INFO(call.name);
    const int own = started_by(call, {.threads = 3});
    CHECK(own <= 2);
    all += own;
    CHECK(started_by(call, {.threads = 3, .executor = pool}) == 0);
  }
  CHECK(all >= 20);
}

TEST_CASE("0 threads counts only the processors that the process may use") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  CHECK(pb::thread_pool{}.workers() ==
        static_cast<std::size_t>(std::min(CPU_COUNT(&before), pb::max_threads)));
  cpu_set_t one{};
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(pb::thread_pool{}.workers() == 1);
  CHECK(started_by(every_call()[0], {.threads = 0}) == 0);
  REQUIRE(sched_setaffinity(0, sizeof before, &before) == 0);
}
