// An engine that only moves pixels. Unlike a filter it has no tables, which grow with each axis.
#pragma once

#include "../pixels/engine.hpp"

#include <cstddef>

namespace phaseblit::detail {

struct shifted_copy {
  /// Where the source's first pixel goes.
  position left;
  position top;
  std::size_t channels;

  [[nodiscard]] source_area source_of(const rect& area) const {
    return {to_position(area.x) - left, to_position(area.y) - top, area.width, area.height};
  }
};

class shifted_copy_worker {
public:
  shifted_copy_worker(const shifted_copy& plan, arena& scratch)
      : plan_(&plan),
        pixels_(take_tile(scratch, tile_width * plan.channels * sizeof(float), band_rows)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    for_each_tile(region, tile_width, [&](const rect& area) {
      source.read(plan_->source_of(area), pixels_);
      sink.write(area, pixels_);
    });
  }

private:
  static constexpr std::size_t tile_width = 256;

  const shifted_copy* plan_;
  tile pixels_;
};

} // namespace phaseblit::detail
