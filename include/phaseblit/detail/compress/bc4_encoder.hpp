// Encodes the blocks of one channel that BC3, BC4 and BC5 have.
#pragma once

#include "bc1_encoder.hpp"
#include "line_fitter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

inline constexpr std::array<line_effort, 3> bc4_efforts{{{1, 2, 0}, {12, 1, 0}, {48, 2, 2}}};

/// Pixels are codes times `units_per_code`. Signed codes are moved up by 127, so they end at 254.
class bc4_encoder {
public:
  bc4_encoder(std::uint8_t channel, bool is_signed)
      : channel_(channel), top_(is_signed ? 254 : 255) {}

  /// It writes the eight bytes at `offset` in each block.
  void encode(block_jobs jobs, line_fitter& fitter, std::size_t effort, std::size_t offset) const {
    std::array<std::array<block_line, 2>, most_blocks> lines{};
    std::array<unsigned, most_blocks> inner{};
    for (const int steps : {7, 5}) {
      fitter.begin({.channels = 1,
                    .steps = static_cast<float>(steps),
                    .parts = static_cast<float>(steps),
                    .top = {static_cast<float>(top_)},
                    .scale = {1},
                    .unit = units_per_code},
                   bc4_efforts[effort]);
      for (std::size_t job = 0; job < jobs.size(); ++job) {
        const block_colours& pixels = jobs[job]->pixels;
        const unsigned members = inner[job] = steps == 7 ? all_pixels : inner_pixels(pixels);
        block_line& line = lines[job][steps == 7 ? 0 : 1];
        if (members == 0) {
          line.error = 0;
        } else if (is_flat(pixels, members, channel_, channel_ + 1U)) {
          line = flat_line(pixels[static_cast<std::size_t>(std::countr_zero(members))][channel_],
                           steps, members);
        } else if (steps == 7 || members != all_pixels || effort > 0) {
          fitter.add(pixels, members, {channel_}, line);
        }
      }
      fitter.finish();
    }
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const block_colours& pixels = jobs[job]->pixels;
      for (unsigned i = 0; i < 16; ++i) {
        const float miss = (inner[job] >> i & 1) != 0 ? 0 : from_extreme(pixels[i][channel_]);
        lines[job][1].error += miss * miss;
      }
      const bool has_fifths = lines[job][1].error < lines[job][0].error;
      write(lines[job][has_fifths ? 1 : 0], has_fifths ? 5 : 7,
            has_fifths ? inner[job] : all_pixels, pixels, jobs[job]->out + offset);
    }
  }

private:
  [[nodiscard]] float highest() const { return static_cast<float>(top_) * units_per_code; }
  [[nodiscard]] float from_extreme(float value) const {
    return (std::min)(value, highest() - value);
  }

  /// A line of fifths leaves two indices for the lowest and the highest value. These are the pixels
  /// that are not close enough to use them.
  [[nodiscard]] unsigned inner_pixels(const block_colours& pixels) const {
    float low = highest();
    float high = 0;
    for (const auto& pixel : pixels) {
      low = (std::min)(low, pixel[channel_]);
      high = (std::max)(high, pixel[channel_]);
    }
    unsigned inner = 0;
    for (unsigned i = 0; i < 16; ++i) {
      inner |= from_extreme(pixels[i][channel_]) > (high - low) / 32 ? 1U << i : 0;
    }
    return inner;
  }

  /// Between two neighbouring codes.
  [[nodiscard]] block_line flat_line(float value, int steps, unsigned members) const {
    const float parts =
        std::clamp(value, 0.0F, highest()) / units_per_code * static_cast<float>(steps);
    const auto nearest = static_cast<int>(std::lround(parts));
    const float miss =
        (parts - static_cast<float>(nearest)) * units_per_code / static_cast<float>(steps);
    block_line line{.error = miss * miss * static_cast<float>(std::popcount(members))};
    line.codes[0][0] = static_cast<std::uint16_t>(nearest / steps);
    line.codes[1][0] = static_cast<std::uint16_t>((nearest + steps - 1) / steps);
    line.indices.fill(static_cast<std::uint8_t>(nearest % steps));
    return line;
  }

  void write(block_line line, unsigned steps, unsigned members, const block_colours& pixels,
             std::byte* out) const {
    // The order of the endpoints tells sevenths from fifths.
    if ((line.codes[0][0] > line.codes[1][0]) != (steps == 7)) {
      line.reverse(steps);
    }
    const auto stored_code = [&](std::size_t end) {
      return (line.codes[end][0] - (top_ == 254 ? 127U : 0U)) & 255;
    };
    std::uint64_t bits = stored_code(0) | stored_code(1) << 8;
    for (unsigned i = 0; i < 16; ++i) {
      const unsigned index = line.codes[0][0] == line.codes[1][0] ? 0 : line.indices[i];
      const std::uint64_t on_line = index == steps ? 1 : (index == 0 ? 0 : index + 1);
      const std::uint64_t extreme = 2 * pixels[i][channel_] < highest() ? 6 : 7;
      bits |= ((members >> i & 1) != 0 ? on_line : extreme) << (16 + 3 * i);
    }
    std::memcpy(out, &bits, sizeof bits);
  }

  std::uint8_t channel_;
  int top_;
};

} // namespace phaseblit::detail
