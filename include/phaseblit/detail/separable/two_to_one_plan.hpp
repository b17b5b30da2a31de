// Halves floats with any symmetric kernel of up to twelve taps, as each level of a mip chain does.
//
// Each source row is read once, and added to the sums that are in flight down each column. A
// finished row is split into even and odd pixels, so that the row engine's last pass can filter it
// across and encode it.
#pragma once

#include "../pixels/engine.hpp"
#include "../pixels/filter_job.hpp"
#include "../pixels/tile_store.hpp"
#include "../simd/row_table.hpp"
#include "last_pass.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace phaseblit::detail {

/// Whether the weights suit the engine. It does not depend on the instruction set.
inline bool is_two_to_one(const filter_job& job, const axis_weights& across,
                          const axis_weights& down) {
  const auto halves = [](const axis_weights& axis) {
    return axis.phases == 1 && axis.rows() == 1 && axis.outputs() > 1 &&
           axis.first[1] - axis.first[0] == 2 && axis.taps > 2 && axis.taps <= slide_job::most_taps;
  };
  const auto round_alike = [](double a, double b) {
    return static_cast<float>(a) == static_cast<float>(b);
  };
  // Six or ten taps are padded with zeros, which would spread a NaN.
  return !job.bytes_allowed && !job.has_depth() && job.float_kind <= arithmetic::reproducible &&
         halves(across) && halves(down) && down.taps % (job.is_finite ? 2 : 4) == 0 &&
         std::equal(down.values.begin(), down.values.end(),
                    std::make_reverse_iterator(down.values.end()), round_alike);
}

class two_to_one_plan {
public:
  /// The output rows that one walk down a column makes. Its source rows then fit the ways of the
  /// first-level cache at any pitch.
  static constexpr std::size_t walk_rows = 4;

  PHASEBLIT_COLD two_to_one_plan(const filter_job& job, const row_loops& loops,
                                 const axis_weights& across, const axis_weights& down)
      : channels(job.channels), form(float_form(job, across, down)), across_taps(across.taps),
        down_taps(round_up(down.taps, 4)), left(across.first[0]),
        top(down.first[0] - to_position((down_taps - down.taps) / 2)),
        tile_height(job.whole_bands ? band_rows : walk_rows), split(loops.split[channels - 1]),
        sum_across(loops.down[static_cast<std::size_t>(job.float_kind)][across_taps]) {
    choose_slide(job, loops);
    choose_widths(job);
    const auto word_of = [](double weight) {
      return std::bit_cast<std::uint32_t>(static_cast<float>(weight));
    };
    for (std::size_t tap = 0; tap < down.taps; ++tap) {
      down_weights[tap + (down_taps - down.taps) / 2] =
          word_of(down.values[tap] / (sample == sample_type::u16 ? 65535 : 1));
    }
    std::transform(across.values.begin(), across.values.end(), across_weights.begin(), word_of);
    if (form == stored_form::u16) {
      across_scaling = scale_to_codes(across_weights);
    }
  }

  [[nodiscard]] engine_facts facts() const {
    return {.reach = (std::max)(across_taps, down_taps),
            .reads_stored = sample != sample_type::f32,
            .writes_stored = form != stored_form::f32};
  }

  std::size_t channels;
  stored_form form;
  std::size_t across_taps;
  std::size_t down_taps;
  /// The first tap of the first output.
  position left;
  position top;
  std::size_t tile_height;
  split_loop split;
  down_loop sum_across;
  /// What `slide` reads.
  sample_type sample = sample_type::f32;
  slide_loop slide = nullptr;
  std::array<std::uint32_t, slide_job::most_taps> across_weights{};
  std::array<std::uint32_t, slide_job::most_taps> down_weights{};
  sum_scaling across_scaling;
  /// In outputs. A tile is whole blocks, and a strip whole tiles.
  std::size_t tile_width = 0;
  std::size_t strip = 0;

private:
  void choose_slide(const filter_job& job, const row_loops& loops) {
    const auto loop_for = [&](sample_type type) {
      return loops.slide[static_cast<std::size_t>(job.float_kind)][static_cast<std::size_t>(type)]
                        [down_taps / 4 - 1];
    };
    if (job.stored && *job.stored <= sample_type::f16 && loop_for(*job.stored) != nullptr) {
      sample = *job.stored;
    }
    slide = loop_for(sample);
  }

  /// Rows are read in long runs, which the processor prefetches better than the loops could. A
  /// strip's sums in flight stay in the second-level cache, unless they must last from one run to
  /// the next.
  void choose_widths(const filter_job& job) {
    const std::size_t width = job.to.width;
    constexpr std::size_t tile_samples = 1024;
    constexpr std::size_t strip_samples = 4096;
    tile_width = (std::min)(in_blocks((std::min)(tile_samples / channels, width), channels),
                            tile_store::width);
    const std::size_t strips = job.runs_in_bands ? 1 : divide_up(width, strip_samples / channels);
    strip = round_up(divide_up(width, strips), tile_width);
  }
};

} // namespace phaseblit::detail
