// A kernel from a text file: a distance and a value on each line, joined by straight lines.
#pragma once

#include "expect.hpp"

#include <filesystem>

/// If no distance is negative, the kernel is mirrored. A failure is an exception that names the
/// file and the line.
pb::any_kernel read_kernel_file(const std::filesystem::path& path);
