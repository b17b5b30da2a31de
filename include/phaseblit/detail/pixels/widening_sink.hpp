// Turns the integer path's unrounded results into floats.
#pragma once

#include "tile_store.hpp"

namespace phaseblit::detail {

class widening_sink final : public tile_sink {
public:
  widening_sink(const loop_table& loops, std::size_t channels, arena& scratch)
      : loops_(&loops), channels_(channels), floats_(channels, scratch) {}

  tile_sink& open(tile_sink& next) {
    next_ = &next;
    return *this;
  }

  void write(const rect& area, tile pixels) override {
    static constexpr step_context none;
    write_through(
        *next_, area, channels_, floats_.holding(area).direct(area.x, area.y), [&](tile out) {
          loops_->codec.load_fixed(
              {pixels, out, in_blocks(area.width, channels_) * channels_, area.height, &none});
        });
  }

private:
  const loop_table* loops_;
  std::size_t channels_;
  tile_store floats_;
  tile_sink* next_ = nullptr;
};

} // namespace phaseblit::detail
