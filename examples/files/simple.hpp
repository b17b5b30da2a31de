// Image files for the examples and the benchmarks, which need only stb and libpng.
// Failures are exceptions that name the file and the cause.
#pragma once

#include "picture.hpp"
#include "support/disk.hpp"
#include "support/pixel_formats.hpp"

/// The contents tell the type, whatever the extension. OpenEXR, TIFF and WebP are refused.
picture read_picture(const std::filesystem::path& path);

/// As 8-bit sRGB.
byte_string as_png(const pb::const_image_view& view);
void save_png(const pb::const_image_view& view, const std::filesystem::path& path);
