// What the values of a picture of floats are, and which of them are missing.
#pragma once

#include "files/picture.hpp"

/// The finite values of a picture, and how many pixels have others.
struct value_survey {
  float low = 0;
  float high = 0;
  std::size_t non_finite = 0;
  /// Premultiplied colour is brighter than white under its alpha.
  bool glows = false;
  /// Some alpha is below 1. `survey_values` leaves this to `is_opaque`.
  bool is_see_through = false;
};

value_survey survey_values(const picture& image);

/// NaN becomes the mean of the finite values round it, and a larger hole is filled from its rim
/// inwards. An infinity becomes the picture's highest or lowest value. The result has 32-bit
/// floats.
void replace_non_finite(picture& image, const value_survey& found);

/// Floats can hold normals plain or biased. The right way gives lengths of 1.
pb::vector_encoding encoding_of_normals(const picture& image);

[[nodiscard]] bool is_opaque(const picture& image);
