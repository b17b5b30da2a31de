// Doubles bytes in one pass, with two small whole weights each way, such as the tent's 1 3.
#pragma once

#include "../../pixels/filter_job.hpp"
#include "one_pass_worker.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

/// The fraction bits of the products of the weights, if they suit the loop.
inline std::optional<int> doubling_shift(const filter_job& job, const axis_weights& across,
                                         const axis_weights& down) {
  const auto bits_of_axis = [](const axis_weights& axis) {
    const std::optional<int> bits = small_weight_bits(axis);
    return bits && axis.phases == 2 && axis.taps == 2 && axis.first[2] - axis.first[0] == 1 &&
                   *bits >= 1 && *bits <= 3
               ? bits
               : std::nullopt;
  };
  const std::optional<int> x_bits = bits_of_axis(across);
  const std::optional<int> y_bits = bits_of_axis(down);
  return x_bits && y_bits && job.bytes_allowed && !job.needs_floats && job.channels != 3
             ? std::optional{*x_bits + *y_bits}
             : std::nullopt;
}

class doubling_plan {
public:
  PHASEBLIT_COLD doubling_plan(const filter_job& job, const row_loops& loops, int shift,
                               const axis_weights& across, const axis_weights& down)
      : layout{job.loops,
               job.channels,
               job.from.width,
               stored_form::u8,
               {(std::min)(in_blocks(job.to.width, job.channels), 16384 / job.channels), 8}},
        loops_(&loops),
        shift_(shift), left_{across.first[0], across.first[1]}, top_{down.first[0], down.first[1]} {
    const std::size_t channels = job.channels;
    for (std::size_t start = 0; start < 2; ++start) {
      for (std::size_t byte = 0; byte < widest_vector; ++byte) {
        const std::size_t output = start + byte / 2 / channels;
        const std::size_t tap = byte % 2;
        patterns_[start][byte] = static_cast<std::uint8_t>(
            (to_size(first_of(left_, output) - left_[start]) + tap) * channels +
            byte / 2 % channels);
        for (std::size_t i = 0; i < down.values.size(); ++i) {
          weights_[start][i][byte] = static_cast<std::uint8_t>(
              std::lround(across.row(output % 2)[tap] * down.values[i] * (1 << shift)));
        }
      }
    }
  }

  [[nodiscard]] source_area source_of(const rect& area) const {
    const position top = first_of(top_, area.y);
    return {first_of(left_, area.x), top,
            in_blocks(area.width, layout.channels) / 2 +
                (loops_->byte_window - loops_->lanes) / layout.channels,
            to_size(first_of(top_, area.y + area.height - 1) - top) + 2};
  }

  void filter(const rect& area, const_tile in, tile out) const {
    const auto& weights = weights_[area.x % 2];
    for (std::size_t y = area.y; y < area.y + area.height; ++y) {
      loops_->double_bytes({in.from(0, to_size(first_of(top_, y) - first_of(top_, area.y))),
                            out.row(y - area.y),
                            in_blocks(area.width, layout.channels) * layout.channels,
                            patterns_[area.x % 2].data(),
                            {weights[y % 2 * 2].data(), weights[y % 2 * 2 + 1].data()},
                            shift_,
                            out.pitch});
    }
  }

  one_pass_layout layout;

private:
  static constexpr std::size_t widest_vector = 64;
  using bytes = std::array<std::uint8_t, widest_vector>;
  /// The first tap of outputs 0 and 1.
  using phases = std::array<position, 2>;

  static position first_of(const phases& firsts, std::size_t output) {
    return firsts[output % 2] + to_position(output / 2);
  }

  const row_loops* loops_;
  int shift_;
  phases left_;
  phases top_;
  /// By the phase of a tile's first output. Weights are then by the row's phase and tap.
  std::array<bytes, 2> patterns_{};
  std::array<std::array<bytes, 4>, 2> weights_{};
};

} // namespace phaseblit::detail
