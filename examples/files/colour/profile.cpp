#include "profile.hpp"

#include "files/rewrite.hpp"

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <algorithm>
#include <cstring>
#include <memory>

namespace {

using profile_handle = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using transform_handle = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;

profile_handle open_profile(const byte_string& bytes) {
  return {cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
          cmsCloseProfile};
}

/// With sRGB's white and primaries, and the curve of `format`.
profile_handle srgb_profile(const pb::format& format) {
  constexpr std::array curve_of_srgb{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> curve{
      format.transfer == pb::transfer_curve::linear
          ? cmsBuildGamma(nullptr, 1)
          : cmsBuildParametricToneCurve(nullptr, 4, curve_of_srgb.data()),
      cmsFreeToneCurve};
  constexpr cmsCIExyY white{0.3127, 0.329, 1};
  constexpr cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.3, 0.6, 1}, {0.15, 0.06, 1}};
  const std::array curves{curve.get(), curve.get(), curve.get()};
  return {is_gray(format) ? cmsCreateGrayProfile(cmsD50_xyY(), curve.get())
                          : cmsCreateRGBProfile(&white, &primaries, curves.data()),
          cmsCloseProfile};
}

/// Little CMS's word for bytes, 16-bit integers or floats, in the order that `colour_format` gives.
cmsUInt32Number layout_of(const pb::format& format) {
  const auto bytes = static_cast<cmsUInt32Number>(format.pixel_size() / format.channels());
  return (is_gray(format) ? COLORSPACE_SH(PT_GRAY) | CHANNELS_SH(1U)
                          : COLORSPACE_SH(PT_RGB) | CHANNELS_SH(3U)) |
         EXTRA_SH(format.has_alpha() ? 1U : 0U) | BYTES_SH(bytes) | FLOAT_SH(bytes == 4 ? 1U : 0U);
}

/// Null if the profile is damaged, or is for other pixels.
transform_handle transform_to_srgb(const byte_string& profile, cmsUInt32Number layout,
                                   const pb::format& to) {
  const profile_handle source = open_profile(profile);
  const profile_handle target = srgb_profile(to);
  // The tables that it would build in place of curves are good for eight bits at most.
  const bool is_exact = to.sample != pb::sample_type::u8 || is_gray(to);
  return {source && target
              ? cmsCreateTransform(source.get(), layout, target.get(), layout_of(to),
                                   INTENT_PERCEPTUAL, is_exact ? cmsFLAGS_NOOPTIMIZE : 0)
              : nullptr,
          cmsDeleteTransform};
}

/// In place. Alpha is left alone.
void transform_row(const transform_handle& transform, const pb::image_view& row) {
  cmsDoTransform(transform.get(), row.data(), row.data(),
                 static_cast<cmsUInt32Number>(row.width()));
}

/// There are many profiles for sRGB. None moves a colour by more than a step.
bool is_srgb(const byte_string& profile) {
  const pb::format format =
      profile_suits(profile, pb::formats::r8) ? pb::formats::r8_srgb : pb::formats::rgb8_srgb;
  const transform_handle transform = transform_to_srgb(profile, layout_of(format), format);
  constexpr std::array<unsigned char, 6> codes{0, 12, 40, 110, 190, 255};
  byte_string probes;
  for (std::size_t i = 0; i < 216; ++i) {
    probes.insert(probes.end(), {codes[i % 6], codes[i / 6 % 6], codes[i / 36]});
  }
  byte_string moved = probes;
  if (transform) {
    transform_row(transform, {moved.data(), {moved.size() / format.channels(), 1}, format});
  }
  return transform && std::equal(probes.begin(), probes.end(), moved.begin(),
                                 [](int a, int b) { return std::abs(a - b) <= 1; });
}

/// It looks at a grid of some 256 by 256 pixels, since floats are slow to transform.
bool has_colours_outside_srgb(const picture& image) {
  const pb::image_view all = image.pixels;
  const std::size_t across = all.width() / 256 + 1;
  const std::size_t down = all.height() / 256 + 1;
  const pb::const_image_view grid{all.data(),
                                  {(all.width() - 1) / across + 1, (all.height() - 1) / down + 1},
                                  as_data(all.format()),
                                  {all.pixel_stride() * static_cast<std::ptrdiff_t>(across),
                                   all.row_stride() * static_cast<std::ptrdiff_t>(down)}};
  const pb::format floats = as_data(pb::formats::rgba32f);
  const transform_handle transform =
      transform_to_srgb(image.tags.profile, layout_of(floats), floats);
  bool is_outside = false;
  for_each_row(grid, floats, [&](const pb::image_view& row) {
    if (transform) {
      transform_row(transform, row);
    }
    for (const pb::colour& pixel : colours_of(row)) {
      const auto [low, high] = std::minmax({pixel.r, pixel.g, pixel.b});
      is_outside = is_outside || low < -0.01F || high > 1.02F;
    }
  });
  return is_outside;
}

} // namespace

bool profile_suits(const byte_string& profile, const pb::format& format) {
  return byte_view{profile}.has(16, is_gray(format) ? "GRAY" : "RGB ");
}

std::string name_of_profile(const byte_string& profile) {
  std::array<char, 128> text{};
  if (const profile_handle opened = open_profile(profile)) {
    cmsGetProfileInfoASCII(opened.get(), cmsInfoDescription, "en", "US", text.data(), text.size());
  }
  return text[0] == 0 ? "unnamed" : printable(text.data());
}

void convert_to_srgb(picture& image) {
  const byte_string& profile = image.tags.profile;
  const pb::format from = image.format();
  if (profile.empty()) {
    return;
  }
  if (is_float(from.sample) || !is_srgb(profile)) {
    const pb::sample_type sample =
        is_float(from.sample) ? pb::sample_type::f32 : unpacked(from.sample);
    pb::format working =
        colour_format(sample, (is_gray(from) ? 1U : 3U) + (from.has_alpha() ? 1U : 0U));
    working.alpha = from.alpha;
    const transform_handle transform = transform_to_srgb(profile, layout_of(working), working);
    if (!transform || !profile_suits(profile, from)) {
      image.doubts.emplace_back("its colour profile is damaged, or is for other kinds of pixel, so "
                                "it was neither applied nor carried over");
    } else {
      if (!is_float(sample) && !is_gray(from) && has_colours_outside_srgb(image)) {
        image.doubts.emplace_back("some of its colours lie outside sRGB, and were clipped, since "
                                  "the output cannot carry its colour profile");
      }
      image.relabel(from.with(working.transfer));
      rewrite(image, working, working.with(unpacked(from.sample)),
              [&](const pb::image_view& row) { transform_row(transform, row); });
    }
  }
  image.tags = {};
}

void convert_cmyk(picture& image, ink_codes codes) {
  const pb::format inks = as_data(image.format());
  const pb::format rgb = colour_format(inks.sample, 3);
  const cmsUInt32Number layout = (inks.sample == pb::sample_type::u8 ? TYPE_CMYK_8 : TYPE_CMYK_16) |
                                 FLAVOR_SH(codes == ink_codes::inverted ? 1U : 0U);
  // The transform writes four channels, so that it can work in place.
  const transform_handle transform =
      transform_to_srgb(image.tags.profile, layout, colour_format(inks.sample, 4));
  image.relabel(inks);
  if (transform) {
    rewrite(image, inks, as_data(rgb),
            [&](const pb::image_view& row) { transform_row(transform, row); });
  } else {
    const auto lack = [&](float code) { return codes == ink_codes::inverted ? code : 1 - code; };
    change_stored_values(image, rgb, [&](const pb::image_view& row) {
      for (pb::colour& pixel : colours_of(row)) {
        const float light = lack(pixel.a);
        pixel = {lack(pixel.r) * light, lack(pixel.g) * light, lack(pixel.b) * light, 1};
      }
    });
    if (!image.tags.profile.empty()) {
      image.doubts.emplace_back("its CMYK colour profile is damaged, and was not applied");
    }
  }
  image.relabel(rgb);
  image.tags = {};
  image.facts.emplace_back("stored as", "CMYK");
}
