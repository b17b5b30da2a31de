// What several codecs share.
#include "codecs.hpp"

#include "files/rewrite.hpp"

#include <algorithm>
#include <cmath>

byte_string output_picture::profile() const {
  const colour_space& space = means.space;
  if (space.profile) {
    return space.profile->bytes();
  }
  // A profile has no way to state the curves of video.
  if (space.gamut.is_srgb() || !space.gamut.suits_integers() || is_gray(view().format()) ||
      space.curve > pb::transfer_curve::gamma22) {
    return {};
  }
  const double usual =
      space.curve == pb::transfer_curve::gamma22 ? 1 / 2.2 : (space.is_linear() ? 1 : 0);
  return icc_profile::make(space.gamut, space.gamma != 0 ? space.gamma : usual).bytes();
}

void take_gamma(picture& image, double gamma) {
  // Writers give either the power or its inverse, and put 1 for a picture that they left alone.
  const double power = std::max(gamma, 1 / gamma);
  if (power > 1.01 && power <= 10 && std::abs(power - 2.2) > 0.1) {
    image.means.space.set_gamma(1 / power);
    image.means.curve = curve_source::stated;
  }
}

void take_code_points(picture& image, unsigned char of_primaries, unsigned char of_curve) {
  image.means.space.set_code_points(of_primaries, of_curve);
  image.means.curve = curve_source::stated;
  if (image.means.space.is_partly_unknown) {
    image.doubts.emplace_back(
        "its cICP numbers name a curve or primaries that are not known, so sRGB's stood in");
  }
}

void widen_codes(picture& image, std::size_t most) {
  const pb::format layout = image.pixels().format();
  const float scale = (is_deep(layout.sample) ? 65535.0F : 255.0F) / static_cast<float>(most);
  if (scale != 1) {
    change_stored_values(image, layout, [&](std::span<pb::colour> row) {
      for (pb::colour& c : row) {
        c = {scale * c.r, scale * c.g, scale * c.b, scale * c.a};
      }
    });
  }
}

bool has_alpha_of_only(const picture& image, unsigned char value) {
  const std::size_t step = image.format().pixel_size();
  for (std::size_t y = 0; y < image.pixels().height(); ++y) {
    const unsigned char* alpha = image.row(y) + step - 1;
    for (std::size_t x = 0; x < image.pixels().width(); ++x) {
      if (alpha[x * step] != value) {
        return false;
      }
    }
  }
  return true;
}

void ignore_alpha(picture& image) {
  using enum pb::channel_order;
  const pb::format format = image.format();
  const pb::channel_order colour = format.order == bgra ? bgr : rgb;
  image.show_channels(format.with(is_gray(format) ? r : colour));
}
