// Encodes tiles of quad pixels into a destination, on several threads.
#pragma once

#include "../blit/partition.hpp"
#include "../blit/quad_window.hpp"
#include "../blit/request.hpp"
#include "../blit/view_writer.hpp"
#include "resolve_options.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline constexpr std::size_t output_tile_width = 64;

inline blit_options as_blit_options(const resolve_options& options) {
  return {.clamp = options.clamp,
          .swizzle = options.swizzle,
          .dither = options.dither,
          .threads = options.threads,
          .simd = options.simd,
          .memory = options.memory};
}

/// `from` is the format whose working pixels are made.
inline status check_output(const format& from, const image_view& destination,
                           const resolve_options& options) {
  return first_failure(
      check_view(destination, destination_role),
      check_request({1, from}, destination.shape(), as_blit_options(options)),
      require(destination.depth() == 1, status_code::invalid_extent, "the destination has depth"),
      require(from.channels() <= 4, status_code::invalid_format,
              "the source has more than four channels"));
}

/// `make_filler(scratch)` gives each thread a function that fills a tile for a piece. What it takes
/// from the scratch, it may not touch until then.
template <std::invocable<arena&> MakeFiller>
status write_tiles(const format& from, const image_view& destination,
                   const resolve_options& options, const MakeFiller& make_filler) {
  const pixel_encoder encoder{from, destination.format(), as_blit_options(options), false,
                              loops_for(options.simd)};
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
  const std::size_t threads = thread_count(options.threads);
  buffer<std::byte> scratch;
  const status allocated =
      scratch.allocate(saturating_product(threads, counter.bytes_needed()), options.memory);
  if (allocated) {
    run_pieces({0, 0, destination.width(), destination.height()}, 1, threads, scratch.data(),
               counter.bytes_needed(), run);
  }
  return allocated;
}

} // namespace phaseblit::detail
