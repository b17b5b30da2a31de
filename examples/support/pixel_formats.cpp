#include "pixel_formats.hpp"

#include <array>

pb::format colour_format(pb::sample_type sample, std::size_t channels) {
  using enum pb::channel_order;
  constexpr std::array orders{r, ra, rgb, rgba};
  return {sample, orders.at(channels - 1),
          is_float(sample) || is_snorm(sample) ? pb::transfer_curve::linear
                                               : pb::transfer_curve::srgb,
          channels % 2 == 0 ? pb::alpha_mode::straight : pb::alpha_mode::independent};
}

pb::swizzle swizzle_between(const pb::format& from, const pb::format& to) {
  using enum pb::channel;
  return from.order == pb::channel_order::r && to.channels() >= 3 ? pb::swizzle{r, r, r, a}
                                                                  : pb::swizzle{};
}

void convert_pixels(const pb::const_image_view& from, const pb::image_view& to) {
  expect(pb::convert(from, to, {.swizzle = swizzle_between(from.format(), to.format())}));
}

pb::image converted(const pb::const_image_view& view, const pb::format& to) {
  pb::image made = expect(pb::make_image(view.size(), to));
  convert_pixels(view, made.view());
  return made;
}
