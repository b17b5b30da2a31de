// Quick tests of a tile of working pixels, so that ordinary tiles pass by the stages that mend.
#pragma once

#include "../base/bits.hpp"
#include "../simd/loop_table.hpp"
#include "stage.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// As the loop, for rows of any length. Their padding may hold anything, so it is not read.
PHASEBLIT_NOINLINE inline std::array<std::uint32_t, 4> survey(const loop_table& loops,
                                                              const survey_job& job) {
  const std::size_t whole = job.samples / block_samples * block_samples;
  std::array<std::uint32_t, 4> seen =
      loops.survey({job.pixels, whole, job.rows, job.kept, job.least});
  if (whole != 0 && whole != job.samples) {
    // The last block overlaps the one before.
    const std::size_t start = job.samples - block_samples;
    const std::array last =
        loops.survey({job.pixels.from(4 * start), block_samples, job.rows, job.kept, job.least});
    for (std::size_t i = 0; i < 4; ++i) {
      seen[(start + i) % 4] |= last[i];
    }
  }
  for (std::size_t y = 0; y < job.rows && whole == 0; ++y) {
    for (std::size_t at = 0; at < job.samples; ++at) {
      std::uint32_t bits = 0;
      std::memcpy(&bits, job.pixels.row(y) + 4 * at, sizeof bits);
      seen[at % 4] |= (bits & job.kept) - job.least;
    }
  }
  return seen;
}

inline bool is_all_finite(const loop_table& loops, const_tile pixels, std::size_t samples,
                          std::size_t rows) {
  // Adding one to an exponent of all ones carries into the sign.
  constexpr std::uint32_t exponent = 0x7f800000;
  constexpr std::uint32_t exponent_step = 0x00800000;
  const auto [a, b, c, d] = survey(loops, {pixels, samples, rows, exponent, 0 - exponent_step});
  return (a | b | c | d) >> 31 == 0;
}

/// False only if the tile is all opaque, or all clear. `context` says where alpha is.
inline bool may_have_fringe(const loop_table& loops, const step_context& context, const_tile pixels,
                            std::size_t samples, std::size_t rows) {
  // In units of the last place. That is more than a filter's rounding, and less than
  // `opaque_margin`.
  constexpr std::uint32_t slack = 1024;
  const float first = reinterpret_cast<const float*>(pixels.data)[context.spread[0] / 4];
  const float usual = first > 0.5F ? 1 : (first > 0 ? transparent_weight : 0);
  const std::array seen =
      survey(loops, {pixels, samples, rows, UINT32_MAX, bits_as<std::uint32_t>(usual) - slack});
  return (seen[context.spread[0] / 4] | seen[context.spread[12] / 4]) >= 2 * slack;
}

} // namespace phaseblit::detail
