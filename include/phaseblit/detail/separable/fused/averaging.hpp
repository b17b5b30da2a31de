// Shrinks bytes by 3 or by 4 with the box, in one pass.
#pragma once

#include "one_pass_worker.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Whether each output is the mean of its own `side` pixels.
PHASEBLIT_COLD inline bool is_mean_of(const axis_weights& axis, std::size_t side) {
  bool is_mean = axis.taps == side && axis.rows() == 1 && axis.span() == side * axis.outputs();
  for (std::size_t tap = 0; is_mean && tap < side; ++tap) {
    is_mean = abs(axis.values[tap] * to_double(side) - 1) < 1e-12;
  }
  return is_mean;
}

class averaging_plan final : public one_pass_shrink {
public:
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    facts = prepare(job);
    side_ = job.across.taps;
    loop_ = job.rows.average[side_ - 3];
    left_ = job.across.first[0];
    top_ = job.down.first[0];
    for (std::size_t at = 0; at < job_.weights.size(); ++at) {
      const std::size_t sample = at / 4;
      const std::size_t pixel = sample / channels * side_ + at % 4;
      job_.weights[at] =
          static_cast<std::uint8_t>(at % 4 < side_ ? pixel * channels + sample % channels : 0x80);
    }
    tile_size = {
        in_blocks((std::min)(job.to.width, job.loops->tuned().halving_row_samples / channels),
                  channels),
        4};
    return {};
  }

  /// By 3, the loop loads a little more than it uses.
  [[nodiscard]] source_area source_of(const rect& area) const override {
    return {left_ + to_position(side_ * area.x), top_ + to_position(side_ * area.y),
            side_ * in_blocks(area.width, channels) + (side_ == 3 ? 16 / channels : 0),
            side_ * area.height};
  }

private:
  std::size_t side_ = 0;
};

/// A ninth is never near a tie, so the two passes that stand in for it give the same bytes.
PHASEBLIT_COLD inline bool suits_averaging(const separable_job& job) {
  const std::size_t side = job.across.taps;
  return job.judge().lanes != 0 && job.is_flat_sum() && job.allows_integers() &&
         job.takes.has(sample_form::u8) && job.channels != 3 && (side == 3 || side == 4) &&
         is_mean_of(job.across, side) && is_mean_of(job.down, side);
}

inline constexpr candidate averaging_engine{"averaging", suits_averaging, costs_nothing,
                                            plan_as<one_pass_worker, averaging_plan>,
                                            pass_order::vertical_first};

} // namespace phaseblit::detail
