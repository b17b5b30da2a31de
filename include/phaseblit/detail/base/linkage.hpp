// Where the engine is compiled.
//
// By default it is inline in every file that uses it. A program that defines
// PHASEBLIT_SEPARATE_ENGINE everywhere gets declarations only, and defines PHASEBLIT_IMPLEMENTATION
// in the one file that is to hold the engine.
#pragma once

// After an #error a compiler goes on, and buries it under hundreds more. A missing file stops it.
#if __cplusplus <= 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG > 201703L)
#include <phaseblit needs C++20: compile with -std=c++20 or later>
#endif

#if defined(PHASEBLIT_IMPLEMENTATION)
#define PHASEBLIT_API
#define PHASEBLIT_DEFINES_ENGINE 1
#elif defined(PHASEBLIT_SEPARATE_ENGINE)
#define PHASEBLIT_API
#define PHASEBLIT_DEFINES_ENGINE 0
#else
#define PHASEBLIT_API inline
#define PHASEBLIT_DEFINES_ENGINE 1
#endif

// Code that runs once a plan is kept out of line and small, which is also quicker to compile.
#if defined(__GNUC__) || defined(__clang__)
// Before version 12, naming passes to skip would also drop the command line's options.
#if !defined(__clang__) && __GNUC__ >= 12 && defined(__OPTIMIZE__)
// These passes take a tenth of the time to compile a blit, and gain nothing in our code.
#define PHASEBLIT_IDLE_PASSES                                                                      \
  "no-tree-pta,no-tree-vrp,no-tree-bit-ccp,no-thread-jumps,no-schedule-insns2,no-optimize-strlen"
// These only gain in code that runs often.
#define PHASEBLIT_HOT_PASSES                                                                       \
  ",no-tree-pre,no-gcse,no-tree-loop-optimize,no-rerun-cse-after-loop,no-expensive-optimizations," \
  "no-tree-reassoc,no-dse,no-forward-propagate,no-tree-sink,no-peephole2,no-crossjumping,"         \
  "no-cprop-registers,no-if-conversion"
#define PHASEBLIT_NOINLINE [[gnu::noinline, gnu::optimize(PHASEBLIT_IDLE_PASSES)]]
#define PHASEBLIT_COLD                                                                             \
  [[ gnu::cold, gnu::noinline, gnu::optimize(PHASEBLIT_IDLE_PASSES PHASEBLIT_HOT_PASSES) ]]
#else
#define PHASEBLIT_NOINLINE [[gnu::noinline]]
#define PHASEBLIT_COLD [[gnu::cold, gnu::noinline]]
#endif
#define PHASEBLIT_INLINE [[gnu::always_inline]] inline
// At -O2, arrays of vectors stay in registers only if the loops over them are unrolled.
#define PHASEBLIT_UNROLL _Pragma("GCC unroll 24")
#else
#define PHASEBLIT_NOINLINE __declspec(noinline)
#define PHASEBLIT_COLD __declspec(noinline)
#define PHASEBLIT_INLINE __forceinline
#define PHASEBLIT_UNROLL
#endif

// GCC would warn where a template of ours has a parameter named like a global of the user's. The
// headers that users include put these round all that they hold.
#if defined(__GNUC__) && !defined(__clang__) && !defined(PHASEBLIT_IMPLEMENTATION)
#define PHASEBLIT_BEGIN_HEADERS                                                                    \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wshadow\"")
#define PHASEBLIT_END_HEADERS _Pragma("GCC diagnostic pop")
#else
#define PHASEBLIT_BEGIN_HEADERS
#define PHASEBLIT_END_HEADERS
#endif
