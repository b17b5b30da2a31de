// CMYK and Lab pixels, which become RGB as they are read.
#pragma once

#include "files/picture.hpp"

struct ink_codes {
  /// JPEG files store the lack of ink, as Photoshop does.
  bool are_inverted = false;
  bool are_premultiplied = false;
};

/// From four inks of 8 or 16 bits, and perhaps alpha, to sRGB: by the `profile`, or else by plain
/// multiplication.
void convert_cmyk(picture& image, const byte_string& profile, const ink_codes& codes);

/// From L, a and b of 8 or 16 bits, and perhaps alpha, to floats that are not clipped to sRGB. The
/// codes of a and b are in two's complement if `are_signed`, and otherwise their middle is 0.
void convert_lab(picture& image, bool are_signed);
