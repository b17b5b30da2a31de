// Changes to an input's values, so that the output can hold them. What is lost becomes a doubt.
#pragma once

#include "recipe.hpp"

/// The finite values of a picture, and how many are not.
struct value_survey {
  float low = 0;
  float high = 0;
  std::size_t non_finite = 0;
  /// Premultiplied colour is brighter than white under its alpha.
  bool glows = false;
};

value_survey survey_values(const picture& image);

/// NaN becomes the mean of the finite values beside and above it, or else 0. An infinity becomes
/// the picture's highest or lowest value.
void replace_non_finite(picture& image, const value_survey& found);

void warn_of_clipping(picture& image, const value_survey& found, const recipe& plan);

/// Composites it over `background` in linear light, so that it has no alpha.
void flatten(picture& image, const pb::colour& background, const pb::format& to, bool warns);

/// Stores signed values as the output needs them, unless the library will. Returns the encoding to
/// give to the library.
pb::vector_encoding match_encodings(picture& image, const recipe& plan, const settings& asked);

/// Whichever gives unit lengths.
pb::vector_encoding encoding_of_normals(const picture& image);
