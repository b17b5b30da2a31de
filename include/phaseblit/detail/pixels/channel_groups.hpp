// More than four channels are filtered four at a time, each group as a strided view of its own.
#pragma once

#include "../../image/edge.hpp"
#include "../../image/view.hpp"
#include "../formats/pixel_copy.hpp"
#include "../simd/tuning.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

constexpr std::size_t group_count(const format& f) { return (f.channels() + 3) / 4; }

constexpr format group_format(const format& f) {
  return f.order == channel_order::many ? format{f.sample, channel_order::rgba} : f;
}

/// Every channel of the order `many` takes the border's red.
constexpr colour group_border(const colour& border, const format& f) {
  return f.order == channel_order::many ? colour{border.r, border.r, border.r, border.r} : border;
}

/// Each group reads every cache line under its outputs. So all the groups make one tile of this
/// size before the next, while it is in the last-level cache. An output reads or writes so many
/// pixels.
PHASEBLIT_COLD inline extent tile_for_groups(const image_view& made, std::size_t pixels_each) {
  if (group_count(made.format()) == 1) {
    return made.size();
  }
  const std::size_t outputs = group_tile_bytes / made.format().pixel_size() / pixels_each;
  std::size_t height = 32;
  while (8 * height * height <= outputs) {
    height *= 2;
  }
  return {2 * height, height};
}

/// The last group overlaps the one before if it must, so that one plan serves them all.
template <any_void Void>
basic_image_view<Void> channel_group(const basic_image_view<Void>& view, std::size_t group) {
  const format f = view.format();
  if (f.order != channel_order::many) {
    return view;
  }
  return {view.at(0) + channel_offset(view, (std::min)(4 * group, f.channels() - 4)), view.size(),
          group_format(f), view.steps()};
}

} // namespace phaseblit::detail
