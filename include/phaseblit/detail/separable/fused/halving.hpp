// Halves in one pass: floats with the box, and bytes with weights such as the tent's 1 3 3 1.
#pragma once

#include "../../pixels/filter_job.hpp"
#include "one_pass_worker.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace phaseblit::detail {

/// What all of the loop's jobs share. It is empty unless the weights allow one.
PHASEBLIT_COLD inline std::optional<halving_job>
halving_for(const filter_job& job, const axis_weights& across, const axis_weights& down) {
  const std::optional<int> x_bits = small_weight_bits(across);
  const std::optional<int> y_bits = small_weight_bits(down);
  if (!x_bits || !y_bits || across.phases != 1 || down.phases != 1 ||
      (std::max)(across.taps, down.taps) > halving_job::most_taps ||
      across.first[1] - across.first[0] != 2) {
    return std::nullopt;
  }
  halving_job each{.channels = job.channels,
                   .row_step = to_size(down.first[1] - down.first[0]),
                   .taps = round_up((std::max)(across.taps, down.taps), 2),
                   .shift = *x_bits + *y_bits,
                   .form = !job.bytes_allowed
                               ? stored_form::f32
                               : (job.needs_floats ? stored_form::fixed : stored_form::u8)};
  const bool is_box = each.taps == 2 && each.row_step == 2 && x_bits == 1 && y_bits == 1;
  const bool suits_bytes = each.shift != 0 && each.shift <= kept_fraction_bits &&
                           each.row_step <= 4 && (!job.needs_floats || job.channels != 3);
  if (job.bytes_allowed ? !suits_bytes : !is_box) {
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

class halving_plan {
public:
  halving_plan(const filter_job& job, const row_loops& loops, const halving_job& each,
               const axis_weights& across, const axis_weights& down)
      : layout{job.loops, job.channels, job.from.width, each.form}, job_(each),
        loop_(each.form == stored_form::f32 ? loops.halve_floats : loops.halve[each.taps / 2 - 1]),
        left_(across.first[0]), top_(down.first[0]) {
    // Bytes that are neither decoded nor encoded go in long rows, which memory likes best. Other
    // pixels go in tiles that fit the first-level cache.
    const std::size_t block = block_pixels(job.channels);
    if (each.form == stored_form::u8) {
      layout.tile_size = {(std::min)(in_blocks(job.to.width, job.channels),
                                     in_blocks(8192 / job.channels, job.channels)),
                          8};
    } else if (job.whole_bands) {
      layout.tile_size = {2 * block, band_rows};
    } else {
      layout.tile_size = {(std::min)(16 * block, tile_store::width),
                          each.form == stored_form::f32 ? 1 : 4};
    }
  }

  /// With three channels, the loops load a third more than they use.
  [[nodiscard]] source_area source_of(const rect& area) const {
    return {left_ + to_position(2 * area.x), top_ + to_position(job_.row_step * area.y),
            2 * in_blocks(area.width, job_.channels) + job_.taps - 2 + (job_.channels == 3 ? 6 : 0),
            job_.row_step * (area.height - 1) + job_.taps};
  }

  void filter(const rect& area, const_tile in, tile out) const {
    halving_job job = job_;
    job.in = in;
    job.out = out;
    job.samples = in_blocks(area.width, job.channels) * job.channels;
    job.rows = area.height;
    loop_(job);
  }

  one_pass_layout layout;

private:
  halving_job job_;
  halving_loop loop_;
  /// The first tap of the first output.
  position left_;
  position top_;
};

} // namespace phaseblit::detail
