#include "pixels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <map>
#include <string>

namespace reference {
namespace {

const std::string& channels_of(pb::channel_order order) {
  using o = pb::channel_order;
  static const std::map<o, std::string> all{{o::r, "0"},       {o::rg, "01"},     {o::rgb, "012"},
                                            {o::rgba, "0123"}, {o::bgr, "210"},   {o::bgra, "2103"},
                                            {o::argb, "3012"}, {o::abgr, "3210"}, {o::ra, "03"}};
  return all.at(order);
}

template <std::regular Sample>
Sample read(const std::byte* pixel, std::size_t index) {
  Sample value;
  std::memcpy(&value, pixel + index * sizeof value, sizeof value);
  return value;
}

double sample_at(const std::byte* pixel, std::size_t index, pb::sample_type type) {
  switch (type) {
  case pb::sample_type::u8: return read<std::uint8_t>(pixel, index) / 255.0;
  case pb::sample_type::u16: return read<std::uint16_t>(pixel, index) / 65535.0;
  case pb::sample_type::snorm8: return std::max(read<std::int8_t>(pixel, index) / 127.0, -1.0);
  case pb::sample_type::snorm16: return std::max(read<std::int16_t>(pixel, index) / 32767.0, -1.0);
  case pb::sample_type::f16: return half_to_double(read<std::uint16_t>(pixel, index));
  default: return read<float>(pixel, index);
  }
}

pb::alpha_mode mode_of(const pb::format& format) {
  return has_channel(format, 3) ? format.alpha : pb::alpha_mode::independent;
}

texel make_texel(const rgba& light, double weight) {
  return {light[0] * weight, light[1] * weight, light[2] * weight, light[3],
          light[0],          light[1],          light[2]};
}

double saturate(double value, pb::sample_type type) {
  switch (type) {
  case pb::sample_type::f32: return value;
  case pb::sample_type::f16: return std::clamp(value, -65504.0, 65504.0);
  case pb::sample_type::snorm8:
  case pb::sample_type::snorm16: return std::clamp(value, -1.0, 1.0);
  default: return std::clamp(value, 0.0, 1.0);
  }
}

} // namespace

double half_to_double(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int mantissa = bits & 1023;
  double size =
      exponent == 0 ? std::ldexp(mantissa, -24) : std::ldexp(1024 + mantissa, exponent - 25);
  if (exponent == 31) {
    size = mantissa == 0 ? std::numeric_limits<double>::infinity() : std::nan("");
  }
  return bits >= 0x8000 ? -size : size;
}

double srgb_to_linear(double code) {
  return code > 0.04045 ? std::pow((code + 0.055) / 1.055, 2.4) : code / 12.92;
}

double linear_to_srgb(double light) {
  return light > 0.0031308 ? 1.055 * std::pow(light, 1 / 2.4) - 0.055 : light * 12.92;
}

bool has_channel(const pb::format& format, std::size_t c) {
  return channels_of(format.order).find(static_cast<char>('0' + c)) != std::string::npos;
}

double to_light(pb::transfer_curve curve, double code) {
  switch (curve) {
  case pb::transfer_curve::srgb: return srgb_to_linear(code);
  case pb::transfer_curve::gamma22: return code > 0 ? std::pow(code, 2.2) : code;
  case pb::transfer_curve::bt709:
    return code < 4.5 * 0.018053968510807
               ? code / 4.5
               : std::pow((code + 0.099296826809442) / 1.099296826809442, 1 / 0.45);
  case pb::transfer_curve::pq: {
    const double p = std::pow(std::clamp(code, 0.0, 1.0), 1 / 78.84375);
    return std::pow(std::max(p - 0.8359375, 0.0) / (18.8515625 - 18.6875 * p), 1 / 0.1593017578125);
  }
  case pb::transfer_curve::hlg:
    return code <= 0.5 ? std::max(code, 0.0) * code / 3
                       : (std::exp((code - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  default: return code;
  }
}

double to_curve(pb::transfer_curve curve, double light) {
  switch (curve) {
  case pb::transfer_curve::srgb: return linear_to_srgb(light);
  case pb::transfer_curve::gamma22: return light > 0 ? std::pow(light, 1 / 2.2) : light;
  case pb::transfer_curve::bt709:
    return light < 0.018053968510807
               ? 4.5 * light
               : 1.099296826809442 * std::pow(light, 0.45) - 0.099296826809442;
  case pb::transfer_curve::pq: {
    const double y = std::pow(std::clamp(light, 0.0, 1.0), 0.1593017578125);
    return std::pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
  }
  case pb::transfer_curve::hlg:
    return light <= 1.0 / 12 ? std::sqrt(3 * std::max(light, 0.0))
                             : 0.17883277 * std::log(12 * light - 0.28466892) + 0.55991073;
  default: return light;
  }
}

rgba stored_pixel(const pb::const_image_view& view, std::size_t x, std::size_t y, std::size_t z) {
  const std::string& channels = channels_of(view.format().order);
  rgba pixel{0, 0, 0, 1};
  for (std::size_t i = 0; i < channels.size(); ++i) {
    pixel[static_cast<std::size_t>(channels[i] - '0')] =
        sample_at(view.at(x, y, z), i, view.format().sample);
  }
  if (view.format().order == pb::channel_order::ra) {
    pixel[1] = pixel[2] = pixel[0];
  }
  return pixel;
}

picture decode(const pb::const_image_view& view) {
  picture made{view.size(), view.format(), {}};
  const bool straight = mode_of(made.format) == pb::alpha_mode::straight;
  made.texels.reserve(view.width() * view.height() * view.depth());
  for (std::size_t row = 0; row < view.height() * view.depth(); ++row) {
    for (std::size_t x = 0; x < view.width(); ++x) {
      rgba pixel = stored_pixel(view, x, row % view.height(), row / view.height());
      for (std::size_t c = 0; c < 3; ++c) {
        pixel[c] = to_light(made.format.transfer, pixel[c]);
      }
      made.texels.push_back(make_texel(pixel, straight ? pixel[3] : 1));
    }
  }
  return made;
}

texel border_texel(const pb::colour& border, const pb::format& format) {
  rgba light{border.r, border.g, border.b, border.a};
  for (std::size_t c = 1; c < 4; ++c) {
    if (!has_channel(format, c)) {
      light[c] = c == 3 ? 1 : (format.order == pb::channel_order::ra ? light[0] : 0);
    }
  }
  return make_texel(light, mode_of(format) == pb::alpha_mode::independent ? 1 : light[3]);
}

double white_scale(const pb::format& from, const pb::format& to) {
  const auto is_plain_light = [](const pb::format& f) {
    return f.transfer == pb::transfer_curve::linear &&
           (f.sample == pb::sample_type::f16 || f.sample == pb::sample_type::f32);
  };
  const auto white = [](pb::transfer_curve curve) {
    return curve == pb::transfer_curve::pq
               ? 203 / 1e4
               : (curve == pb::transfer_curve::hlg ? to_light(curve, 0.75) : 1);
  };
  return is_plain_light(from) || is_plain_light(to) ? 1 : white(to.transfer) / white(from.transfer);
}

rgba encode(const texel& value, const pb::format& from, const pb::format& to) {
  rgba pixel{value[0], value[1], value[2], value[3]};
  const bool straight = mode_of(from) == pb::alpha_mode::straight;
  if (straight ? mode_of(to) != pb::alpha_mode::premultiplied
               : mode_of(from) == pb::alpha_mode::premultiplied &&
                     mode_of(to) == pb::alpha_mode::straight) {
    for (std::size_t c = 0; c < 3; ++c) {
      pixel[c] = value[3] != 0 ? value[c] / value[3] : value[4 + c];
    }
    pixel[3] = std::clamp(pixel[3], 0.0, 1.0);
  }
  for (std::size_t c = 0; c < 4; ++c) {
    pixel[c] = saturate(c < 3 ? to_curve(to.transfer, pixel[c] * white_scale(from, to)) : pixel[c],
                        to.sample);
  }
  return pixel;
}

} // namespace reference
