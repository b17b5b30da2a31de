// From one description of pixels to another.
#pragma once

#include "files/picture.hpp"

struct conversion {
  struct step {
    /// Returns whether the row has lost something.
    std::function<bool(std::span<pb::colour>)> apply;
    /// The warning, if one has.
    std::string loss = {};
  };

  description from;
  description to;
  /// What the library cannot do itself. Without any, a blit can convert as it filters.
  std::vector<step> steps = {};
  /// That of a row after the steps.
  pb::alpha_mode alpha = pb::alpha_mode::independent;
  /// What is lost whatever the pixels are.
  warnings losses = {};
};

/// It touches no pixel. `background` is in linear sRGB, and shows through if `to` lacks the alpha
/// of `from`. Without one that is white, and a loss.
conversion plan_conversion(const description& from, const description& to,
                           const std::optional<pb::colour>& background = {});

/// What is lost is added to its doubts.
picture converted(picture image, const conversion& plan,
                  pb::dither_mode dither = pb::dither_mode::none);

/// A colour in linear sRGB, as light in the gamut of `space`.
pb::colour light_in(const colour_space& space, pb::colour colour);
