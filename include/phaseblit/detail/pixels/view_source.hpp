// Where the pixels of a run come from, and the usual case of that: a view.
#pragma once

#include "channel_groups.hpp"
#include "view_reader.hpp"

#include <array>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// Gives each thread a source of tiles, for a group of up to four channels. Its lines must have the
/// decoder's form. The source is null if `scratch` only counts.
class tile_supply {
public:
  virtual tile_source* start(const pixel_decoder& decoder, std::size_t group,
                             arena& scratch) const = 0;

protected:
  tile_supply() = default;
  tile_supply(const tile_supply&) = default;
  tile_supply& operator=(const tile_supply&) = default;
  ~tile_supply() = default;
};

/// If the view is empty, the reader must be opened on another before it is read.
class view_supply final : public tile_supply {
public:
  explicit view_supply(const held_source& view = {}) : view_(view) {}

  PHASEBLIT_NOINLINE view_reader* start(const pixel_decoder& decoder, std::size_t group,
                                        arena& scratch) const override {
    auto* reader = scratch.make<view_reader>(decoder);
    if (reader != nullptr && view_.whole.data() != nullptr) {
      reader->open(view_.group(group));
    }
    return reader;
  }

private:
  held_source view_;
};

/// Decodes `area` of each slice in order, and calls `visit(part, pixels)` for each part of a row.
/// The view has up to four channels. It needs no memory but the stack.
template <std::invocable<rect, const float*> Visit>
void scan(const const_image_view& view, const rect& area, const pixel_decoder& decoder,
          const Visit& visit) {
  constexpr std::size_t width = 256;
  constexpr std::size_t widest_block = 3 * sizeof(float) * block_samples;
  std::array<std::byte, (view_reader::staged_blocks * widest_block + 2 * cache_line) * band_rows>
      memory;
  alignas(cache_line) std::array<float, 4 * width> pixels;
  arena scratch{memory.data()};
  tile_source& source = *view_supply{view}.start(decoder, 0, scratch);
  PHASEBLIT_ASSERT(scratch.bytes_needed() <= memory.size());
  for (std::size_t z = 0; z < view.depth(); ++z) {
    source.seek(to_position(z));
    for_each_tile(
        area, width,
        [&](const rect& part) {
          source.read({to_position(part.x), to_position(part.y), part.width, 1},
                      {reinterpret_cast<std::byte*>(pixels.data()), 0});
          visit(part, pixels.data());
        },
        1);
  }
}

} // namespace phaseblit::detail
