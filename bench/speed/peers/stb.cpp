#include "../job.hpp"

#ifndef __clang_analyzer__
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#endif
#include <stb_image_resize.h>

std::optional<entrant> enter_stb(const job& work, const pb::const_image_view& source,
                                 const pb::image_view& destination) {
  const pb::format format = work.format;
  if (!is_cubic(work) ||
      (format.sample != pb::sample_type::u8 && format.sample != pb::sample_type::f32)) {
    return std::nullopt;
  }
  const stbir_filter filter =
      work.kernel == "mitchell" ? STBIR_FILTER_MITCHELL : STBIR_FILTER_CATMULLROM;
  return entrant{
      "stb", [=] {
        stbir_resize(source.data(), static_cast<int>(source.width()),
                     static_cast<int>(source.height()), 0, destination.data(),
                     static_cast<int>(destination.width()), static_cast<int>(destination.height()),
                     0, format.sample == pb::sample_type::u8 ? STBIR_TYPE_UINT8 : STBIR_TYPE_FLOAT,
                     static_cast<int>(format.channels()),
                     format.alpha == pb::alpha_mode::straight ? 3 : STBIR_ALPHA_CHANNEL_NONE, 0,
                     STBIR_EDGE_CLAMP, STBIR_EDGE_CLAMP, filter, filter,
                     format.transfer == pb::transfer_curve::srgb ? STBIR_COLORSPACE_SRGB
                                                                 : STBIR_COLORSPACE_LINEAR,
                     nullptr);
      }};
}
