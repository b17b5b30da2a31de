// Halves floats with any symmetric kernel of up to twelve taps, as each level of a mip chain does.
//
// Each source row is read once, and added to the sums that are in flight down each column. A
// finished row is split into even and odd pixels, so that the row engine's last pass can filter it
// across and encode it. AVX-512 has loops that do both at once.
#pragma once

#include "../base/bits.hpp"
#include "../pixels/engine.hpp"
#include "../pixels/filter_job.hpp"
#include "../pixels/tile_store.hpp"
#include "../simd/row_table.hpp"
#include "last_pass.hpp"
#include "slide_choice.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace phaseblit::detail {

inline constexpr std::size_t most_halving_taps = 12;

/// Whether the weights suit the engine. Where results are to be the same at every level, it does
/// not depend on the level.
inline bool is_two_to_one(const filter_job& job, const row_loops& loops, const axis_weights& across,
                          const axis_weights& down) {
  // The halving engine is quicker for the box, unless this one can decode it as planes.
  const bool takes_box = job.lines == line_form::straight_srgba8 &&
                         job.float_kind == arithmetic::fused && loops.from_planes[0] != nullptr;
  const auto halves = [&](const axis_weights& axis) {
    return axis.phases == 1 && axis.rows() == 1 && axis.outputs() > 1 &&
           axis.first[1] - axis.first[0] == 2 && (axis.taps > 2 || takes_box) &&
           axis.taps <= most_halving_taps;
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
  static constexpr std::size_t longest_walk = 8;

public:
  PHASEBLIT_COLD two_to_one_plan(const filter_job& job, const row_loops& loops,
                                 const axis_weights& across, const axis_weights& down)
      : channels(job.channels), form(float_form(job, across, down)), across_taps(across.taps),
        down_taps(round_up(down.taps, 4)), left(across.first[0]),
        top(down.first[0] - to_position((down_taps - down.taps) / 2)),
        walk_rows(job.loops->level == simd_level::avx512 ? longest_walk : longest_walk / 2),
        tile_height(job.whole_bands ? band_rows : walk_rows), split(loops.split[channels - 1]),
        sum_across(loops.down[static_cast<std::size_t>(job.float_kind)][across_taps]),
        slide(job, loops.slide_pairs, down_taps / 2) {
    choose_widths(job);
    for (std::size_t tap = 0; tap < down.taps; ++tap) {
      // Each two lines are the last two taps of the oldest sum, and the first two of the newest.
      const std::size_t padded = tap + (down_taps - down.taps) / 2;
      for (std::size_t line = padded % 2; line < 2 * walk_rows; line += 2) {
        down_weights[(line + 1) * slide.in_flight - 1 - padded / 2] =
            slide.word_of(down.values[tap]);
      }
    }
    if (slide.has_planes()) {
      use_planes(job, loops);
    } else if (across_taps % 4 == 0) {
      halve_across = loops.halve_pixels_across[across_taps / 4 - 1];
    }
    std::transform(across.values.begin(), across.values.end(),
                   across_weights.begin() + to_position(across_taps - across.taps),
                   [](double w) { return bits_as<std::uint32_t>(static_cast<float>(w)); });
    if (form == stored_form::u16) {
      across_scaling = scale_to_codes(across_weights);
    }
  }

  [[nodiscard]] engine_facts facts() const {
    return {.reach = (std::max)(across_taps, down_taps),
            .reads_stored = slide.reads_stored(),
            .writes_stored = form != stored_form::f32};
  }

  std::size_t channels;
  stored_form form;
  std::size_t across_taps;
  std::size_t down_taps;
  /// The first source pixel that is read.
  position left;
  position top;
  /// The output rows that one walk down a column makes. Where a walk is narrower than a cache line,
  /// its source rows must fit the ways of the first-level cache at any pitch.
  std::size_t walk_rows;
  std::size_t tile_height;
  split_loop split;
  down_loop sum_across;
  /// Unless it is null, it stands in for `split` and `sum_across`.
  halve_across_loop halve_across = nullptr;
  /// Null unless rows are filtered as planes.
  codec_step from_planes = nullptr;
  slide_choice slide;
  std::array<std::uint32_t, most_halving_taps> across_weights{};
  /// For each line of a walk.
  std::array<std::uint32_t, longest_walk * most_halving_taps> down_weights{};
  sum_scaling across_scaling;
  /// In outputs. A tile is whole blocks, and a strip whole tiles.
  std::size_t tile_width = 0;
  std::size_t strip = 0;

private:
  /// Moves the start of each row to where the loop for planes needs it. The taps are padded at the
  /// front with zeros, to a multiple of four.
  void use_planes(const filter_job& job, const row_loops& loops) {
    left += to_position(across_taps - 2) - to_position(block_pixels(channels));
    across_taps = round_up(across_taps, 4);
    halve_across = loops.halve_planes_across[across_taps / 4 - 1];
    form = job.takes_lines ? stored_form::u8 : stored_form::f32;
    from_planes =
        loops.from_planes[job.takes_lines ? (job.lines == line_form::straight_srgba8 ? 2 : 1) : 0];
  }

  /// Rows are read in long runs, which the processor prefetches well. A strip's sums in flight stay
  /// in the second-level cache, unless they must last from one run to the next.
  void choose_widths(const filter_job& job) {
    const std::size_t width = job.to.width;
    const std::size_t tile_samples = slide.has_planes() && !job.whole_bands ? 2048 : 1024;
    constexpr std::size_t strip_samples = 4096;
    tile_width = (std::min)(in_blocks((std::min)(tile_samples / channels, width), channels),
                            tile_store::width);
    const std::size_t strips = job.runs_in_bands ? 1 : divide_up(width, strip_samples / channels);
    strip = round_up(divide_up(width, strips), tile_width);
  }
};

} // namespace phaseblit::detail
