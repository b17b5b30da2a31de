// Doubles bytes in one pass, with two small whole weights each way, such as the tent's 1 3.
#pragma once

#include "one_pass_worker.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace phaseblit::detail {

/// The fraction bits of an axis's weights if they suit the loop, or else 0.
PHASEBLIT_COLD inline int doubling_bits(const axis_weights& axis) {
  const int bits = small_weight_bits(axis).value_or(0);
  return bits != 0 && bits <= 3 && axis.phases == 2 && axis.taps == 2 &&
                 axis.first[2] - axis.first[0] == 1
             ? bits
             : 0;
}

inline bool suits_doubling(const separable_job& job) {
  return job.allows_integers() && job.integer_results() == sample_form::u8 && job.channels != 3 &&
         doubling_bits(job.across) != 0 && doubling_bits(job.down) != 0;
}

class doubling_plan final : public one_pass_plan {
public:
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    facts = prepare(job);
    tile_size = {(std::min)(in_blocks(job.to.width, channels),
                            job.loops->tuned().doubling_row_samples / channels),
                 8};
    loops_ = &job.rows;
    shift_ = doubling_bits(job.across) + doubling_bits(job.down);
    left_ = {job.across.first[0], job.across.first[1]};
    top_ = {job.down.first[0], job.down.first[1]};
    for (std::size_t start = 0; start < 2; ++start) {
      for (std::size_t byte = 0; byte < widest_vector; ++byte) {
        const std::size_t output = start + byte / 2 / channels;
        const std::size_t tap = byte % 2;
        patterns_[start][byte] = static_cast<std::uint8_t>(
            (to_size(first_of(left_, output) - left_[start]) + tap) * channels +
            byte / 2 % channels);
        for (std::size_t i = 0; i < job.down.values.size(); ++i) {
          weights_[start][i][byte] = static_cast<std::uint8_t>(
              std::lround(job.across.row(output % 2)[tap] * job.down.values[i] * (1 << shift_)));
        }
      }
    }
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& area) const override {
    const position top = first_of(top_, area.y);
    return {first_of(left_, area.x), top,
            in_blocks(area.width, channels) / 2 + (loops_->byte_window - loops_->lanes) / channels,
            to_size(first_of(top_, area.y + area.height - 1) - top) + 2};
  }

  void filter(const rect& area, const_tile in, tile out) const override {
    const auto& weights = weights_[area.x % 2];
    for (std::size_t y = area.y; y < area.y + area.height; ++y) {
      loops_->double_bytes({in.from(0, to_size(first_of(top_, y) - first_of(top_, area.y))),
                            out.row(y - area.y),
                            in_blocks(area.width, channels) * channels,
                            patterns_[area.x % 2].data(),
                            {weights[y % 2 * 2].data(), weights[y % 2 * 2 + 1].data()},
                            shift_,
                            out.pitch});
    }
  }

private:
  static constexpr std::size_t widest_vector = 64;
  using bytes = std::array<std::uint8_t, widest_vector>;
  /// The first tap of outputs 0 and 1.
  using phases = std::array<position, 2>;

  static position first_of(const phases& firsts, std::size_t output) {
    return firsts[output % 2] + to_position(output / 2);
  }

  const row_loops* loops_ = nullptr;
  int shift_ = 0;
  phases left_{};
  phases top_{};
  /// By the phase of a tile's first output. Weights are then by the row's phase and tap.
  std::array<bytes, 2> patterns_{};
  std::array<std::array<bytes, 4>, 2> weights_{};
};

inline constexpr candidate doubling_engine{"doubling", suits_doubling, costs_nothing,
                                           plan_as<one_pass_worker, doubling_plan>,
                                           pass_order::horizontal_first};

} // namespace phaseblit::detail
