// Encodes the colour blocks of BC1 and BC3.
#pragma once

#include "line_fitter.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <optional>

namespace phaseblit::detail {

/// BC1 to BC5 do not round their blends, so their pixels are fitted in this many units to a code.
inline constexpr float units_per_code = 64;

inline constexpr std::array<line_effort, 3> bc1_efforts{{{1, 2, 0}, {14, 1, 0}, {48, 2, 2}}};

/// A line of thirds has `steps` of 3. One of halves has 2, and may have holes: transparent pixels.
inline void write_bc1(block_line line, unsigned steps, unsigned visible, std::byte* out) {
  const auto word_of = [&](std::size_t end) {
    return unsigned{line.codes[end][0]} << 11 | unsigned{line.codes[end][1]} << 5 |
           line.codes[end][2];
  };
  // The order of the endpoints tells the two apart.
  if ((word_of(0) > word_of(1)) != (steps == 3)) {
    line.reverse(steps);
  }
  std::uint64_t bits = word_of(0) | word_of(1) << 16;
  for (unsigned i = 0; i < 16; ++i) {
    const unsigned index = word_of(0) == word_of(1) ? 0 : line.indices[i];
    const std::uint64_t stored = index == steps ? 1 : (index == 0 ? 0 : index + 1);
    bits |= ((visible >> i & 1) != 0 ? stored : 3) << (32 + 2 * i);
  }
  std::memcpy(out, &bits, sizeof bits);
}

/// How badly index 1 between two codes of `bits` stands for a byte. First, it should be within one
/// step both exactly and for decoders that round down. Then it should be near, in that order of the
/// two.
inline int flat_bc1_cost(int value, int first, int second, unsigned bits, int steps) {
  const int parts = steps * ((1 << bits) - 1);
  const int exact = std::abs((510 * ((steps - 1) * first + second) + parts) / (2 * parts) - value);
  const int lowered = std::abs(((steps - 1) * widen_to_byte(static_cast<unsigned>(first), bits) +
                                widen_to_byte(static_cast<unsigned>(second), bits)) /
                                   steps -
                               value);
  return ((std::max)(exact, lowered) > 1 ? 4096 : 0) + 256 * exact * exact +
         16 * lowered * lowered + std::abs(first - second);
}

/// The line whose index 1 is nearest to a colour. Its error is that cost.
inline block_line flat_bc1_line(const std::array<float, 4>& pixel, int steps) {
  block_line line{.error = 0};
  line.indices.fill(1);
  for (std::size_t c = 0; c < 3; ++c) {
    const unsigned bits = c == 1 ? 6 : 5;
    const int top = (1 << bits) - 1;
    const auto value = static_cast<int>(pixel[c] / units_per_code);
    const int below = value * top * steps / 255;
    int least = 1 << 30;
    for (int i = 0; i < 8; ++i) {
      const int first = std::clamp(below / steps + i / 2 - 1, 0, top);
      const int second = std::clamp(below + i % 2 - (steps - 1) * first, 0, top);
      if (const int cost = flat_bc1_cost(value, first, second, bits, steps); cost < least) {
        least = cost;
        line.codes[0][c] = static_cast<std::uint16_t>(first);
        line.codes[1][c] = static_cast<std::uint16_t>(second);
      }
    }
    line.error += static_cast<float>(least);
  }
  return line;
}

/// Pixels are bytes times `units_per_code`. A pixel whose alpha is below `least_visible` is a hole.
/// Without that value the block is BC3's, which has only thirds, and lies in its second eight
/// bytes.
inline void encode_bc1(block_jobs jobs, line_fitter& fitter, std::size_t effort,
                       std::optional<float> least_visible) {
  std::array<unsigned, most_blocks> visible{};
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    for (unsigned i = 0; i < 16; ++i) {
      visible[job] |= !least_visible || jobs[job]->pixels[i][3] >= *least_visible ? 1U << i : 0;
    }
  }
  std::array<std::array<block_line, 2>, most_blocks> lines{};
  for (const int steps : {3, 2}) {
    fitter.begin({.channels = 3,
                  .steps = static_cast<float>(steps),
                  .parts = static_cast<float>(steps),
                  .top = {31, 63, 31},
                  .scale = {repeating_scale(5), repeating_scale(6), repeating_scale(5)},
                  .unit = units_per_code,
                  .may_round_down = true},
                 bc1_efforts[effort]);
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const block_colours& pixels = jobs[job]->pixels;
      const bool has_holes = visible[job] != all_pixels;
      block_line& line = lines[job][steps == 3 ? 0 : 1];
      if (steps == 3 ? has_holes : !least_visible) {
        continue;
      }
      if (visible[job] == 0) {
        line.error = 0;
      } else if (is_flat(pixels, visible[job], 0, 3)) {
        line =
            flat_bc1_line(pixels[static_cast<std::size_t>(std::countr_zero(visible[job]))], steps);
      } else if (steps == 3 || has_holes || effort > 0) {
        fitter.add(pixels, visible[job], channels_in_order, line);
      }
    }
    fitter.finish();
  }
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const bool has_halves = lines[job][1].error < lines[job][0].error;
    write_bc1(lines[job][has_halves ? 1 : 0], has_halves ? 2 : 3, visible[job],
              jobs[job]->out + (least_visible ? 0 : 8));
  }
}

} // namespace phaseblit::detail
