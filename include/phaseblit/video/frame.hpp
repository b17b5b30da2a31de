// Video frames in YCbCr, and views of them.
#pragma once

#include "../image/view.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>

namespace phaseblit {

enum class frame_layout {
  /// A plane of luma, and one in which Cb and Cr take turns, at half the width and half the height.
  nv12,
  /// One plane. Each two pixels are Y, Cb, Y and Cr; or in `uyvy`, Cb, Y, Cr and Y.
  yuy2,
  uyvy,
  /// Planes of Y, Cb and Cr. Chroma is halved both ways, across only, or not at all.
  planar420,
  planar422,
  planar444
};

enum class ycbcr_matrix { bt601, bt709, bt2020 };

/// In 8 bits, limited luma runs from 16 to 235, and limited chroma from 16 to 240.
enum class ycbcr_range { limited, full };

/// Where a chroma sample lies among the pixels that share it.
enum class chroma_siting {
  /// On the left one, and midway down, as in H.264.
  left,
  /// Midway both ways, as in JPEG.
  centre,
  /// On the first, as in BT.2020.
  top_left
};

struct frame_format {
  frame_layout layout = frame_layout::nv12;
  /// From 8 to 16. More than 8 take a word of 16: its low bits in the planar layouts, and its high
  /// bits in the others.
  int bits = 8;
  ycbcr_matrix matrix = ycbcr_matrix::bt709;
  ycbcr_range range = ycbcr_range::limited;
  chroma_siting siting = chroma_siting::left;
  /// The curve of its red, green and blue. With none, it has that of the other side of a blit, so
  /// codes pass as they are.
  std::optional<transfer_curve> transfer = std::nullopt;

  friend constexpr bool operator==(const frame_format&, const frame_format&) = default;
};

namespace formats {
inline constexpr frame_format nv12{};
inline constexpr frame_format p010{.bits = 10};
inline constexpr frame_format yuy2{.layout = frame_layout::yuy2};
inline constexpr frame_format i420{.layout = frame_layout::planar420};
inline constexpr frame_format hdr10{.bits = 10,
                                    .matrix = ycbcr_matrix::bt2020,
                                    .siting = chroma_siting::top_left,
                                    .transfer = transfer_curve::pq};
} // namespace formats

/// All that a plan needs to know of a frame.
struct frame_shape {
  extent size;
  frame_format format;

  /// An odd side is rounded up.
  [[nodiscard]] constexpr extent chroma_size() const {
    const bool halves_height =
        format.layout == frame_layout::nv12 || format.layout == frame_layout::planar420;
    return {size.width - (format.layout != frame_layout::planar444 ? size.width / 2 : 0),
            size.height - (halves_height ? size.height / 2 : 0)};
  }

  /// Of its planes one after another, with no padding.
  [[nodiscard]] constexpr std::size_t bytes() const {
    const extent chroma = chroma_size();
    const bool has_pairs =
        format.layout == frame_layout::yuy2 || format.layout == frame_layout::uyvy;
    return (format.bits > 8 ? 2U : 1U) *
           ((has_pairs ? 2 * chroma.width : size.width) * size.height +
            2 * chroma.width * chroma.height);
  }

  friend constexpr bool operator==(const frame_shape&, const frame_shape&) = default;
};

/// As an image's view, it is checked where it is used.
template <detail::any_void Void>
class basic_frame_view {
public:
  struct plane {
    Void* data = nullptr;
    /// In bytes. It may be negative, and 0 means packed.
    std::ptrdiff_t row_stride = 0;
  };

  /// As a decoder gives them. Those that the layout lacks are not read. The planes of Cb and of Cr
  /// must have the same stride.
  basic_frame_view(const std::array<plane, 3>& planes, extent size, const frame_format& f)
      : planes_(planes), shape_{size, f} {}

  /// The planes follow each other. `row_stride` is that of the first. NV12's chroma has the same,
  /// and a plane of half the width has half.
  basic_frame_view(Void* data, extent size, const frame_format& f, std::size_t row_stride = 0)
      : shape_{size, f} {
    const extent chroma = shape_.chroma_size();
    const std::size_t sample = f.bits > 8 ? 2 : 1;
    const std::size_t luma_row = row_stride != 0 ? row_stride : size.width * sample;
    const std::size_t half_row = (luma_row / sample + 1) / 2 * sample;
    const std::size_t planar_row = f.layout == frame_layout::planar444 ? luma_row : half_row;
    const std::size_t chroma_row =
        f.layout == frame_layout::nv12 ? (row_stride != 0 ? row_stride : 2 * half_row) : planar_row;
    const auto at = [&](std::size_t bytes, std::size_t row) {
      using byte = typename basic_image_view<Void>::byte;
      return plane{data != nullptr ? static_cast<byte*>(data) + bytes : nullptr,
                   static_cast<std::ptrdiff_t>(row)};
    };
    const bool is_planar = f.layout >= frame_layout::planar420;
    planes_ = {at(0, row_stride),
               is_planar || f.layout == frame_layout::nv12 ? at(luma_row * size.height, chroma_row)
                                                           : plane{},
               is_planar ? at(luma_row * size.height + chroma_row * chroma.height, chroma_row)
                         : plane{}};
  }

  /// A writable view converts to a constant one.
  template <std::same_as<void> Other>
  requires std::is_const_v<Void> basic_frame_view(const basic_frame_view<Other>& other)
      : shape_(other.shape()) {
    for (std::size_t i = 0; i < planes_.size(); ++i) {
      planes_[i] = {other.planes()[i].data, other.planes()[i].row_stride};
    }
  }

  [[nodiscard]] const std::array<plane, 3>& planes() const { return planes_; }
  [[nodiscard]] frame_shape shape() const { return shape_; }

private:
  std::array<plane, 3> planes_{};
  frame_shape shape_;
};

using frame_view = basic_frame_view<void>;
using const_frame_view = basic_frame_view<const void>;

} // namespace phaseblit
