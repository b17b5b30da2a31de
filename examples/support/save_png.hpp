// PNG files for the examples and the benchmarks. Failures are exceptions that name the cause.
#pragma once

#include "disk.hpp"
#include "pixel_formats.hpp"

#include <vector>

/// As 8-bit sRGB.
std::vector<unsigned char> as_png(const pb::const_image_view& view);
void save_png(const pb::const_image_view& view, const std::filesystem::path& path);
