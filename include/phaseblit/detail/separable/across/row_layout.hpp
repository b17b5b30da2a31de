// The tables and sizes of an engine that filters rows across into a ring, and then sums its lines.
#pragma once

#include "../../pixels/row_ring.hpp"
#include "../../pixels/tile_store.hpp"
#include "../pass.hpp"
#include "window_table.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

class row_layout {
public:
  /// Sets the sizes, once there are both tables and a `tile_height`.
  PHASEBLIT_COLD void lay_out(const filter_job& job) {
    ring_lines = down.table.widest(tile_height);
    keeps_ring = job.runs_in_bands;
    choose_widths(job.to.width);
    choose_reads(job.from.width);
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    const std::size_t lanes = across.shape.lanes;
    const source_area columns =
        across.source_of(region.x * down.channels / lanes,
                         divide_up((region.x + region.width) * down.channels, lanes));
    const source_span rows = down.table.span_of(region.y, region.height);
    // A ring that is kept fills in whole steps.
    const position slack = keeps_ring ? to_position(across_rows) : 0;
    return area_of({columns.x, columns.right()}, {rows.first - slack, rows.end + slack});
  }

  /// The lines that the first pass makes at once.
  [[nodiscard]] std::size_t ring_step() const { return across_rows / down.table.unit_pixels; }
  [[nodiscard]] std::size_t ring_capacity() const {
    return row_ring::capacity_for(ring_lines, ring_step());
  }

  /// A line of the ring has a part of this size for each term.
  [[nodiscard]] std::size_t term_bytes() const {
    return 4 * (strip * down.channels + 2 * across.shape.lanes);
  }

  window_table across;
  sum_scaling across_scaling;
  across_loop filter_across = nullptr;
  /// The width does not change, so floats are decoded straight into the ring.
  bool copies_across = false;
  pass down;
  sample_form form = sample_form::f32;
  std::size_t tile_height = 0;
  /// The most lines that one tile reads.
  std::size_t ring_lines = 0;
  /// The ring is as wide as the image, and lasts from one run to the next.
  bool keeps_ring = false;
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
  void choose_widths(std::size_t width) {
    const std::size_t ring_budget = down.loops->tuned().row_ring_bytes;
    const std::size_t tile_budget = down.loops->tuned().row_tile_bytes;
    const std::size_t pixel_size = 4 * down.channels;
    const std::size_t most = (std::max)(ring_budget / (ring_capacity() * down.terms * pixel_size),
                                        divide_up(4, down.terms) * block_pixels(down.channels));
    strip = down.padded(keeps_ring ? width : divide_up(width, divide_up(width, most)));
    tile_width = (std::min)(
        {strip, tile_store::width, down.padded(tile_budget / (tile_height * pixel_size))});
    final_width =
        down.padded((std::max<std::size_t>)(3 * tile_budget / 2 / ring_lines, 2048) / pixel_size);
  }

  void choose_reads(std::size_t source_width) {
    const std::size_t read_budget = down.loops->tuned().row_tile_bytes;
    const std::size_t count = across.entries.size();
    while (inner_begin < count && across.source_of(inner_begin, inner_begin + 1).x < 0) {
      ++inner_begin;
    }
    for (inner_end = count;
         inner_end > inner_begin &&
         across.source_of(inner_end - 1, inner_end).right() > to_position(source_width);) {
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
