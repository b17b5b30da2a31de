// Shrinks a source that has no NaN or infinity: sliding sums filter it down, and another engine
// then filters their rows across.
#pragma once

#include "../pixels/engine.hpp"
#include "../pixels/filter_job.hpp"
#include "down/sliding_sums.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// The most output rows that are unfinished when a source row is added to one of them. A row is
/// finished at its last weight that is not zero, but no two by the same source row.
PHASEBLIT_COLD inline std::size_t sums_in_flight(const axis_weights& axis) {
  constexpr std::size_t too_many = slide_job::most_in_flight + 1;
  const auto counts = [](double weight) { return abs(weight) > 0; };
  // Of the latest rows, from the newest.
  std::array<position, too_many> ends;
  ends.fill(PTRDIFF_MIN);
  std::size_t most = 0;
  for (std::size_t o = 0; o < axis.outputs(); ++o) {
    const std::span<const double> row = axis.row(axis.row_of[o]);
    const position begin = std::find_if(row.begin(), row.end(), counts) - row.begin();
    const position end = row.rend() - std::find_if(row.rbegin(), row.rend(), counts);
    std::copy_backward(ends.begin(), ends.end() - 1, ends.end());
    ends[0] = (std::max)(axis.first[o] + (std::max<position>)(end, 1), ends[1] + 1);
    while (most < too_many && ends[most] > axis.first[o] + begin) {
      ++most;
    }
  }
  return (std::max<std::size_t>)(most, 1);
}

/// Whether the engine can serve, and would gain. It does not where the width shrinks far more than
/// the height, since going across first then leaves much less to sum down.
inline bool suits_sliding(const filter_job& job, const axis_weights& across,
                          const axis_weights& down) {
  return !job.bytes_allowed && job.is_finite && !job.has_depth() &&
         job.float_kind <= arithmetic::reproducible && down.taps <= longest_float_sum &&
         across.taps <= 4 * longest_float_sum && down.outputs() > 1 &&
         across.span() / across.outputs() <= 3 * down.span() / down.outputs() &&
         std::adjacent_find(down.first.begin(), down.first.end()) == down.first.end() &&
         !down.is_copy() && sums_in_flight(down) <= slide_job::most_in_flight;
}

class sliding_plan {
public:
  /// `rows` filters each row across by `across`.
  PHASEBLIT_COLD status build(const filter_job& job, const row_loops& loops, engine rows,
                              const axis_weights& across, const axis_weights& down) {
    across_rows = std::move(rows);
    taps = across.taps;
    PHASEBLIT_TRY(first.allocate(across.outputs(), job.memory));
    std::copy(across.first.begin(), across.first.end(), first.begin());
    pass.slide = {job, loops.slide, sums_in_flight(down)};
    pass.channels = job.channels;
    // It was measured to gain under AVX2, and not measured under AVX-512.
    pass.prefetches_along = job.loops->level != simd_level::avx512;
    choose_strip(job, across);
    PHASEBLIT_TRY(assign(pass.table, make_float_table(down, false, job.memory)));
    std::transform(down.values.begin(), down.values.end(), pass.table.words.begin(),
                   [&](double weight) { return pass.slide.word_of(weight); });
    return {};
  }

  /// The source columns of `count` outputs from `x`.
  [[nodiscard]] source_area source_of(std::size_t x, std::size_t count) const {
    return {first[x], 0, to_size(first[x + count - 1] - first[x]) + taps, 0};
  }

  sliding_pass pass;
  engine across_rows;
  /// In outputs.
  std::size_t strip = 0;

private:
  /// A strip's sums stay in the second-level cache, unless they must last from one run to the next.
  void choose_strip(const filter_job& job, const axis_weights& across) {
    constexpr std::size_t strip_samples = 3072;
    const std::size_t width = across.outputs();
    const std::size_t strips =
        job.runs_in_bands ? 1 : divide_up(across.span() * job.channels, strip_samples);
    strip = divide_up(width, strips);
    strip = strip > block_pixels(job.channels) ? in_blocks(strip, job.channels) : strip;
    for (std::size_t x = 0; x < width; ++x) {
      pass.width = (std::max)(pass.width, source_of(x, (std::min)(strip, width - x)).width);
    }
    pass.width = in_blocks(pass.width, job.channels);
  }

  /// Of each output along x.
  buffer<position> first;
  std::size_t taps = 0;
};

class sliding_worker final : public engine_worker {
public:
  PHASEBLIT_COLD sliding_worker(const sliding_plan& plan, arena& scratch)
      : plan_(&plan), rows_(plan.pass, scratch), across_(plan.across_rows.start(scratch)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) override {
    source.seek(to_position(z));
    for (std::size_t x = 0; x < region.width; x += plan_->strip) {
      const rect strip{region.x + x, region.y, (std::min)(plan_->strip, region.width - x),
                       region.height};
      const source_area columns = plan_->source_of(strip.x, strip.width);
      rows_.open(source, {columns.x, to_position(strip.y), columns.width, strip.height});
      for_each_tile(strip, strip.width,
                    [&](const rect& band) { across_->run(rows_, sink, band, z); });
    }
  }

private:
  const sliding_plan* plan_;
  sliding_rows rows_;
  engine_worker* across_;
};

} // namespace phaseblit::detail
