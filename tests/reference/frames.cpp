#include "frames.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace reference {
namespace {

using layout = pb::frame_layout;
using triple = std::array<double, 3>;

/// Where a plane's samples lie along an axis, in pixels. A pixel's centre is at a half.
struct sample_line {
  std::size_t count;
  double first = 0.5;
  double spacing = 1;
};

sample_line line_of(const pb::frame_shape& shape, std::size_t c, std::size_t axis) {
  const layout kind = shape.format.layout;
  const bool is_halved = c != 0 && (axis == 0 ? kind != layout::planar444
                                              : kind == layout::nv12 || kind == layout::planar420);
  if (!is_halved) {
    return {shape.size[axis]};
  }
  const pb::chroma_siting siting = shape.format.siting;
  const bool is_midway =
      siting == pb::chroma_siting::centre || (siting == pb::chroma_siting::left && axis == 1);
  return {(shape.size[axis] + 1) / 2, is_midway ? 1 : 0.5, 2};
}

pb::extent plane_size(const pb::frame_shape& shape, std::size_t c) {
  return {line_of(shape, c, 0).count, line_of(shape, c, 1).count};
}

/// Which sample of the file is number `i` of plane `c`.
std::size_t place_of(const pb::frame_shape& shape, std::size_t c, std::size_t i) {
  const pb::extent chroma = plane_size(shape, 1);
  const std::size_t luma = shape.size.width * shape.size.height;
  const std::size_t in_pairs =
      c == 0 ? 4 * chroma.width * (i / shape.size.width) + 2 * (i % shape.size.width)
             : 4 * i + 2 * c - 1;
  switch (shape.format.layout) {
  case layout::yuy2: return in_pairs;
  case layout::uyvy: return in_pairs ^ 1;
  case layout::nv12: return c == 0 ? i : luma + 2 * i + c - 1;
  default: return c == 0 ? i : luma + (c - 1) * chroma.width * chroma.height + i;
  }
}

int unused_low_bits(const pb::frame_format& f) {
  const bool is_high =
      f.layout == layout::nv12 || f.layout == layout::yuy2 || f.layout == layout::uyvy;
  return is_high && f.bits > 8 ? 16 - f.bits : 0;
}

double code_of(double value, const pb::frame_format& f, std::size_t c) {
  if (f.range == pb::ycbcr_range::limited) {
    return std::ldexp(c == 0 ? 219 * value + 16 : 224 * value + 128, f.bits - 8);
  }
  return (std::ldexp(1, f.bits) - 1) * value + (c == 0 ? 0 : std::ldexp(1, f.bits - 1));
}

double value_of(double code, const pb::frame_format& f, std::size_t c) {
  return (code - code_of(0, f, c)) / (code_of(1, f, c) - code_of(0, f, c));
}

/// The shares of red and of blue in luma.
std::array<double, 2> shares_of(const pb::frame_format& f) {
  switch (f.matrix) {
  case pb::ycbcr_matrix::bt601: return {0.299, 0.114};
  case pb::ycbcr_matrix::bt709: return {0.2126, 0.0722};
  default: return {0.2627, 0.0593};
  }
}

triple to_ycbcr(const triple& rgb, const pb::frame_format& f) {
  const auto [red, blue] = shares_of(f);
  const double luma = red * rgb[0] + (1 - red - blue) * rgb[1] + blue * rgb[2];
  return {luma, 0.5 * (rgb[2] - luma) / (1 - blue), 0.5 * (rgb[0] - luma) / (1 - red)};
}

triple to_rgb(const triple& ycbcr, const pb::frame_format& f) {
  const auto [red, blue] = shares_of(f);
  const double r = ycbcr[0] + 2 * (1 - red) * ycbcr[2];
  const double b = ycbcr[0] + 2 * (1 - blue) * ycbcr[1];
  return {r, (ycbcr[0] - red * r - blue * b) / (1 - red - blue), b};
}

/// Plane `c` of `source` as luma or chroma, at the places that it has in `to`.
picture plane_at(const frame& source, std::size_t c, pb::transfer_curve curve,
                 const pb::frame_shape& to, const filter& with, setting how) {
  const pb::frame_format& f = source.shape.format;
  picture plane{plane_size(source.shape, c), {pb::sample_type::f32, pb::channel_order::r}, {}};
  for (const double code : source.codes[c]) {
    plane.texels.push_back({value_of(code, f, c)});
  }
  const pb::window shown =
      how.source.value_or(pb::window{0, 0, static_cast<double>(source.shape.size.width),
                                     static_cast<double>(source.shape.size.height)});
  const auto along = [&](std::size_t axis, double start, double length) {
    const sample_line from = line_of(source.shape, c, axis);
    const sample_line made = line_of(to, c, axis);
    const double scale = length / static_cast<double>(to.size[axis]);
    const double step = made.spacing * scale / from.spacing;
    const double first_centre = (start + made.first * scale - from.first) / from.spacing + 0.5;
    return std::array{first_centre - step / 2, step * static_cast<double>(made.count)};
  };
  const auto [x, width] = along(0, shown.x, shown.width);
  const auto [y, height] = along(1, shown.y, shown.height);
  how.source = {x, y, width, height};
  how.border = {static_cast<float>(to_ycbcr(
      {to_curve(curve, how.border.r), to_curve(curve, how.border.g), to_curve(curve, how.border.b)},
      f)[c])};
  return resample(plane, plane_size(to, c), with, how);
}

void store_plane(const picture& values, std::size_t c, frame& into) {
  const pb::frame_format& f = into.shape.format;
  for (const texel& each : values.texels) {
    into.codes[c].push_back(std::clamp(code_of(each[0], f, c), 0.0, std::ldexp(1, f.bits) - 1));
  }
}

} // namespace

frame unpack(const pb::frame_shape& shape, const void* bytes) {
  frame made{shape, {}};
  const std::size_t size = shape.format.bits > 8 ? 2 : 1;
  for (std::size_t c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < plane_size(shape, c).width * plane_size(shape, c).height; ++i) {
      std::uint16_t word = 0;
      std::memcpy(&word, static_cast<const std::byte*>(bytes) + size * place_of(shape, c, i), size);
      made.codes[c].push_back(std::ldexp(word, -unused_low_bits(shape.format)));
    }
  }
  return made;
}

std::vector<std::byte> pack(const frame& whole_codes) {
  const pb::frame_shape& shape = whole_codes.shape;
  const std::size_t size = shape.format.bits > 8 ? 2 : 1;
  std::vector<std::byte> bytes(shape.bytes());
  for (std::size_t c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < whole_codes.codes[c].size(); ++i) {
      const auto word = static_cast<std::uint16_t>(
          std::ldexp(whole_codes.codes[c][i], unused_low_bits(shape.format)));
      std::memcpy(&bytes.at(size * place_of(shape, c, i)), &word, size);
    }
  }
  return bytes;
}

picture frame_to_picture(const frame& source, pb::transfer_curve curve, pb::extent size,
                         const filter& with, const setting& how) {
  const auto plane = [&](std::size_t c) {
    return plane_at(source, c, curve, {size, {layout::planar444}}, with, how);
  };
  const std::array planes{plane(0), plane(1), plane(2)};
  picture made{size, {pb::sample_type::f32, pb::channel_order::rgb, curve}, {}};
  for (std::size_t i = 0; i < size.width * size.height; ++i) {
    const triple rgb =
        to_rgb({planes[0].texels[i][0], planes[1].texels[i][0], planes[2].texels[i][0]},
               source.shape.format);
    const auto [r, g, b] =
        triple{to_light(curve, rgb[0]), to_light(curve, rgb[1]), to_light(curve, rgb[2])};
    made.texels.push_back({r, g, b, 1, r, g, b});
  }
  return made;
}

frame resample(const frame& source, pb::transfer_curve curve, const pb::frame_shape& to,
               const filter& with, const setting& how) {
  frame made{to, {}};
  for (std::size_t c = 0; c < 3; ++c) {
    store_plane(plane_at(source, c, curve, to, with, how), c, made);
  }
  return made;
}

frame picture_to_frame(const picture& source, pb::transfer_curve curve, const pb::frame_format& to,
                       const filter& with) {
  frame made{{source.size, to}, {}};
  for (std::size_t c = 0; c < 3; ++c) {
    picture plane{source.size, {pb::sample_type::f32, pb::channel_order::r}, {}};
    for (const texel& each : source.texels) {
      const rgba coded =
          encode(each, source.format, {pb::sample_type::u16, pb::channel_order::rgba, curve});
      plane.texels.push_back({to_ycbcr({coded[0], coded[1], coded[2]}, to)[c]});
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const sample_line line = line_of(made.shape, c, axis);
      const double length = 2 * static_cast<double>(line.count);
      if (line.spacing > 1) {
        plane =
            resample_axis(plane, axis, line.count, with,
                          {.source = pb::window{line.first - 1, line.first - 1, length, length}});
      }
    }
    store_plane(plane, c, made);
  }
  return made;
}

double worst_difference(const frame& a, const frame& b) {
  double worst = 0;
  for (std::size_t c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < std::max(a.codes[c].size(), b.codes[c].size()); ++i) {
      worst = std::max(worst, std::abs(a.codes[c].at(i) - b.codes[c].at(i)));
    }
  }
  return worst;
}

} // namespace reference
