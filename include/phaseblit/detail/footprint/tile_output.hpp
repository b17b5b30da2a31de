// Encodes tiles of quad pixels into a destination, on several threads.
#pragma once

#include "../base/partition.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/view_writer.hpp"
#include "quad_window.hpp"

#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

inline constexpr std::size_t output_tile_width = 64;

/// `from` is the format whose working pixels are made.
inline status check_output(const format& from, const image_view& destination,
                           const blit_options& options) {
  PHASEBLIT_TRY(check_view(destination, destination_role));
  PHASEBLIT_TRY(check_request({1, from}, destination.shape(), options));
  PHASEBLIT_REQUIRE(destination.depth() == 1, status_code::invalid_extent,
                    "the destination has depth");
  return fail_unless(from.channels() <= 4, status_code::invalid_format,
                     "the source has more than four channels");
}

/// `make_filler(scratch)` gives each thread a function that fills a tile for a piece. What it takes
/// from the scratch, it may not touch until then.
template <std::invocable<arena&> MakeFiller>
status write_tiles(const format& from, const image_view& destination, const blit_options& options,
                   const MakeFiller& make_filler) {
  const pixel_encoder encoder{from, destination.format(), options, false, loops_for(options.simd)};
  const auto run = [&](arena& space, const rect& area, std::size_t /*z*/) {
    view_writer writer{encoder, space};
    const tile results = take_quad_tile(space, output_tile_width);
    auto fill = make_filler(space);
    writer.open(destination);
    for_each_tile(area, output_tile_width, [&](const rect& piece) {
      fill(piece, results);
      write_quads(writer, piece, results, 0, encoder.channels);
    });
  };
  arena counter;
  run(counter, {}, 0);
  return run_over(destination.size(), options, counter.bytes_needed(), run);
}

} // namespace phaseblit::detail
