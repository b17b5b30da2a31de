#include "values.hpp"

#include "files/rewrite.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <sstream>

namespace {

std::span<float> floats_of(const pb::image_view& row) {
  return {static_cast<float*>(row.data()), 4 * row.width()};
}

pb::value_range range_of(const recipe& plan) {
  const pb::format& format = plan.format;
  switch (format.sample) {
  case pb::sample_type::f32: return {plan.has_unsigned_floats ? 0 : -FLT_MAX, FLT_MAX};
  case pb::sample_type::f16: return {plan.has_unsigned_floats ? 0.0F : -65504.0F, 65504};
  case pb::sample_type::f111110: return {0, 64512};
  case pb::sample_type::f999e5: return {0, 65408};
  default: return {is_snorm(format.sample) ? -1.0F : 0.0F, 1};
  }
}

float mean_of_finite(std::initializer_list<float> values) {
  double sum = 0;
  int count = 0;
  for (const float value : values) {
    sum += std::isfinite(value) ? double{value} : 0;
    count += std::isfinite(value) ? 1 : 0;
  }
  return static_cast<float>(sum / std::max(count, 1));
}

} // namespace

value_survey survey_values(const picture& image) {
  const pb::format format = image.format();
  const pb::const_image_view stored{image.pixels.data(), image.pixels.size(), as_data(format),
                                    image.pixels.steps()};
  const bool is_premultiplied = format.alpha == pb::alpha_mode::premultiplied;
  value_survey found{FLT_MAX, -FLT_MAX};
  for_each_row(stored, as_data(pb::formats::rgba32f), [&](const pb::image_view& row) {
    for (const pb::colour& pixel : colours_of(row)) {
      bool is_finite = true;
      for (const float value :
           {pixel.r, pixel.g, pixel.b, format.has_alpha() ? pixel.a : pixel.r}) {
        is_finite = is_finite && std::isfinite(value);
        found.low = std::isfinite(value) ? std::min(found.low, value) : found.low;
        found.high = std::isfinite(value) ? std::max(found.high, value) : found.high;
      }
      found.non_finite += is_finite ? 0 : 1;
      found.glows |= is_premultiplied && std::max({pixel.r, pixel.g, pixel.b}) > pixel.a + 0.002F;
    }
  });
  if (found.low > found.high) {
    found.low = found.high = 0;
  }
  return found;
}

void replace_non_finite(picture& image, const value_survey& found) {
  // The rows as they were, with a missing pixel at each end.
  std::vector<float> here(4 * image.pixels.width() + 8, NAN);
  std::vector<float> above = here;
  change_stored_values(image, image.format(), [&](const pb::image_view& row) {
    const std::span<float> values = floats_of(row);
    here.swap(above);
    std::copy(values.begin(), values.end(), here.begin() + 4);
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = std::isnan(values[i])   ? mean_of_finite({here[i], here[i + 8], above[i + 4]})
                  : std::isinf(values[i]) ? std::clamp(values[i], found.low, found.high)
                                          : values[i];
    }
  });
  image.doubts.push_back("NaN or infinity was replaced in " + std::to_string(found.non_finite) +
                         " of its pixels");
}

void warn_of_clipping(picture& image, const value_survey& found, const recipe& plan) {
  // Less than half a step of eight bits is only rounding.
  constexpr float slack = 0.0019F;
  const pb::value_range holds = range_of(plan);
  const bool is_below = found.low < holds.low - slack;
  if (const bool is_above = found.high > holds.high + slack; is_above || is_below) {
    std::ostringstream words;
    words << "its values reach " << (is_above ? found.high : found.low)
          << ", and were clipped to the output's limit of " << (is_above ? holds.high : holds.low);
    image.doubts.push_back(words.str());
  } else if (found.glows && holds.high == 1 && plan.format.alpha == pb::alpha_mode::straight) {
    image.doubts.emplace_back(
        "its colour is brighter than its alpha allows, and was clipped, since "
        "the output's alpha is straight");
  }
}

void flatten(picture& image, const pb::colour& background, const pb::format& to, bool warns) {
  const pb::format from = image.format();
  pb::format flat = colour_format(unpacked(from.sample), is_gray(from) && is_gray(to) ? 1 : 3);
  flat.transfer = from.transfer;
  // Its own depth would round more than the output does.
  if (flat.sample == pb::sample_type::u8 && (is_deep(to.sample) || from.transfer != to.transfer)) {
    flat.sample = pb::sample_type::u16;
  }
  bool is_opaque = true;
  rewrite(image, pb::formats::rgba32f.with(pb::alpha_mode::premultiplied), flat,
          [&](const pb::image_view& row) {
            for (pb::colour& pixel : colours_of(row)) {
              const float bare = 1 - std::clamp(pixel.a, 0.0F, 1.0F);
              is_opaque = is_opaque && bare < 1e-6F;
              pixel = {pixel.r + bare * background.r, pixel.g + bare * background.g,
                       pixel.b + bare * background.b, 1};
            }
          });
  if (warns && !is_opaque) {
    image.doubts.emplace_back("the output cannot hold its alpha, so it was composited over white: "
                              "--background gives another colour");
  }
}
