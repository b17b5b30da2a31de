#include "curves.hpp"

#include "files/rewrite.hpp"

#include <algorithm>
#include <cmath>

namespace {

void raise_colours(const pb::image_view& row, double exponent) {
  for (pb::colour& pixel : colours_of(row)) {
    for (float* value : {&pixel.r, &pixel.g, &pixel.b}) {
      *value = std::pow(std::max(*value, 0.0F), static_cast<float>(exponent));
    }
  }
}

pb::format as_light(const pb::format& format) {
  return format.with(pb::sample_type::f32).with(pb::transfer_curve::linear);
}

/// ITU-R BT.2408 puts white paper at 203 cd/m^2 in PQ, and at a signal of 75% in HLG.
void scale_to_white(picture& image) {
  const float white = image.format().transfer == pb::transfer_curve::pq ? 0.0203F : 0.26496F;
  const pb::format light = as_light(image.format());
  rewrite(image, pb::formats::rgba32f.with(light.alpha), light, [&](const pb::image_view& row) {
    for (pb::colour& pixel : colours_of(row)) {
      pixel = {pixel.r / white, pixel.g / white, pixel.b / white, pixel.a};
    }
  });
}

} // namespace

void remove_gamma(picture& image, const pb::format& to) {
  const double exponent = 1 / image.tags.gamma.value_or(1);
  image.relabel(image.format().with(pb::transfer_curve::linear));
  rewrite(image, pb::formats::rgba32f, to,
          [&](const pb::image_view& row) { raise_colours(row, exponent); });
  image.tags.gamma.reset();
}

void match_curves(picture& input, file_type type, recipe& plan) {
  const pb::format from = input.format();
  const pb::format to = plan.format;
  if (input.tags.overrides_profile && type != file_type::png) {
    input.tags.profile.clear();
  }
  if (input.tags.gamma) {
    if (type == file_type::png) {
      plan.gamma = {*input.tags.gamma, to};
      plan.format = as_light(to);
    }
    remove_gamma(input, as_light(from));
  } else if (input.tags.may_mean_srgb && to.transfer == pb::transfer_curve::srgb) {
    input.relabel(from.with(pb::transfer_curve::srgb));
  } else if (is_hdr(from.transfer) && !is_hdr(to.transfer) && !is_float(to.sample)) {
    scale_to_white(input);
  }
}

picture with_gamma(const pb::const_image_view& light, const recipe::own_gamma& stored,
                   pb::dither_mode dither) {
  picture codes{light.size(), light.format()};
  convert_pixels(light, codes.pixels);
  change_stored_values(codes, light.format(),
                       [&](const pb::image_view& row) { raise_colours(row, stored.gamma); });
  picture made{light.size(), stored.format.with(pb::transfer_curve::linear)};
  expect(pb::convert(codes.pixels, made.pixels, {.dither = dither}));
  return made;
}
