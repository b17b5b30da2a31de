#include "compare.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace reference {
namespace {

bool is_straight(const pb::format& format) {
  return has_channel(format, 3) && format.alpha == pb::alpha_mode::straight;
}

double step_of(pb::sample_type sample) {
  switch (sample) {
  case pb::sample_type::u8: return 1 / 255.0;
  case pb::sample_type::u16: return 1 / 65535.0;
  case pb::sample_type::snorm8: return 1 / 127.0;
  case pb::sample_type::snorm16: return 1 / 32767.0;
  default: return 1;
  }
}

double limit_of(const pb::format& from, const pb::format& to, double expected, double largest_input,
                bool radial) {
  const double as_f32 = (radial ? 2e-4 : 1e-5) * largest_input;
  switch (to.sample) {
  case pb::sample_type::u8: {
    const bool plain = !radial && !is_straight(from) && !is_straight(to) &&
                       to.transfer == pb::transfer_curve::linear;
    return (plain ? 0.75 : 1) / 255;
  }
  case pb::sample_type::snorm8: return step_of(to.sample);
  case pb::sample_type::snorm16:
  case pb::sample_type::u16: return radial ? 2e-4 : step_of(to.sample);
  case pb::sample_type::f16:
    return as_f32 +
           std::max(std::ldexp(1.0, std::ilogb(std::abs(expected) + as_f32) - 11), 0x1p-25);
  default: return as_f32;
  }
}

/// Near black these curves are endlessly steep, so the error that light may have is taken first.
double slack_of_curve(const pb::format& to, double expected, double of_light) {
  if (to.transfer <= pb::transfer_curve::srgb) {
    return 0;
  }
  const double light = to_light(to.transfer, expected);
  return std::max(to_curve(to.transfer, light + of_light) - expected,
                  expected - to_curve(to.transfer, light - of_light));
}

} // namespace

double largest_value(const picture& source) {
  double largest = 0;
  for (const texel& each : source.texels) {
    for (std::size_t c = 0; c < 4; ++c) {
      largest =
          std::max(largest, has_channel(source.format, c) ? std::abs(each[c < 3 ? 4 + c : c]) : 0);
    }
  }
  return largest;
}

deviation compare(const pb::const_image_view& actual, const picture& exact, double largest_input,
                  bool radial) {
  const pb::format to = actual.format();
  largest_input *= white_scale(exact.format, to);
  const bool divided = is_straight(exact.format) || is_straight(to);
  deviation found;
  for (std::size_t index = 0; index < exact.texels.size(); ++index) {
    const std::size_t x = index % exact.size.width;
    const std::size_t row = index / exact.size.width;
    const rgba expected = encode(exact.texels[index], exact.format, to);
    const rgba stored = stored_pixel(actual, x, row % exact.size.height, row / exact.size.height);
    const bool faint = divided && exact.texels[index][3] < 1.0 / 16;
    for (std::size_t c = faint ? 3 : 0; c < 4; ++c) {
      const double error = has_channel(to, c) ? std::abs(stored[c] - expected[c]) : 0;
      // Dividing by alpha can make a colour larger than any input.
      const double largest =
          divided ? std::max(largest_input, std::abs(expected[c])) : largest_input;
      const double slack =
          c < 3 ? slack_of_curve(to, expected[c], (radial ? 2e-4 : 1e-5) * largest) : 0;
      const double limit = limit_of(exact.format, to, expected[c], largest, radial) + slack;
      const double share = std::isnan(error) ? 1e9 : error / limit;
      found.worst = std::max(found.worst, error / step_of(to.sample));
      if (share > found.share_of_limit) {
        std::ostringstream text;
        text << "pixel " << x << " of row " << row << ", channel " << c << ": "
             << stored[c] / step_of(to.sample) << " for " << expected[c] / step_of(to.sample);
        found.share_of_limit = share;
        found.where = text.str();
      }
    }
  }
  return found;
}

} // namespace reference
