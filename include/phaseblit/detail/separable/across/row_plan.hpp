// The row engine, for short kernels and enlargements. Source rows are filtered across by permutes
// into a ring, and the ring's lines are summed straight into the destination. Nothing is
// transposed.
#pragma once

#include "../../pixels/row_ring.hpp"
#include "../../pixels/tile_store.hpp"
#include "../column_plan.hpp"
#include "../last_pass.hpp"
#include "window_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

class row_plan {
public:
  /// `passes` go across first.
  PHASEBLIT_COLD row_plan(const filter_job& job, const row_loops& loops, separable_plan&& passes,
                          window_table&& table, stored_form stored)
      : across(std::move(table)), across_scaling(passes.x.scaling), down(std::move(passes.y)),
        form(stored),
        tile_height(job.whole_bands ? band_rows
                                    : (loops.lanes == 16 && !down.is_integer() ? 8 : 4)),
        ring_lines(down.table.widest(tile_height)), keeps_ring(job.runs_in_bands) {
    const auto kind = static_cast<std::size_t>(down.kind);
    filter_across = choose_across(loops);
    filter_down = &loops.down[kind];
    if (down.kind == arithmetic::fused) {
      filter_down_twice = {loops.down_twice[0][down.table.taps],
                           loops.down_twice[1][down.table.taps]};
    }
    choose_widths(job.to.width);
    choose_reads(job.from.width);
    if (form == stored_form::u16) {
      down.scaling = scale_to_codes({down.table.words.data(), down.table.words.size()});
    }
  }

  /// The lines that the first pass makes at once.
  [[nodiscard]] std::size_t ring_step() const { return across_rows / down.table.unit_pixels; }
  [[nodiscard]] std::size_t ring_capacity() const {
    return row_ring::capacity_for(ring_lines, ring_step());
  }

  window_table across;
  sum_scaling across_scaling;
  pass down;
  stored_form form;
  across_loop filter_across = nullptr;
  const counted_loops<down_loop>* filter_down = nullptr;
  /// For two rows that start at the same line, and for two that start a line apart. Either may be
  /// null.
  std::array<down_twice_loop, 2> filter_down_twice{};
  std::size_t tile_height;
  /// The most lines that one tile reads.
  std::size_t ring_lines;
  /// The ring is as wide as the image, and lasts from one run to the next.
  bool keeps_ring;
  /// In pixels: of the ring; of a tile for the sink; and of one that is stored in its final place.
  std::size_t strip = 0;
  std::size_t tile_width = 0;
  std::size_t final_width = 0;
  /// The vectors that load nothing outside the source's rows.
  std::size_t inner_begin = 0;
  std::size_t inner_end = 0;
  /// The most vectors that are made from one read, and the most pixels in it.
  std::size_t read_vectors = 0;
  std::size_t read_pixels = 0;

private:
  [[nodiscard]] across_loop choose_across(const row_loops& loops) const {
    const auto kind = static_cast<std::size_t>(down.kind);
    const window_walk& walk = across.walk;
    if (walk.span != 0 && loops.bytes_across_once[0] != nullptr &&
        down.kind != arithmetic::reproducible && across_scaling.shift <= most_once_shift) {
      const std::size_t vectors = across.loaded_bytes / (loops.lanes * across.shape.sample_size());
      return down.is_integer()
                 ? loops.bytes_across_once[walk.steps]
                 : loops.floats_across_once[static_cast<std::size_t>(across.shape.samples)]
                                           [vectors - 1];
    }
    PHASEBLIT_ASSERT(across.loaded_bytes == across.shape.window_bytes);
    if (across.shape.samples == window_samples::codes) {
      return loops.across_codes;
    }
    return walk.picks ? loops.across[kind][walk.steps] : loops.across_pixels[kind];
  }

  /// The ring stays in the second-level cache, and what a tile reads or writes in the first.
  /// Processors with AVX-512 have the larger caches.
  void choose_widths(std::size_t width) {
    const std::size_t ring_budget = std::size_t{across.shape.lanes == 16 ? 256U : 128U} * 1024;
    constexpr std::size_t tile_budget = std::size_t{16} * 1024;
    const std::size_t pixel_size = 4 * down.channels;
    const std::size_t most =
        (std::max)(ring_budget / (ring_capacity() * pixel_size), 4 * block_pixels(down.channels));
    strip = down.padded(keeps_ring ? width : divide_up(width, divide_up(width, most)));
    tile_width = (std::min)(
        {strip, tile_store::width, down.padded(tile_budget / (tile_height * pixel_size))});
    final_width =
        down.padded((std::max<std::size_t>)(3 * tile_budget / 2 / ring_lines, 2048) / pixel_size);
  }

  void choose_reads(std::size_t source_width) {
    constexpr std::size_t read_budget = std::size_t{16} * 1024;
    const std::size_t count = across.entries.size();
    const auto ends_outside = [&](std::size_t v) {
      const source_area read = across.source_of(v, v + 1);
      return read.x + to_position(read.width) > to_position(source_width);
    };
    while (inner_begin < count && across.source_of(inner_begin, inner_begin + 1).x < 0) {
      ++inner_begin;
    }
    for (inner_end = count; inner_end > inner_begin && ends_outside(inner_end - 1);) {
      --inner_end;
    }
    const std::size_t pixel_size = across.shape.pixel_size();
    read_vectors = std::clamp<std::size_t>(
        read_budget * count / (across.source_of(0, count).width * pixel_size), 1, count);
    std::size_t longest = 0;
    for (std::size_t v = 0; v + read_vectors <= count; ++v) {
      longest = (std::max<std::size_t>)(longest, across.entries[v + read_vectors - 1].offset +
                                                     pixel_size - across.entries[v].offset);
    }
    read_pixels = longest / pixel_size + 2 + across.source_of(0, 1).width;
  }
};

} // namespace phaseblit::detail
