// Image files. Failures are exceptions that name the file.
#pragma once

#include "expect.hpp"

#include <filesystem>

/// sRGB with straight alpha, at the file's own depth; or linear floats for Radiance HDR.
pb::image load_image(const std::filesystem::path& path);

/// As 8-bit sRGB. An existing file is replaced only once the new one is whole.
void save_png(const pb::const_image_view& view, const std::filesystem::path& path);
