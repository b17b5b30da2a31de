// The types of image file, and how to tell them apart.
#pragma once

#include "input_file.hpp"

#include <optional>
#include <string>
#include <string_view>

enum class file_type { png, jpeg, tga, bmp, hdr, ktx2, dds, exr, tiff, webp, ktx1 };

inline constexpr std::string_view type_names =
    "PNG, JPEG, WebP, TIFF, TGA, BMP, OpenEXR, Radiance HDR, KTX 1, KTX2 or DDS";
inline constexpr std::string_view type_extensions =
    "png, jpg, webp, tif, tga, bmp, exr, hdr, ktx2 or dds";

std::string name_of(file_type type);
/// By an extension in any case, with or without its dot.
std::optional<file_type> type_named(std::string extension);
/// By its first bytes. It throws for any other kind of file, and names the kind if it can.
file_type type_of(input_file& file);

inline bool holds_textures(file_type type) {
  return type == file_type::ktx2 || type == file_type::dds;
}
