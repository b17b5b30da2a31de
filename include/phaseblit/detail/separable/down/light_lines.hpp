// A way down for sRGB bytes. Each two source rows are decoded once, into a line of short light, and
// kept in a ring. An output row sums its lines in integers.
#pragma once

#include "../../weights/light_bounds.hpp"
#include "../down_first.hpp"
#include "sliding_sums.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace phaseblit::detail {

struct light_plan : down_facts {
  /// To floats.
  PHASEBLIT_COLD status build(const separable_job& job, bool /*is_pairs*/) {
    const double one = unit_before_floats(job.down, job.across, job.light_tolerance);
    PHASEBLIT_TRY(prepare(job, one, job.gives.has(sample_form::even_srgba8)));
    sum = reads == sample_form::even_srgba8 ? job.rows.light.planes_to_floats
                                            : job.rows.light.samples_to_floats;
    scale = static_cast<float>(1 / (one * short_white));
    const bool beats_dots = channels != 4 || job.across.taps % 4 == 0;
    follower = beats_dots && is_halving(job.across) && job.across.taps > 1 ? "even_odd" : "";
    const bool takes_dots = channels == 4 && job.across.taps <= longest_float_sum;
    if (takes_dots || !follower.empty()) {
      tile_height = dot_job::rows;
    } else {
      // A whole band of the strip must fit beside the ring.
      strip_samples /= 2;
    }
    // Neighbouring strips share a footprint's width, which must stay a small part of each.
    strip_samples = (std::max)(strip_samples, 3 * job.across.taps * channels);
    return {};
  }

  /// `one` stands for a weight of 1.
  PHASEBLIT_COLD status prepare(const separable_job& job, double one, bool as_planes) {
    PHASEBLIT_TRY(table.take_pairs(job.down, one, job.memory));
    channels = job.channels;
    reads = job.gives.has(sample_form::srgb8) ? sample_form::srgb8 : sample_form::even_srgba8;
    decode = as_planes ? job.rows.light.decode_planes : job.rows.light.decode_samples;
    column_samples = 2 * job.rows.lanes * (as_planes ? channels : 4);
    line_bytes = 4 * job.rows.lanes * (as_planes ? 6 : 8);
    strip_samples =
        (std::min)(strip_samples, job.loops->tuned().light_ring_bytes / (4 * table.taps));
    return {};
  }

  void give(sample_form /*form*/) {}
  [[nodiscard]] source_span rows_of(const rect& region) const {
    return table.span_of(region.y, region.height);
  }

  axis_table table;
  std::size_t channels = 0;
  light_line_loop decode = nullptr;
  light_sum_loop sum = nullptr;
  /// Of one column: the samples of a source row, and the size of a line.
  std::size_t column_samples = 0;
  std::size_t line_bytes = 0;
  float scale = 0;
};

class light_lines {
public:
  using plan = light_plan;

  PHASEBLIT_COLD light_lines(const plan& of, down_widths columns, arena& scratch)
      : plan_(&of), lines_(of.table.taps),
        staging_(take_tile(scratch, columns.tile * of.channels, 2)),
        ring_(scratch.take<std::byte>(columns.tile * of.channels / of.column_samples *
                                      of.line_bytes * lines_)),
        places_(scratch.take<std::uint32_t>(2 * lines_)),
        part_ends_(scratch.take<std::uint32_t>(lines_)) {
    for (std::size_t i = 0; places_ != nullptr && i < 2 * lines_; ++i) {
      places_[i] = static_cast<std::uint32_t>(i % lines_ * of.line_bytes);
    }
  }

  void start(std::size_t /*columns*/) { decoded_ = 0; }

  /// For planes, `part` is one row, and `out` has a row for each.
  PHASEBLIT_NOINLINE void make(tile_source& source, const source_area& part, std::size_t /*done*/,
                               tile out) {
    for (std::size_t y = 0; y < part.height; ++y) {
      const table_entry entry = plan_->table.entries[to_size(part.y) + y];
      const std::uint32_t* weights = &plan_->table.words[entry.words];
      // Pairing often leaves the last two weights zero.
      const std::size_t taps = lines_ - (weights[lines_ - 1] == 0 ? 1 : 0);
      const std::uint32_t* places = places_ + entry.first % lines_;
      const std::size_t kept = (std::max<std::size_t>)(decoded_, entry.first) - entry.first;
      for (std::size_t tap = kept; tap < taps; ++tap) {
        decode(source, {part.x, plan_->table.position_of(entry.first + tap), part.width, 2},
               ring_ + places[tap]);
      }
      plan_->sum({ring_, columns_in(part.width), column_step(), places, weights, part_ends_,
                  list_parts(weights, taps), out.from(0, y), plan_->scale, source.even_alpha});
      decoded_ = (std::max)(decoded_, entry.first + taps);
    }
  }

private:
  [[nodiscard]] std::size_t column_step() const { return lines_ * plan_->line_bytes; }
  [[nodiscard]] std::size_t columns_in(std::size_t pixels) const {
    return in_blocks(pixels, plan_->channels) * plan_->channels / plan_->column_samples;
  }

  void decode(tile_source& source, source_area rows, std::byte* line) const {
    while (rows.width != 0) {
      const source_lines got = source.lines(rows, staging_);
      const std::size_t columns = columns_in(got.width);
      plan_->decode(
          {got.pixels, plan_->channels, columns, line, column_step(), 4 * got.pixels.pitch});
      line += columns * column_step();
      rows.x += to_position(got.width);
      rows.width -= got.width;
    }
  }

  /// Cuts a row into parts whose sums fit 32 bits, and returns how many there are.
  std::size_t list_parts(const std::uint32_t* weights, std::size_t taps) const {
    std::size_t last = 0;
    int total = 0;
    for (std::uint32_t tap = 0; tap < taps; ++tap) {
      if ((total += magnitude_of(weights[tap])) > most_light_weight) {
        total = magnitude_of(weights[tap]);
        ++last;
      }
      part_ends_[last] = tap + 1;
    }
    return last + 1;
  }

  static int magnitude_of(std::uint32_t weights) {
    return std::abs(static_cast<std::int16_t>(weights)) +
           std::abs(static_cast<std::int16_t>(weights >> 16));
  }

  const plan* plan_;
  std::size_t lines_;
  tile staging_;
  std::byte* ring_;
  /// Where each line lies in a column of the ring, twice over.
  std::uint32_t* places_;
  std::uint32_t* part_ends_;
  /// One past the last line in the ring.
  std::size_t decoded_ = 0;
};

inline bool allows_light(const separable_job& job) {
  return job.rows.light.halve != nullptr && job.light_tolerance > 0 &&
         job.gives.meets({sample_form::srgb8, sample_form::even_srgba8}) && suits_way_down(job);
}

/// An enlargement decodes few pixels, and so would gain nothing.
PHASEBLIT_COLD inline bool suits_light(const separable_job& job) {
  return allows_light(job) && job.reach() <= 2 * longest_float_sum &&
         job.down.span() >= job.down.outputs() &&
         unit_before_floats(job.down, job.across, job.light_tolerance) != 0;
}

/// It makes a call for each line, which short rows do not repay.
inline double cost_of_light(const separable_job& job) {
  return job.across.span() * job.channels >= 4 * block_samples ? cost_of_slide(job) : endless;
}

inline constexpr candidate light_engine{"light", suits_light, cost_of_light,
                                        plan_down_first<light_lines>, pass_order::vertical_first};

} // namespace phaseblit::detail
