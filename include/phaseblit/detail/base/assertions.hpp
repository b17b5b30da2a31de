// Checks on the engine's own preconditions. A failure is a bug in phaseblit, and never bad input.
// They are compiled only where PHASEBLIT_ASSERTIONS is defined, as it is in the tests.
#pragma once

#if defined(PHASEBLIT_ASSERTIONS)

#include <cstdio>
#include <cstdlib>

namespace phaseblit::detail {

[[noreturn]] inline void report_broken(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: phaseblit expected %s\n", file, line, condition);
  std::abort();
}

} // namespace phaseblit::detail

#define PHASEBLIT_ASSERT(...)                                                                      \
  ((__VA_ARGS__) ? void() : ::phaseblit::detail::report_broken(__FILE__, __LINE__, #__VA_ARGS__))
#else
#define PHASEBLIT_ASSERT(...) void()
#endif
