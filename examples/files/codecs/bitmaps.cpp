// What the BMP and TGA readers share.
#include "files/readers.hpp"

#include <cmath>

void note_gamma(picture& image, double gamma) {
  // Writers give either the power or its inverse.
  if (gamma != 0 && std::abs(gamma - 2.2) > 0.1 && std::abs(1 / gamma - 2.2) > 0.1) {
    image.doubts.emplace_back("its gamma was neither applied nor carried over");
  }
}

bool has_alpha_of_only(const picture& image, unsigned char value) {
  const std::size_t step = image.format().pixel_size();
  for (std::size_t y = 0; y < image.pixels.height(); ++y) {
    const unsigned char* alpha = image.row(y) + step - 1;
    for (std::size_t x = 0; x < image.pixels.width(); ++x) {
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
  image.relabel(format.with(is_gray(format) ? r : colour).with(pb::alpha_mode::independent));
}
