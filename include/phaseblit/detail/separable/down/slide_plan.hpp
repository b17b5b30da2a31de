// A way down in which each source row is decoded once, and added to the sums that are in flight
// down each column.
//
// At any ratio, a sum takes some rows with a weight of zero. That would spread a NaN, so a sum that
// is not finite is made again without them. An exact halving is the case in which each pair of
// source rows finishes one sum and starts another.
#pragma once

#include "../down_first.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

inline constexpr std::size_t most_halving_taps = 12;

/// Whether each output has the same few weights, two pixels after the last.
PHASEBLIT_COLD inline bool is_halving(const axis_weights& axis) {
  return axis.phases == 1 && axis.rows() == 1 && axis.outputs() > 1 &&
         axis.first[1] - axis.first[0] == 2 && axis.taps <= most_halving_taps;
}

/// The most output rows that are unfinished when a source row is added to one of them. A row is
/// finished at its last weight that is not zero, but no two by the same source row.
PHASEBLIT_COLD inline std::size_t sums_in_flight(const axis_weights& axis) {
  constexpr std::size_t too_many = slide_job::most_in_flight + 1;
  // Of the latest rows, by their number.
  std::array<position, 16> ends;
  std::size_t most = 1;
  for (std::size_t o = 0; o < axis.outputs() && most < too_many; ++o) {
    if (o != 0 && axis.first[o] == axis.first[o - 1]) {
      return too_many;
    }
    const auto [begin, end] = weighted_part(axis.row(axis.row_of[o]));
    ends[o % 16] = (std::max)(axis.first[o] + (std::max<position>)(end, 1),
                              o != 0 ? ends[(o - 1) % 16] + 1 : PTRDIFF_MIN);
    while (most < too_many && most <= o && ends[(o - most) % 16] > axis.first[o] + begin) {
      ++most;
    }
  }
  return most;
}

class slide_plan : public down_facts {
public:
  PHASEBLIT_COLD status build(const separable_job& job, bool pairs) {
    const tuning& tuned = job.loops->tuned();
    const axis_weights& axis = job.down;
    is_pairs = pairs;
    channels = job.channels;
    in_flight = round_up(is_pairs ? divide_up(axis.taps, 2) : sums_in_flight(axis), 2);
    const auto kind = index_of(job.float_kind);
    const auto& loops = (is_pairs ? job.rows.slide_pairs : job.rows.slide)[kind];
    for (std::size_t form = 0; form < sample_form_count; ++form) {
      if (job.gives.has(static_cast<sample_form>(form)) &&
          loops[form][in_flight / 2 - 1] != nullptr) {
        reads = static_cast<sample_form>(form);
      }
    }
    loop = loops[index_of(reads)][in_flight / 2 - 1];
    pixel_loop_ = job.rows.slide[kind][index_of(reads)][in_flight / 2 - 1];
    if (!is_pairs) {
      lone_loop = loops[index_of(reads)][0];
      surveyor = job.is_finite ? nullptr : job.loops;
      read_width = in_blocks(tuned.slide_read_bytes / size_of(reads) / channels, channels);
      bytes_ahead = tuned.long_run_samples != 0 ? to_position(tuned.bytes_ahead) : 0;
      PHASEBLIT_TRY(table.take_floats(axis, false, job.memory));
      for (std::size_t i = 0; i < axis.values.size(); ++i) {
        table.words[i] = word_of(axis.values[i]);
      }
      return {};
    }
    keeps_planes = straight_forms.has(reads);
    gives.add(keeps_planes ? sample_form::planes : sample_form::f32);
    follower = "even_odd";
    lead = in_flight - 1;
    strip_samples = tuned.pairs_strip_samples;
    tile_samples = tuned.pairs_tile_samples * (keeps_planes && !job.whole_bands ? 2 : 1);
    tile_height = walk_rows = tuned.pairs_tile_height;
    // Lines that are read where they lie need staging only at the edges, so less of it will do.
    read_width = job.gives.has(reads) ? in_blocks(tile_samples / channels, channels) : read_width;
    // The taps are padded with zeros at both ends, to two for each sum.
    const std::size_t padding = in_flight - axis.taps / 2;
    table.origin = axis.first[0] - to_position(padding);
    for (std::size_t tap = padding; tap < padding + axis.taps; ++tap) {
      // Each two lines are the last two taps of the oldest sum, and the first two of the newest.
      for (std::size_t line = tap % 2; line < 2 * walk_rows; line += 2) {
        pair_weights[(line + 1) * in_flight - 1 - tap / 2] = word_of(axis.values[tap - padding]);
      }
    }
    return {};
  }

  /// The engine that follows will read `form`.
  void give(sample_form form) {
    if (keeps_planes && form != sample_form::planes) {
      keeps_planes = false;
      loop = pixel_loop_;
    }
  }

  [[nodiscard]] source_span rows_of(const rect& region) const {
    return is_pairs ? source_span{table.position_of(2 * region.y),
                                  table.position_of(2 * (region.y + region.height + lead))}
                    : table.span_of(region.y, region.height);
  }

  bool is_pairs = false;
  std::size_t channels = 0;
  std::size_t in_flight = 0;
  slide_loop loop = nullptr;
  /// It has two sums in flight, which is the fewest.
  slide_loop lone_loop = nullptr;
  /// Null unless a weight of zero may meet a NaN.
  const loop_table* surveyor = nullptr;
  bool keeps_planes = false;
  /// Pairs use only its origin, and have the same weights for each walk of so many output rows.
  axis_table table;
  std::size_t walk_rows = 8;
  std::array<std::uint32_t, 8 * most_halving_taps> pair_weights{};
  /// The most pixels that are read at once.
  std::size_t read_width = SIZE_MAX;
  /// If it is not 0, the loop prefetches so far along each source row, rather than the rows below.
  position bytes_ahead = 0;

private:
  /// Codes are not normalised, since it is cheaper to scale their weights.
  [[nodiscard]] std::uint32_t word_of(double weight) const {
    return bits_as<std::uint32_t>(
        static_cast<float>(reads == sample_form::u16 ? weight / 65535 : weight));
  }

  slide_loop pixel_loop_ = nullptr;
};

} // namespace phaseblit::detail
