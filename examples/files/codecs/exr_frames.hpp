// What reading and writing OpenEXR share.
#pragma once

#include "exr_tasks.hpp"

#include <ImfFrameBuffer.h>

/// The attributes that hold text. OpenEXR has no name for an author, so that one is OpenImageIO's.
inline constexpr auto exr_texts = std::to_array<std::pair<const char*, std::string metadata::*>>(
    {{"owner", &metadata::copyright},
     {"comments", &metadata::caption},
     {"capDate", &metadata::taken},
     {"Artist", &metadata::author}});

inline Imf::PixelType type_of_samples(const pb::format& format) {
  return format.sample == pb::sample_type::f16 ? Imf::HALF : Imf::FLOAT;
}

inline Imf::FrameBuffer frame_for(const pb::const_image_view& view,
                                  const std::vector<std::string>& names,
                                  const Imath::Box2i& window) {
  Imf::FrameBuffer frame;
  const std::size_t sample_bytes = view.format().pixel_size() / names.size();
  for (std::size_t c = 0; c < names.size(); ++c) {
    frame.insert(names[c],
                 Imf::Slice::Make(type_of_samples(view.format()), view.at(0) + c * sample_bytes,
                                  window, static_cast<std::size_t>(view.pixel_stride()),
                                  static_cast<std::size_t>(view.row_stride())));
  }
  return frame;
}
