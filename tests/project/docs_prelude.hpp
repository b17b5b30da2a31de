// What the code in the docs takes for granted.
#pragma once

#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>
#include <phaseblit/texture/compress.hpp>
#include <phaseblit/video.hpp>

#include <cmath>
#include <cstdint>
#include <iostream>
#include <sstream>
#include <vector>

namespace pb = phaseblit;

inline int failures = 0;

inline std::vector<std::uint8_t> in_pixels(std::size_t{1023} * 767 * 4 * 2, 200);
inline std::vector<std::uint8_t> out_pixels(std::size_t{1024} * 768 * 4);
inline const void* const in = in_pixels.data();
inline void* const out = out_pixels.data();

inline const pb::const_image_view source{in, {1023, 767}, pb::formats::rgba8_srgb};
inline const pb::image_view destination{out, {512, 384}, pb::formats::rgba8_srgb};

template <class... Things>
void use(const Things&... /*things*/) {}

/// The docs' stand-in for error handling.
template <class Outcome>
requires std::constructible_from<bool, Outcome>
void check(const Outcome& outcome) {
  if (!outcome) {
    std::cerr << outcome.message() << '\n';
  }
}

/// A block fails if it reports anything.
inline void run_block(void (*block)()) {
  std::ostringstream errors;
  std::streambuf* const original = std::cerr.rdbuf(errors.rdbuf());
  block();
  std::cerr.rdbuf(original);
  std::cerr << errors.str();
  failures += errors.str().empty() ? 0 : 1;
}
