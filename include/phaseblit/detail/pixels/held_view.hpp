// An image of which only a part may be in memory.
#pragma once

#include "../../image/view.hpp"
#include "../base/linkage.hpp"
#include "channel_groups.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// `whole` has the size of all the image, but its data is the pixel at (`left`, `top`). So places,
/// edges and dither are as in the whole image.
template <any_void Void>
struct held_view {
  basic_image_view<Void> whole;
  std::size_t left = 0;
  std::size_t top = 0;

  held_view() = default;
  /// All of it is held.
  template <any_void Other>
  held_view(const basic_image_view<Other>& all) : whole(all) {}
  template <std::same_as<void> Other>
  requires std::is_const_v<Void> held_view(const held_view<Other>& other)
      : whole(other.whole), left(other.left), top(other.top) {}
  /// `part` lies at (`x`, `y`) in an image of `size`.
  held_view(const basic_image_view<Void>& part, const extent& size, std::size_t x, std::size_t y)
      : whole(part.data(), size, part.format(), part.steps()), left(x), top(y) {}

  [[nodiscard]] held_view with(const basic_image_view<Void>& other) const {
    held_view made = *this;
    made.whole = other;
    return made;
  }
  [[nodiscard]] held_view slice(std::size_t z) const { return with(whole.slice(z)); }
  [[nodiscard]] held_view group(std::size_t number) const {
    return with(channel_group(whole, number));
  }

  /// With x and y swapped.
  [[nodiscard]] held_view turned() const {
    return {
        {whole.data(),
         {},
         whole.format(),
         {whole.row_stride(), whole.pixel_stride(), whole.slice_stride(), whole.channel_stride()}},
        {whole.height(), whole.width(), whole.depth()},
        top,
        left};
  }

  /// A view whose `at` finds the pixels that are held. Its own data may lie outside all memory, or
  /// be null, so it is not to be cut or tested.
  [[nodiscard]] PHASEBLIT_NOINLINE basic_image_view<Void> addresses() const {
    const std::size_t before = left * to_size(whole.pixel_stride()) +
                               top / whole.format().block_height() * to_size(whole.row_stride());
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return {reinterpret_cast<Void*>(reinterpret_cast<std::uintptr_t>(whole.data()) - before),
            whole.size(), whole.format(), whole.steps()};
  }
};

using held_source = held_view<const void>;
using held_destination = held_view<void>;

} // namespace phaseblit::detail
