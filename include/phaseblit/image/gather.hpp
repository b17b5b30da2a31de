// Copies pixels between strided rows, following an edge mode.
#pragma once

#include "../core/arithmetic.hpp"
#include "edge.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// Size 0 stands for any size: it is then given at run time.
template <std::size_t Size>
void copy_each(const std::byte* from, position from_step, std::byte* to, position to_step,
               position count, std::size_t size) {
  for (position i = 0; i < count; ++i) {
    std::memcpy(to + i * to_step, from + i * from_step, Size != 0 ? Size : size);
  }
}

/// Copies `count` items of `size` bytes.
inline void copy_strided(const std::byte* from, position from_step, std::byte* to, position to_step,
                         position count, std::size_t size) {
  if (from_step == to_position(size) && to_step == from_step) {
    std::memcpy(to, from, to_size(count) * size);
    return;
  }
  if (from_step == 0 && to_step == 1) {
    std::memset(to, std::to_integer<int>(*from), to_size(count));
    return;
  }
  switch (size) {
  case 1: copy_each<1>(from, from_step, to, to_step, count, size); break;
  case 2: copy_each<2>(from, from_step, to, to_step, count, size); break;
  case 3: copy_each<3>(from, from_step, to, to_step, count, size); break;
  case 4: copy_each<4>(from, from_step, to, to_step, count, size); break;
  case 6: copy_each<6>(from, from_step, to, to_step, count, size); break;
  case 8: copy_each<8>(from, from_step, to, to_step, count, size); break;
  case 12: copy_each<12>(from, from_step, to, to_step, count, size); break;
  case 16: copy_each<16>(from, from_step, to, to_step, count, size); break;
  default: copy_each<0>(from, from_step, to, to_step, count, size); break;
  }
}

/// From one position on, the next `length` stand for pixels that are `direction` apart.
struct edge_run {
  position pixel;
  position direction;
  position length;
};

constexpr edge_run run_from(position at, position size, edge_mode mode) {
  const position pixel = resolve_edge(at, size, mode);
  if ((at >= 0 && at < size) || mode == edge_mode::repeat ||
      (mode == edge_mode::mirror && wrap(at, 2 * size) < size)) {
    return {pixel, 1, size - pixel};
  }
  if (mode == edge_mode::mirror || (mode == edge_mode::mirror_once && at < 0 && at >= -size)) {
    return {pixel, -1, pixel + 1};
  }
  if (at < 0) {
    return {pixel, 0, mode == edge_mode::mirror_once ? -size - at : -at};
  }
  return {pixel, 0, PTRDIFF_MAX};
}

/// One row of an image, without end.
struct endless_row {
  const std::byte* start;
  position step;
  position size;
  std::size_t pixel_size;
  edge_mode mode;
  const std::byte* border;

  /// Packs `count` pixels from position `at` into `out`.
  void gather(position at, position count, std::byte* out) const {
    const position packed = to_position(pixel_size);
    for (const position end = at + count; at < end;) {
      const edge_run run = run_from(at, size, mode);
      const position length = (std::min)(run.length, end - at);
      copy_strided(run.pixel == on_border ? border : start + run.pixel * step, run.direction * step,
                   out, packed, length, pixel_size);
      at += length;
      out += length * packed;
    }
  }
};

} // namespace phaseblit::detail
