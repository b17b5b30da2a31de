// What the film, multisample resolves and temporal filters share on their way to the pipeline.
#pragma once

#include "../../render/resolve_options.hpp"
#include "../footprint/quad_window.hpp"
#include "../pipeline/pipeline.hpp"
#include "../pipeline/shared_options.hpp"

#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

inline constexpr std::size_t resolved_tile_width = 64;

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

/// The worker of an engine that needs no scratch and no source: `fill(tile, results)` does all.
template <std::invocable<rect, tile> Fill>
class filling_worker final : public quad_worker {
public:
  filling_worker(const Fill& fill, arena& scratch)
      : quad_worker(4, {resolved_tile_width, band_rows}, scratch), fill_(&fill) {}

private:
  void fill(tile_source& /*source*/, const rect& tile_area, std::size_t /*z*/,
            tile results) override {
    (*fill_)(tile_area, results);
  }

  const Fill* fill_;
};

/// Stores the working pixels of `from`, which has four channels, that `fill` makes.
template <std::invocable<rect, tile> Fill>
status store_filled(const format& from, const image_view& destination, const blit_options& options,
                    const Fill& fill) {
  return pipeline{route_between(from, destination.format()), options,
                  engine::borrowing<filling_worker<Fill>>(fill)}
      .run({}, destination);
}

} // namespace phaseblit::detail
