// Turns the integer path's unrounded results into floats.
#pragma once

#include "decoder.hpp"
#include "tile_store.hpp"

namespace phaseblit::detail {

class widening_sink final : public tile_sink {
public:
  widening_sink(const pixel_decoder& source, arena& scratch)
      : loops_(source.loops), channels_(source.channels), floats_(channels_, scratch) {}

  tile_sink& open(tile_sink& next) {
    next_ = &next;
    return *this;
  }

  void write(const rect& area, tile pixels) override {
    write_through(
        *next_, area, channels_, floats_.holding(area).direct(area.x, area.y), [&](tile out) {
          loops_->codec.load_fixed({pixels, out, in_blocks(area.width, channels_) * channels_,
                                    area.height, &no_context});
        });
  }

private:
  const loop_table* loops_;
  std::size_t channels_;
  tile_store floats_;
  tile_sink* next_ = nullptr;
};

} // namespace phaseblit::detail
