// Any image file as plain pixels, for the benchmarks.
#pragma once

#include "support/expect.hpp"

#include <filesystem>

/// Its first slice, upright, with the primaries of sRGB. Its failures name the file.
pb::image read_in_srgb(const std::filesystem::path& path);
