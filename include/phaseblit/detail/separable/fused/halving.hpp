// Halves in one pass: floats with the box, and bytes with weights such as the tent's 1 3 3 1.
#pragma once

#include "one_pass_worker.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace phaseblit::detail {

/// What all of the loop's jobs share. It is empty unless the weights allow one.
PHASEBLIT_COLD inline std::optional<halving_job> halving_for(const separable_job& job) {
  const axis_weights& across = job.across;
  const axis_weights& down = job.down;
  const std::optional<int> x_bits = small_weight_bits(across);
  const std::optional<int> y_bits = small_weight_bits(down);
  if (job.judge().lanes == 0 || !job.is_flat_sum() || !x_bits || !y_bits || across.phases != 1 ||
      down.phases != 1 || (std::max)(across.taps, down.taps) > halving_job::most_taps ||
      across.first[1] - across.first[0] != 2) {
    return std::nullopt;
  }
  halving_job each{.channels = job.channels,
                   .row_step = to_size(down.first[1] - down.first[0]),
                   .taps = round_up((std::max)(across.taps, down.taps), 2),
                   .shift = *x_bits + *y_bits,
                   .form = job.allows_integers() ? job.integer_results() : sample_form::f32};
  const bool is_box = each.taps == 2 && each.row_step == 2 && x_bits == 1 && y_bits == 1;
  const bool suits_bytes = each.shift != 0 && each.shift <= kept_fraction_bits &&
                           each.row_step <= 4 &&
                           (each.form == sample_form::u8 || job.channels != 3);
  if (job.allows_integers() ? !suits_bytes : !is_box) {
    return std::nullopt;
  }
  for (std::size_t y = 0; y < down.taps; ++y) {
    for (std::size_t x = 0; x < across.taps; ++x) {
      each.weights[y * each.taps + x] = static_cast<std::uint8_t>(
          std::lround(across.values[x] * down.values[y] * (1 << each.shift)));
    }
  }
  return each;
}

class halving_plan final : public one_pass_shrink {
public:
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    facts = prepare(job);
    job_ = *halving_for(job);
    loop_ =
        job_.form == sample_form::f32 ? job.rows.halve_floats : job.rows.halve[job_.taps / 2 - 1];
    if (job_.form == sample_form::f32 && channels != 3 && job.gives.has(sample_form::u16) &&
        job.takes.has(sample_form::u16)) {
      loop_ = job.rows.halve_codes;
      job_.form = sample_form::u16;
      facts = forms = {job.reach(), job_.form, job_.form};
    }
    left_ = job.across.first[0];
    top_ = job.down.first[0];
    // Codes that are neither decoded nor encoded go in long rows, which memory likes best. Other
    // pixels go in tiles that fit the first-level cache.
    const std::size_t block = block_pixels(channels);
    if (job_.form == sample_form::u8 || job_.form == sample_form::u16) {
      tile_size = {
          in_blocks((std::min)(job.to.width, job.loops->tuned().halving_row_samples / channels),
                    channels),
          8};
    } else if (job.whole_bands) {
      tile_size = {2 * block, band_rows};
    } else {
      tile_size = {(std::min)(16 * block, tile_store::width),
                   job_.form == sample_form::f32 ? 1 : 4};
    }
    return {};
  }

  /// With three channels, the loops load a third more than they use.
  [[nodiscard]] source_area source_of(const rect& area) const override {
    return {left_ + to_position(2 * area.x), top_ + to_position(job_.row_step * area.y),
            2 * in_blocks(area.width, job_.channels) + job_.taps - 2 + (job_.channels == 3 ? 6 : 0),
            job_.row_step * (area.height - 1) + job_.taps};
  }
};

inline constexpr candidate halving_engine{
    "halving", [](const separable_job& job) { return halving_for(job).has_value(); }, costs_nothing,
    plan_as<one_pass_worker, halving_plan>, pass_order::horizontal_first};

} // namespace phaseblit::detail
