// Text in pictures.
#pragma once

#include "expect.hpp"

#include <string>

inline constexpr std::size_t line_height = 12;

/// Draws ASCII `text` from (x, y), each dot of the font `zoom` pixels wide. What does not fit is
/// cut.
void draw_text(const pb::image_view& canvas, std::size_t x, std::size_t y, const std::string& text,
               const pb::colour& ink, std::size_t zoom = 1);

/// Sets every pixel.
void fill(const pb::image_view& canvas, const pb::colour& colour);
