// How one job's output is to be made, once its input is known.
#pragma once

#include "files/file_types.hpp"
#include "settings.hpp"

struct recipe {
  struct own_gamma {
    double gamma;
    pb::format format;
  };

  /// What the filter writes.
  pb::format format;
  /// What that is then compressed to.
  std::optional<pb::format> blocks = std::nullopt;
  /// Or how it is then stored, in a PNG whose gamma the library has no curve for.
  std::optional<own_gamma> gamma = std::nullopt;
  /// Its floats end up in a format that has no sign: Radiance, or BC6H.
  bool has_unsigned_floats = false;
  /// Those that the output carries.
  colour_tags tags = {};
  std::optional<pb::value_range> clamp = std::nullopt;
  pb::colour border = {};
  pb::vector_encoding encoding = pb::vector_encoding::automatic;
};

/// It also changes `input` into something that the output can hold, and adds doubts for what is
/// lost. With `shared`, its pixels will go into the same file as those of that recipe.
recipe make_recipe(picture& input, file_type type, const settings& asked,
                   const recipe* shared = nullptr);

/// How the pixels of `input` are stored in a file of `type`, before any compression.
pb::format output_format(const picture& input, file_type type, const settings& asked);

/// Whether a rotation leaves corners for the border to fill.
bool has_bare_corners(const settings& asked);
