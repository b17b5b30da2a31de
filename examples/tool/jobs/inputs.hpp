// Inputs, as the flags say to take them.
#pragma once

#include "tool/flags/settings.hpp"

#include <span>

struct input {
  std::filesystem::path path;
  picture image;
};

/// This is the one place where flags change what a file says its pixels mean.
picture taken_as_asked(picture image, const input_settings& asked);

/// A cross, a row or a column of six faces becomes six slices. Any other picture keeps its own.
picture as_cube(picture image);

/// The cells of a grid of so many columns and rows become layers, a row at a time.
picture cut_into_slices(picture image, pb::extent grid);

/// The parts have one description and one size, and become the slices of one picture.
picture stacked(std::span<input> parts, pb::slice_kind slices);
