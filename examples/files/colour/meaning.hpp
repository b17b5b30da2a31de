// What a picture's numbers stand for. A reader says so once, and only a conversion changes it.
#pragma once

#include "profile.hpp"
#include "support/pixel_formats.hpp"

#include <optional>
#include <string>

constexpr bool is_hdr(pb::transfer_curve curve) {
  return curve == pb::transfer_curve::pq || curve == pb::transfer_curve::hlg;
}

struct colour_space {
  /// The curve that the library applies. It is linear where the space has a curve of its own.
  pb::transfer_curve curve = pb::transfer_curve::linear;
  /// Unless it is 0, the file says that codes are light to this power.
  double gamma = 0;
  /// It stands for the gamut too, even once its curves have been undone.
  std::optional<icc_profile> profile = {};
  bool has_profile_curves = false;
  primaries gamut = {};
  /// The light of white paper.
  float white = 1;
  /// The primaries and the curve as ITU-T H.273 numbers them, if the file did so.
  std::optional<std::array<unsigned char, 2>> code_points = {};
  /// One of those numbers is not known, so sRGB's stands in for it.
  bool is_partly_unknown = false;

  /// Each replaces whatever was said of the curve before.
  void set_curve(pb::transfer_curve named);
  void set_gamma(double power);
  void set_profile(const icc_profile& stated);
  void set_code_points(unsigned char of_primaries, unsigned char of_curve);

  /// The library cannot apply it.
  [[nodiscard]] bool has_own_curve() const {
    return curve == pb::transfer_curve::linear &&
           (has_profile_curves || (gamma != 0 && gamma != 1));
  }
  [[nodiscard]] bool is_linear() const {
    return curve == pb::transfer_curve::linear && !has_own_curve();
  }
  [[nodiscard]] bool has_table() const { return profile && !profile->gamut(); }
  [[nodiscard]] bool has_curve_of(const colour_space& other) const;
  [[nodiscard]] bool has_gamut_of(const colour_space& other) const;
  /// Linear light in the same gamut.
  [[nodiscard]] colour_space as_light() const {
    return {.profile = profile, .gamut = gamut, .white = white};
  }

  friend bool operator==(const colour_space&, const colour_space&) = default;
};

enum class content {
  colour,
  /// No curve or profile is applied, and alpha is a channel like any other.
  data,
  /// Data whose first three channels are signed.
  vectors,
};

/// How the curve is known.
enum class curve_source {
  stated,
  /// Integers are sRGB, and floats are linear.
  usual,
  /// As `usual`, but files of this kind often hold another curve.
  guessed,
};

struct meaning {
  content kind = content::colour;
  /// Data has one only so that it can be carried.
  colour_space space = {};
  curve_source curve = curve_source::usual;
  pb::alpha_mode alpha = pb::alpha_mode::straight;
  /// Set if the values are signed: they are stored plain, or biased as x / 2 + 1 / 2.
  std::optional<pb::vector_encoding> signs = {};
  /// A stored value that stands for no sample, as NaN always does. A byte of 255 counts as 1.
  std::optional<float> missing = {};
  /// Its floats only give room to what came from integers.
  bool is_bounded = false;

  [[nodiscard]] bool is_colour() const { return kind == content::colour; }
};

/// All that can be said of pixels without looking at them.
struct description {
  /// Only its sample type and its order count.
  pb::format layout;
  meaning means;

  /// For the library.
  [[nodiscard]] pb::format format() const {
    if (!means.is_colour()) {
      return as_data(layout);
    }
    return layout.with(means.space.curve)
        .with(layout.has_alpha() ? means.alpha : pb::alpha_mode::independent);
  }
  /// A highlight may be thousands of times as bright as white.
  [[nodiscard]] bool has_high_range() const {
    return (is_float(layout.sample) && !means.is_bounded) ||
           (means.is_colour() && is_hdr(means.space.curve));
  }
  /// Where a file with a curve does not state it, its writer multiplied codes by alpha, and not
  /// light.
  [[nodiscard]] bool has_weighed_codes() const {
    return format().alpha == pb::alpha_mode::premultiplied && !means.space.is_linear() &&
           means.curve != curve_source::stated;
  }
};
