// Views of pixels that the caller owns.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "format.hpp"

#include <concepts>
#include <cstddef>
#include <type_traits>

namespace phaseblit {

/// All that a plan needs to know of an image.
struct image_shape {
  extent size;
  phaseblit::format format;

  /// The size in compressed blocks, or else in pixels.
  [[nodiscard]] constexpr extent stored_size() const {
    const detail::sample_facts facts = detail::facts_of(format.sample);
    const auto blocks = [](std::size_t pixels, std::size_t side) {
      return pixels / side + (pixels % side != 0 ? 1 : 0);
    };
    return facts.width == 1 ? size
                            : extent{blocks(size.width, facts.width),
                                     blocks(size.height, facts.height), size.depth};
  }
  friend constexpr bool operator==(const image_shape&, const image_shape&) = default;
};

/// Bytes from one pixel, row and slice to the next. Any may be negative; 0 means packed. In a
/// compressed image they count from block to block.
struct strides {
  std::ptrdiff_t pixel = 0;
  std::ptrdiff_t row = 0;
  std::ptrdiff_t slice = 0;
  /// From one channel of a pixel to the next, for an image in planes. 0 means interleaved.
  std::ptrdiff_t channel = 0;
};

namespace detail {
template <class T>
concept any_void = std::is_void_v<T>;
}

/// Pixels need no alignment and no padding. A view is checked where it is used, not when made.
template <detail::any_void Void>
class basic_image_view {
public:
  using byte = std::conditional_t<std::is_const_v<Void>, const std::byte, std::byte>;

  constexpr basic_image_view() = default;

  /// `data` is the first pixel of the first row, whatever the signs of the strides.
  constexpr basic_image_view(Void* data, extent size, phaseblit::format f, strides steps = {})
      : data_(data), shape_{size, f}, steps_(steps) {
    const extent stored = shape_.stored_size();
    if (steps_.pixel == 0) {
      const std::size_t bytes =
          steps_.channel != 0 ? detail::facts_of(f.sample).bytes : f.pixel_size();
      steps_.pixel = packed(1, bytes, stored.width);
    }
    if (steps_.row == 0) {
      steps_.row = packed(steps_.pixel, stored.width, stored.height);
    }
    if (steps_.slice == 0) {
      steps_.slice = packed(steps_.row, stored.height, stored.depth);
    }
  }

  template <std::integral Stride>
  constexpr basic_image_view(Void* data, extent size, phaseblit::format f, Stride row_stride)
      : basic_image_view(data, size, f, strides{.row = static_cast<std::ptrdiff_t>(row_stride)}) {}

  /// A writable view converts to a constant one.
  template <std::same_as<void> Other>
  requires std::is_const_v<Void>
  constexpr basic_image_view(const basic_image_view<Other>& other)
      : data_(other.data()), shape_(other.shape()), steps_(other.steps()) {}

  [[nodiscard]] constexpr Void* data() const { return data_; }
  [[nodiscard]] constexpr image_shape shape() const { return shape_; }
  [[nodiscard]] constexpr extent size() const { return shape_.size; }
  [[nodiscard]] constexpr phaseblit::format format() const { return shape_.format; }
  [[nodiscard]] constexpr std::size_t width() const { return shape_.size.width; }
  [[nodiscard]] constexpr std::size_t height() const { return shape_.size.height; }
  [[nodiscard]] constexpr std::size_t depth() const { return shape_.size.depth; }
  [[nodiscard]] constexpr strides steps() const { return steps_; }
  [[nodiscard]] constexpr std::ptrdiff_t pixel_stride() const { return steps_.pixel; }
  [[nodiscard]] constexpr std::ptrdiff_t row_stride() const { return steps_.row; }
  [[nodiscard]] constexpr std::ptrdiff_t slice_stride() const { return steps_.slice; }
  [[nodiscard]] constexpr std::ptrdiff_t channel_stride() const { return steps_.channel; }

  /// The address of the first channel of a pixel inside the view. In a compressed image, x and y
  /// count blocks.
  [[nodiscard]] byte* at(std::size_t x, std::size_t y = 0, std::size_t z = 0) const {
    return static_cast<byte*>(data_) + (static_cast<std::ptrdiff_t>(x) * steps_.pixel +
                                        static_cast<std::ptrdiff_t>(y) * steps_.row +
                                        static_cast<std::ptrdiff_t>(z) * steps_.slice);
  }

  /// A rectangle of every slice, as an image with edges of its own. Empty if it does not fit,
  /// or starts inside a compressed block.
  [[nodiscard]] basic_image_view sub(const rect& area) const {
    const std::size_t across = format().block_side();
    const std::size_t down = format().block_height();
    if (data_ == nullptr || !area.fits_in(size()) || area.x % across != 0 || area.y % down != 0) {
      return part(data_, {0, 0});
    }
    return part(at(area.x / across, area.y / down), {area.width, area.height, depth()});
  }

  /// One slice, as a 2D image. Empty if there is no such slice.
  [[nodiscard]] basic_image_view slice(std::size_t z) const {
    return data_ == nullptr || z >= depth() ? part(data_, {0, 0})
                                            : part(at(0, 0, z), {width(), height()});
  }

  /// The same pixels, bottom row first. Empty for a compressed image.
  [[nodiscard]] basic_image_view upside_down() const {
    if (data_ == nullptr || height() == 0 || format().block_side() != 1) {
      return part(data_, {0, 0});
    }
    return {at(0, height() - 1),
            size(),
            format(),
            {steps_.pixel, -steps_.row, steps_.slice, steps_.channel}};
  }

private:
  [[nodiscard]] basic_image_view part(Void* first, extent part_size) const {
    basic_image_view made = *this;
    made.data_ = first;
    made.shape_.size = part_size;
    return made;
  }

  /// The stride of an axis of `length`, after one of `count` places that are `step` apart. Unless
  /// the channels lie beyond all of it, each place holds them too. It is unsigned, so that an
  /// absurd extent wraps here and is refused later.
  [[nodiscard]] PHASEBLIT_NOINLINE constexpr std::ptrdiff_t
  packed(std::ptrdiff_t step, std::size_t count, std::size_t length) const {
    const auto size_of = [](std::ptrdiff_t stride) {
      const auto bytes = static_cast<std::size_t>(stride);
      return stride < 0 ? 0 - bytes : bytes;
    };
    const std::size_t bytes = size_of(step) * count;
    const std::size_t channel = size_of(steps_.channel);
    const std::size_t all = channel < bytes * length ? channel * format().channels() : 0;
    return static_cast<std::ptrdiff_t>(bytes < all ? all : bytes);
  }

  Void* data_ = nullptr;
  image_shape shape_;
  strides steps_;
};

/// Neither owns its pixels, and both are cheap to copy.
using image_view = basic_image_view<void>;
using const_image_view = basic_image_view<const void>;

} // namespace phaseblit
