#include "codecs.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <algorithm>

namespace {

struct codec {
  picture_reader* read;
  picture_writer* write;
};

/// For an optional library that CMake did not find.
[[maybe_unused]] codec refuse_without(file_type type, const std::string& package) {
  throw std::runtime_error{"this phaseblit was built without " + name_of(type) + ": install " +
                           package + ", and build it again"};
}

codec codec_for(file_type type) {
  switch (type) {
  case file_type::png: return {read_png, write_png};
  case file_type::jpeg: return {read_jpeg, write_jpeg};
  case file_type::tga: return {read_tga, write_tga};
  case file_type::bmp: return {read_bmp, write_bmp};
  case file_type::hdr: return {read_hdr, write_hdr};
  case file_type::exr:
#ifdef WITH_EXR
    return {read_exr, write_exr};
#else
    return refuse_without(type, "OpenEXR 3 (Debian: libopenexr-dev)");
#endif
  case file_type::tiff:
#ifdef WITH_TIFF
    return {read_tiff, write_tiff};
#else
    return refuse_without(type, "libtiff (Debian: libtiff-dev)");
#endif
  case file_type::webp:
#ifdef WITH_WEBP
    return {read_webp, write_webp};
#else
    return refuse_without(type, "libwebp (Debian: libwebp-dev)");
#endif
  default: return {shared_reader_for(type), nullptr};
  }
}

} // namespace

void check_available(file_type type) { codec_for(type); }

picture read_any(const std::filesystem::path& path, std::size_t max_pixels) {
  return read_with([](file_type type) { return codec_for(type).read; }, path, max_pixels);
}

picture_writer* writer_for(file_type type) { return codec_for(type).write; }

bool can_store(file_type type, const pb::format& format) {
  using enum pb::sample_type;
  const std::size_t channels = format.channels();
  if (format.order != colour_format(format.sample, channels).order) {
    return false;
  }
  switch (type) {
  case file_type::png: return format.sample == u8 || format.sample == u16;
  case file_type::jpeg: return format.sample == u8 && !format.has_alpha();
  case file_type::bmp: return format.sample == u8 && channels != 2;
  case file_type::webp: return format.sample == u8 && channels >= 3;
  case file_type::hdr: return format.sample == f32 && !format.has_alpha();
  case file_type::exr: return is_plain_float(format.sample);
  case file_type::tiff: return format.sample == unpacked(format.sample);
  default: return format.sample == u8;
  }
}

void write_texture(std::ostream& out, const pb::texture_view& texture, file_type type) {
  const auto sink = [&](std::span<const std::byte> piece) {
    write_bytes(out, piece.data(), piece.size());
  };
  expect(type == file_type::dds ? pb::stream_dds(texture, sink) : pb::stream_ktx2(texture, sink));
}

void check_longest_side(const pb::const_image_view& view, file_type type, std::size_t most) {
  if (std::max(view.width(), view.height()) > most) {
    throw std::runtime_error{"the output is " + size_in_words(view.size()) + ", too large for " +
                             name_of(type) + ", whose sides end at " + std::to_string(most) +
                             ": use PNG"};
  }
}
