// What the compiler needs to build one loop for several instruction sets in one file.
#pragma once

#include "../base/linkage.hpp"

#include <bit>

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define PHASEBLIT_X86 1
#else
#define PHASEBLIT_X86 0
#endif

#if defined(__aarch64__) || defined(_M_ARM64)
#define PHASEBLIT_ARM 1
#else
#define PHASEBLIT_ARM 0
#endif

// On Windows, GCC stores AVX registers to the stack as if that were aligned for them (its bug
// 54412).
#if PHASEBLIT_X86 &&                                                                               \
    (!defined(_WIN32) || !defined(__GNUC__) || defined(__clang__) || defined(PHASEBLIT_MINGW_AVX))
#define PHASEBLIT_AVX 1
#else
#define PHASEBLIT_AVX 0
#endif

// A build may leave instruction sets out, to compile sooner.
#if PHASEBLIT_X86 && !defined(PHASEBLIT_NO_SSE4)
#define PHASEBLIT_HAS_SSE4 1
#else
#define PHASEBLIT_HAS_SSE4 0
#endif
#if PHASEBLIT_AVX && !defined(PHASEBLIT_NO_AVX2)
#define PHASEBLIT_HAS_AVX2 1
#else
#define PHASEBLIT_HAS_AVX2 0
#endif
#if PHASEBLIT_AVX && !defined(PHASEBLIT_NO_AVX512)
#define PHASEBLIT_HAS_AVX512 1
#else
#define PHASEBLIT_HAS_AVX512 0
#endif
#if PHASEBLIT_ARM && !defined(PHASEBLIT_NO_NEON)
#define PHASEBLIT_HAS_NEON 1
#else
#define PHASEBLIT_HAS_NEON 0
#endif
// A WebAssembly module cannot ask what its host has, so -msimd128 decides.
#if defined(__wasm_simd128__)
#define PHASEBLIT_HAS_SIMD128 1
#else
#define PHASEBLIT_HAS_SIMD128 0
#endif

// For a module that is downloaded: it has one engine, and no scalar loops beside the vector ones.
#if defined(PHASEBLIT_COMPACT) && PHASEBLIT_HAS_SIMD128
#define PHASEBLIT_IS_COMPACT 1
#else
#define PHASEBLIT_IS_COMPACT 0
#endif

#define PHASEBLIT_SSE4_SETS "sse4.1"
#define PHASEBLIT_AVX2_SETS "avx2,fma,f16c"
#define PHASEBLIT_AVX512_SETS                                                                      \
  "avx2,fma,f16c,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vnni"

#define PHASEBLIT_PRAGMA(text) _Pragma(#text)

// The loops are already vectorised.
#ifdef PHASEBLIT_IDLE_PASSES
#define PHASEBLIT_OPTIMISE(passes) PHASEBLIT_PRAGMA(GCC optimize(passes, "no-tree-vectorize"))
#define PHASEBLIT_SKIP_IDLE_PASSES PHASEBLIT_OPTIMISE(PHASEBLIT_IDLE_PASSES)
#else
#define PHASEBLIT_SKIP_IDLE_PASSES
#endif

// Functions between these two may use the instruction sets named, whatever the command line says.
#if defined(__clang__)
#define PHASEBLIT_BEGIN_TARGET(sets)                                                               \
  PHASEBLIT_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define PHASEBLIT_END_TARGET PHASEBLIT_PRAGMA(clang attribute pop)
#elif defined(__GNUC__)
#define PHASEBLIT_BEGIN_TARGET(sets)                                                               \
  PHASEBLIT_PRAGMA(GCC push_options) PHASEBLIT_PRAGMA(GCC target(sets)) PHASEBLIT_SKIP_IDLE_PASSES
#define PHASEBLIT_END_TARGET PHASEBLIT_PRAGMA(GCC pop_options)
#else
#define PHASEBLIT_BEGIN_TARGET(sets)
#define PHASEBLIT_END_TARGET
#endif

#if defined(__GNUC__) || defined(__clang__)
// Hides a value from the optimiser, which would otherwise fuse or reorder the arithmetic around it
// differently for each instruction set.
#define PHASEBLIT_OPAQUE_POINTER(value) __asm__("" : "+r"(value))
#if PHASEBLIT_X86
#define PHASEBLIT_OPAQUE(value) __asm__("" : "+v"(value))
#elif PHASEBLIT_ARM
#define PHASEBLIT_OPAQUE(value) __asm__("" : "+w"(value))
#elif defined(__wasm__)
#define PHASEBLIT_OPAQUE(value) __asm__("" : "+r"(value))
#else
#define PHASEBLIT_OPAQUE(value) __asm__("" : "+m"(value))
#endif
#else
#define PHASEBLIT_OPAQUE(value) static_cast<void>(value)
#define PHASEBLIT_OPAQUE_POINTER(value) static_cast<void>(value)
#endif

static_assert(std::endian::native == std::endian::little,
              "phaseblit needs a little-endian processor");
