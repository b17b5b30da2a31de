// Runs a slide plan. A few source rows at a time are added to the sums in flight, which are kept
// from one band to the next.
#pragma once

#include "../../pixels/tile_survey.hpp"
#include "../column_worker.hpp"
#include "slide_plan.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

class sliding_sums {
public:
  using plan = slide_plan;

  PHASEBLIT_COLD sliding_sums(const plan& of, down_widths columns, arena& scratch)
      : plan_(&of), read_width_((std::min)(of.read_width, columns.tile)),
        staging_(
            take_tile(scratch, read_width_ * of.channels * size_of(of.reads), 2 * of.walk_rows)),
        kept_(scratch.take<float>((columns.strip + block_samples) * of.channels * of.in_flight)),
        lone_sums_(
            scratch.take<float>(of.surveyor != nullptr ? 2 * mended_width * of.channels : 0)) {}

  void start(std::size_t columns) {
    line_ = 0;
    std::fill_n(kept_, in_blocks(columns, plan_->channels) * plan_->channels * plan_->in_flight,
                0.0F);
  }

  void make(tile_source& source, const source_area& part, std::size_t done, tile out) {
    PHASEBLIT_ASSERT(done == 0 || plan_->is_pairs);
    for (position open = part.y; open < part.bottom();) {
      const std::size_t most = to_size(part.bottom() - open);
      const line_group group =
          plan_->is_pairs ? next_pairs(open, most) : next_group(to_size(open), most);
      add_lines(source, {part.x, plan_->table.position_of(line_), part.width, group.lines}, group,
                kept_ + done * plan_->channels * plan_->in_flight,
                out.from(0, to_size(open - part.y)));
      line_ += group.lines;
      open += to_position(group.rows);
    }
    if (plan_->surveyor != nullptr && !is_finite(out, part.width, part.height)) {
      mend(source, part, out);
    }
  }

private:
  static constexpr std::size_t most_lines = 16;
  static constexpr std::size_t mended_width = 128;

  /// What a slide_job needs for the source rows from `line_` on, and the output rows that they
  /// finish.
  struct line_group {
    const std::uint32_t* weights;
    std::uint32_t finishing = 0;
    std::size_t lines = 0;
    std::size_t rows = 0;
    bool is_lone = false;
  };

  [[nodiscard]] bool is_finite(tile sums, std::size_t width, std::size_t rows) const {
    return is_all_finite(*plan_->surveyor, sums, width * plan_->channels, rows);
  }

  PHASEBLIT_COLD void mend(tile_source& source, const source_area& part, tile out) {
    for (std::size_t y = 0; y < part.height; ++y) {
      for (std::size_t x = 0; x < part.width; x += mended_width) {
        const std::size_t width = (std::min)(mended_width, part.width - x);
        const tile sums = out.from(x * plan_->channels * sizeof(float), y);
        if (!is_finite(sums, width, 1)) {
          make_alone(source, {part.x + to_position(x), part.y + to_position(y), width, 1}, sums);
        }
      }
    }
  }

  /// From its first weight that is not zero to its last. A finite sum has the same bits either way.
  void make_alone(tile_source& source, const source_area& row, tile out) {
    const table_entry entry = plan_->table.entries[to_size(row.y)];
    const std::uint32_t* words = &plan_->table.words[entry.words];
    const std::size_t end = (std::max<std::size_t>)(end_of(to_size(row.y)) - entry.first, 1);
    std::size_t tap = 0;
    while (tap + 1 < end && words[tap] << 1 == 0) {
      ++tap;
    }
    std::memset(lone_sums_, 0, 2 * mended_width * plan_->channels * sizeof(float));
    for (line_group group{.weights = weights_.data(), .is_lone = true}; tap < end;
         tap += group.lines) {
      group.lines = (std::min)(most_lines, end - tap);
      group.finishing = tap + group.lines == end ? 1U << (group.lines - 1) : 0;
      for (std::size_t i = 0; i < 2 * group.lines; ++i) {
        weights_[i] = words[tap + i / 2];
      }
      add_lines(source,
                {row.x, plan_->table.position_of(entry.first + tap), row.width, group.lines}, group,
                lone_sums_, out);
    }
  }

  /// Row `open` is the first that is unfinished. The group finishes up to `most` rows.
  line_group next_pairs(position open, std::size_t most) {
    constexpr std::uint32_t every_second_line = 0xaaaaaaaa;
    const std::size_t rows = (std::min)(plan_->walk_rows, most);
    line_ = 2 * to_size(open + to_position(plan_->lead));
    return {plan_->pair_weights.data(), every_second_line, 2 * rows, rows};
  }

  line_group next_group(std::size_t open, std::size_t most) {
    const axis_table& table = plan_->table;
    const std::size_t in_flight = plan_->in_flight;
    line_ = (std::max<std::size_t>)(line_, table.entries[open].first);
    line_group group{weights_.data()};
    for (std::size_t end = end_of(open); group.lines < most_lines && group.rows < most;
         ++group.lines) {
      const std::size_t line = line_ + group.lines;
      for (std::size_t k = 0; k < in_flight; ++k) {
        const table_entry entry = table.entries[(std::min)(open + k, table.outputs - 1)];
        const std::size_t tap = line - entry.first;
        weights_[group.lines * in_flight + k] =
            tap < table.taps ? table.words[entry.words + tap] : 0;
      }
      if (line + 1 >= end) {
        group.finishing |= 1U << group.lines;
        ++group.rows;
        end = end_of(++open);
      }
    }
    return group;
  }

  /// One past the last line that `output` weighs by more than zero.
  [[nodiscard]] std::size_t end_of(std::size_t output) const {
    const table_entry entry = plan_->table.entries[output];
    std::size_t taps = plan_->table.taps;
    while (taps > 0 && plan_->table.words[entry.words + taps - 1] << 1 == 0) {
      --taps;
    }
    return entry.first + taps;
  }

  void add_lines(tile_source& source, const source_area& area, const line_group& group, float* kept,
                 tile out) const {
    const std::size_t channels = plan_->channels;
    for (std::size_t x = 0; x < area.width;) {
      const source_lines got = source.lines(
          {area.x + to_position(x), area.y, (std::min)(read_width_, area.width - x), area.height},
          staging_);
      // A copy is not worth prefetching.
      const position ahead =
          got.pixels.data == staging_.data
              ? 0
              : (plan_->bytes_ahead != 0 ? plan_->bytes_ahead
                                         : got.pixels.pitch * to_position(area.height));
      (group.is_lone ? plan_->lone_loop : plan_->loop)(
          {got.pixels, group.weights, group.lines, group.finishing,
           in_blocks(got.width, channels) * channels,
           kept + x * channels * (group.is_lone ? 2 : plan_->in_flight),
           out.from(x * channels * sizeof(float)), ahead, plan_->keeps_planes});
      x += got.width;
    }
  }

  const plan* plan_;
  std::size_t read_width_;
  tile staging_;
  float* kept_;
  float* lone_sums_;
  std::array<std::uint32_t, most_lines * slide_job::most_in_flight> weights_;
  /// The next source row to add, from the table's origin.
  std::size_t line_ = 0;
};

inline bool suits_slide(const separable_job& job) {
  return suits_way_down(job) && job.down.taps <= longest_float_sum && job.down.outputs() > 1 &&
         sums_in_flight(job.down) <= slide_job::most_in_flight;
}

/// Where the width shrinks far more than the height, going across first leaves much less to sum
/// down.
inline double cost_of_slide(const separable_job& job) {
  const bool gains =
      job.across.taps <= 4 * longest_float_sum &&
      job.across.span() / job.across.outputs() <= 3 * job.down.span() / job.down.outputs();
  if (!gains || job.is_finite) {
    return gains ? 0 : endless;
  }
  // With floats that need no decoding it beats the column engine's way down, and nothing else.
  return job.gives.meets({sample_form::f16, sample_form::f32}) &&
                 choose_order(job) == pass_order::vertical_first
             ? 0.999 * column_engine.cost(job)
             : endless;
}

/// The loop needs a symmetric kernel. Six or ten taps are padded with zeros, which would spread a
/// NaN.
PHASEBLIT_COLD inline bool suits_pairs(const separable_job& job) {
  const axis_weights& axis = job.down;
  bool suits = suits_way_down(job) && is_halving(axis) && axis.taps % (job.is_finite ? 2 : 4) == 0;
  for (std::size_t tap = 0; suits && tap < axis.taps / 2; ++tap) {
    suits = static_cast<float>(axis.values[tap]) ==
            static_cast<float>(axis.values[axis.taps - 1 - tap]);
  }
  return suits;
}

/// The halving engine is quicker for the box, unless this one can decode it as planes.
inline double cost_of_pairs(const separable_job& job) {
  const bool takes_box = job.gives.has(sample_form::straight_srgba8) &&
                         job.float_kind == arithmetic::fused && job.rows.from_planes[0] != nullptr;
  return is_halving(job.across) && (takes_box || (std::min)(job.across.taps, job.down.taps) > 2)
             ? 0
             : endless;
}

inline constexpr candidate slide_engine{"slide", suits_slide, cost_of_slide,
                                        plan_down_first<sliding_sums>, pass_order::vertical_first};
inline constexpr candidate pairs_engine{"pairs", suits_pairs, cost_of_pairs,
                                        plan_down_first<sliding_sums, true>,
                                        pass_order::vertical_first};

} // namespace phaseblit::detail
