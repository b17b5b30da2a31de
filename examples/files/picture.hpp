// Image files. Failures are exceptions that name the file and the cause.
#pragma once

#include "../support/expect.hpp"
#include "disk.hpp"

#include <optional>
#include <string>
#include <vector>

enum class file_type { png, jpeg, tga, bmp, hdr, ktx2, dds };

/// By an extension in any case, with or without its dot.
std::optional<file_type> type_named(std::string extension);
inline bool holds_textures(file_type type) {
  return type == file_type::ktx2 || type == file_type::dds;
}

struct png_chunk {
  std::string name;
  byte_string data;
};

/// What a file says its colours mean.
struct colour_tags {
  byte_string profile;
  /// gAMA, cHRM, sRGB and cICP.
  std::vector<png_chunk> chunks;
  /// The chunks say that it is linear, or something else that is not sRGB.
  bool is_linear = false;
  bool is_unusual = false;
};

using warnings = std::vector<std::string>;

/// Upright, at the file's own depth and channels. Unless the file says otherwise, integers are sRGB
/// and alpha is straight. Of a texture file it is the first level, decompressed.
struct picture {
  pb::image pixels;
  pb::slice_kind slices = pb::slice_kind::volume;
  colour_tags tags = {};
  warnings doubts = {};
};

inline constexpr std::size_t default_max_pixels = std::size_t{1} << 28;

/// Throws if `size` has more than `max_pixels`.
void check_pixel_limit(pb::extent size, std::size_t max_pixels, const std::string& what);

/// The contents tell the type, whatever the extension.
picture read_picture(const std::filesystem::path& path,
                     std::size_t max_pixels = default_max_pixels);

/// Whether `type` can hold `format`. It is not a texture type.
bool can_store(file_type type, const pb::format& format);
/// `view` is packed, and `type` can store it. It warns of tags that are not carried over.
byte_string encode_picture(const pb::const_image_view& view, file_type type,
                           const colour_tags& tags, int jpeg_quality, warnings& lost);
byte_string encode_texture(const pb::texture_view& texture, file_type type, const colour_tags& tags,
                           warnings& lost);

/// Spreads gray over red, green and blue where `to` has them.
pb::swizzle swizzle_between(const pb::format& from, const pb::format& to);
pb::image converted(const pb::const_image_view& view, const pb::format& to);

/// As 8-bit sRGB.
byte_string as_png(const pb::const_image_view& view);
void save_png(const pb::const_image_view& view, const std::filesystem::path& path);
