// A job of the video suite, and those who can do it.
#pragma once

#include "job.hpp"

#include <phaseblit/video.hpp>

/// A frame or an image, with no padding.
struct conversion_side {
  void* data = nullptr;
  pb::extent size = {};
  /// With none, it is an image.
  std::optional<pb::frame_format> frame = std::nullopt;
  pb::format format = {};
  bool is_in_planes = false;

  [[nodiscard]] pb::frame_view as_frame() const {
    return {data, size, frame.value_or(pb::frame_format{})};
  }
  [[nodiscard]] pb::image_view as_image() const {
    return {data,
            size,
            format,
            {.channel =
                 is_in_planes
                     ? pb::image_view{data, size, format.with(pb::channel_order::r)}.slice_stride()
                     : 0}};
  }

  /// With its samples in three planes.
  [[nodiscard]] conversion_side planar_in(void* room) const {
    conversion_side made{room, size, frame, format.with(pb::channel_order::rgb), true};
    if (made.frame) {
      made.frame->layout = pb::frame_layout::planar420;
    }
    return made;
  }
};

/// Aligned, and large enough for any side of that size.
std::shared_ptr<pb::image> make_room(pb::extent size);

/// Empty if the library cannot do it. Each uses Catmull-Rom if it has that.
using conversion_maker = std::optional<entrant> (*)(const conversion_side& from,
                                                    const conversion_side& to);

std::optional<entrant> convert_by_phaseblit(const conversion_side& from, const conversion_side& to);
std::optional<entrant> convert_by_zimg(const conversion_side& from, const conversion_side& to);
std::optional<entrant> convert_by_swscale(const conversion_side& from, const conversion_side& to);
/// With its flags for accurate rounding and for full chroma.
std::optional<entrant> convert_by_careful_swscale(const conversion_side& from,
                                                  const conversion_side& to);
std::optional<entrant> convert_by_libyuv(const conversion_side& from, const conversion_side& to);
