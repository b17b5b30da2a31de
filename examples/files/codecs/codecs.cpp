#include "codecs.hpp"

#include <algorithm>

namespace {

struct codec {
  picture_reader* read;
  picture_writer* write;
};

/// For an optional library that CMake did not find.
[[maybe_unused]] [[noreturn]] void refuse_without(const std::string& kind,
                                                  const std::string& package) {
  throw std::runtime_error{"this phaseblit was built without " + kind + ": install " + package +
                           ", and build it again"};
}

constexpr texture_decoders every_decoder{decompress_level, decode_astc};

codec codec_for(file_type type) {
  switch (type) {
  case file_type::png: return {read_png, write_png};
  case file_type::jpeg: return {read_jpeg, write_jpeg};
  case file_type::tga: return {read_tga, write_tga};
  case file_type::bmp: return {read_bmp, write_bmp};
  case file_type::hdr: return {read_hdr, write_hdr};
  case file_type::ktx1:
    return {[](input_file& file, std::size_t most) {
              return read_ktx1_with(file, most, every_decoder);
            },
            nullptr};
  case file_type::ktx2:
    return {[](input_file& file, std::size_t most) {
              return read_ktx2_with(file, most, every_decoder);
            },
            nullptr};
  case file_type::exr:
#ifdef WITH_EXR
    return {read_exr, write_exr};
#else
    refuse_without(name_of(type), "OpenEXR 3 (Debian: libopenexr-dev)");
#endif
  case file_type::tiff:
#ifdef WITH_TIFF
    return {read_tiff, write_tiff};
#else
    refuse_without(name_of(type), "libtiff (Debian: libtiff-dev)");
#endif
  case file_type::webp:
#ifdef WITH_WEBP
    return {read_webp, write_webp};
#else
    refuse_without(name_of(type), "libwebp (Debian: libwebp-dev)");
#endif
  default: return {shared_reader_for(type), nullptr};
  }
}

} // namespace

#ifndef WITH_ASTC
picture decode_astc(const pb::const_image_view& /*blocks*/) {
  refuse_without("ASTC", "libastcenc (Debian: libastcenc-dev)");
}

pb::owned_texture encode_astc(const pb::texture_view& /*source*/, const pb::format& /*to*/,
                              const pb::compress_options& /*options*/) {
  refuse_without("ASTC", "libastcenc (Debian: libastcenc-dev)");
}
#endif

void check_available(file_type type) { codec_for(type); }

picture read_any(const std::filesystem::path& path, std::size_t max_pixels) {
  return read_with([](file_type type) { return codec_for(type).read; }, path, max_pixels);
}

picture_writer* writer_for(file_type type) { return codec_for(type).write; }

bool can_store(file_type type, const pb::format& format) {
  using enum pb::sample_type;
  const std::size_t channels = format.channels();
  if (format.block_side() != 1 || format.order != colour_format(format.sample, channels).order) {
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

void check_longest_side(const pb::const_image_view& view, file_type type, std::size_t most) {
  if (std::max(view.width(), view.height()) > most) {
    throw std::runtime_error{"the output is " + size_in_words(view.size()) + ", too large for " +
                             name_of(type) + ", whose sides end at " + std::to_string(most) +
                             ": use PNG"};
  }
}
