// Either side of a blit that has a frame: a frame, as views of its luma and its chroma; or an
// image.
#pragma once

#include "../../video/frame.hpp"
#include "../base/arithmetic.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

constexpr format plane_format(const frame_format& f, std::size_t channels) {
  return {f.bits > 8 ? sample_type::u16 : sample_type::u8,
          channels == 1 ? channel_order::r : channel_order::rg};
}

constexpr bool has_pairs(const frame_format& f) {
  return f.layout == frame_layout::yuy2 || f.layout == frame_layout::uyvy;
}

struct side_shape {
  /// Of a frame, its luma.
  image_shape image;
  std::optional<frame_format> frame;

  side_shape(const image_shape& shape) : image(shape) {}
  side_shape(const frame_shape& shape)
      : image{shape.size, plane_format(shape.format, 1)}, frame(shape.format) {}

  friend bool operator==(const side_shape&, const side_shape&) = default;
};

template <any_void Void>
struct frame_side {
  side_shape shape;
  /// Of a frame, its luma.
  basic_image_view<Void> image;
  /// Cb and Cr, as two channels. It has no data if the plane of either has none.
  basic_image_view<Void> chroma = {};
  /// Unless it is set, no view can show Cb and Cr together.
  bool has_like_chroma_planes = true;
};

using source_side = frame_side<const void>;
using destination_side = frame_side<void>;

template <any_void Void>
frame_side<Void> side_of(const basic_image_view<Void>& view) {
  return {view.shape(), view};
}

template <any_void Void>
frame_side<Void> side_of(const basic_frame_view<Void>& view) {
  const auto [size, f] = view.shape();
  const auto [first, second, third] = view.planes();
  const extent chroma_size = view.shape().chroma_size();
  const format luma = plane_format(f, 1);
  const format chroma = plane_format(f, 2);
  const position sample = to_position(luma.pixel_size());
  if (has_pairs(f)) {
    const position row = first.row_stride != 0
                             ? first.row_stride
                             : to_position(4 * luma.pixel_size() * chroma_size.width);
    const auto start = [&, pairs = first.data](frame_layout where_first) {
      auto* bytes = static_cast<typename basic_image_view<Void>::byte*>(pairs);
      return bytes == nullptr || view.shape().format.layout == where_first ? bytes : bytes + sample;
    };
    return {view.shape(),
            {start(frame_layout::yuy2), size, luma, {2 * sample, row}},
            {start(frame_layout::uyvy), chroma_size, chroma, {4 * sample, row, 0, 2 * sample}}};
  }
  frame_side<Void> side{view.shape(),
                        {first.data, size, luma, first.row_stride},
                        {second.data, chroma_size, chroma, second.row_stride}};
  if (f.layout != frame_layout::nv12) {
    const basic_image_view<Void> cb{second.data, chroma_size, luma, second.row_stride};
    const basic_image_view<Void> cr{third.data, chroma_size, luma, third.row_stride};
    // The two may be separate allocations, whose pointers cannot be subtracted.
    const auto apart = static_cast<position>(reinterpret_cast<std::uintptr_t>(cr.data()) -
                                             reinterpret_cast<std::uintptr_t>(cb.data()));
    side.chroma = {cr.data() != nullptr ? cb.data() : nullptr,
                   chroma_size,
                   chroma,
                   {sample, cb.row_stride(), 0, apart}};
    side.has_like_chroma_planes = cb.row_stride() == cr.row_stride() && apart != 0;
  }
  return side;
}

/// For reading what could be written.
template <std::same_as<const void> Void>
source_side side_of(const image_view& view) {
  return side_of<Void>(const_image_view{view});
}
template <std::same_as<const void> Void>
source_side side_of(const frame_view& view) {
  return side_of<Void>(const_frame_view{view});
}

template <class Side>
concept readable_side =
    std::convertible_to<Side, const_frame_view> || std::convertible_to<Side, const_image_view>;
template <class Side>
concept writable_side = std::same_as<Side, frame_view> || std::same_as<Side, image_view>;
template <class Side>
concept is_frame = std::convertible_to<Side, const_frame_view> || std::same_as<Side, frame_shape>;
template <class Source, class Destination>
concept has_frame = is_frame<Source> || is_frame<Destination>;

} // namespace phaseblit::detail
