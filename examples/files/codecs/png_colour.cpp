// What a PNG's gAMA, cHRM, sRGB and cICP chunks mean.
#include "files/readers.hpp"
#include "files/rewrite.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace {

using enum pb::transfer_curve;

const png_chunk* find_chunk(const colour_tags& tags, std::string_view name, std::size_t size) {
  const auto found =
      std::find_if(tags.chunks.begin(), tags.chunks.end(), [&](const png_chunk& chunk) {
        return chunk.name == name && chunk.data.size() == size;
      });
  return found != tags.chunks.end() ? &*found : nullptr;
}

/// PNG keeps fractions in hundred-thousandths.
double fraction_in(const png_chunk& chunk, std::size_t index) {
  return static_cast<double>(byte_view{chunk.data}.number(4 * index, 4, true)) / 1e5;
}

void set_curve(picture& image, pb::transfer_curve curve) {
  image.relabel(image.format().with(curve));
  image.tags.is_linear = curve == linear;
}

void set_gamma(picture& image, double gamma) {
  if (std::abs(gamma - 1) < 0.001) {
    set_curve(image, linear);
  } else if (std::abs(gamma - 0.45455) < 0.001) {
    set_curve(image, gamma22);
    image.tags.may_mean_srgb = true;
  } else if (gamma >= 0.1 && gamma <= 10) {
    image.tags.gamma = gamma;
  } else {
    image.doubts.emplace_back(
        "its gamma is not between 0.1 and 10, so its curve was taken as sRGB");
  }
}

/// Video puts black at 16 and white at 235, in steps of an 8-bit code.
void widen_range(picture& image) {
  const float scale = is_deep(image.format().sample) ? 65535.0F / 256 : 255;
  change_stored_values(image, image.format().with(pb::sample_type::u16),
                       [&](const pb::image_view& row) {
                         for (pb::colour& pixel : colours_of(row)) {
                           for (float* value : {&pixel.r, &pixel.g, &pixel.b}) {
                             *value = (*value * scale - 16) / 219;
                           }
                         }
                       });
}

/// The numbers are those of ITU-T H.273: primaries, curve, matrix, and whether the range is full.
void apply_code_points(picture& image, const byte_string& points) {
  using named = pb::colour_primaries;
  const std::map<int, pb::transfer_curve> curves{{1, bt709},  {4, gamma22}, {6, bt709},
                                                 {8, linear}, {13, srgb},   {14, bt709},
                                                 {15, bt709}, {16, pq},     {18, hlg}};
  const std::map<int, named> primaries{{1, named::bt709},       {4, named::ntsc1953},
                                       {5, named::bt601_ebu},   {6, named::bt601_smpte},
                                       {7, named::bt601_smpte}, {9, named::bt2020},
                                       {10, named::cie_xyz},    {12, named::display_p3}};
  colour_tags& tags = image.tags;
  if (curves.contains(points[1])) {
    set_curve(image, curves.at(points[1]));
  } else if (points[1] == 5) {
    set_gamma(image, 1 / 2.8);
  } else {
    tags.has_unusual_curve = true;
    image.doubts.emplace_back(
        "its cICP chunk names a curve that is not known, so it was filtered as sRGB");
  }
  // With the curve of sRGB, a profile says the same, and more kinds of file can carry it.
  tags.overrides_profile = points[1] != 13 && !tags.has_unusual_curve;
  if (tags.profile.empty() || tags.overrides_profile) {
    tags.set_primaries(primaries.contains(points[0]) ? primaries.at(points[0])
                                                     : named::unspecified);
    tags.has_unnamed_primaries = !primaries.contains(points[0]);
  }
  if (points[3] == 0) {
    widen_range(image);
    for (png_chunk& chunk : tags.chunks) {
      if (chunk.name == "cICP" && chunk.data.size() == 4) {
        chunk.data[3] = 1;
      }
    }
  }
}

} // namespace

void interpret_colour_chunks(picture& image) {
  colour_tags& tags = image.tags;
  // In order of precedence.
  if (const png_chunk* points = find_chunk(tags, "cICP", 4)) {
    image.curve = curve_source::stated;
    apply_code_points(image, points->data);
    return;
  }
  const png_chunk* gamma = find_chunk(tags, "gAMA", 4);
  const bool is_srgb = find_chunk(tags, "sRGB", 1) != nullptr;
  if (is_srgb || gamma != nullptr) {
    image.curve = curve_source::stated;
  }
  if (is_srgb || !tags.profile.empty()) {
    return;
  }
  if (gamma != nullptr) {
    set_gamma(image, fraction_in(*gamma, 0));
  }
  if (const png_chunk* chunk = find_chunk(tags, "cHRM", 32)) {
    chromaticities points{};
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = fraction_in(*chunk, i);
    }
    tags.set_primaries(points);
  }
}
