#include "profile.hpp"

#include "little_cms.hpp"
#include "support/pixel_formats.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr std::array colour_channels{&pb::colour::r, &pb::colour::g, &pb::colour::b};

bool has_tables(const profile_handle& profile) {
  return cmsIsCLUT(profile.get(), INTENT_PERCEPTUAL, LCMS_USED_AS_INPUT) != 0 ||
         cmsIsMatrixShaper(profile.get()) == 0;
}

bool is_gray_profile(const profile_handle& profile) {
  return cmsGetColorSpace(profile.get()) == cmsSigGrayData;
}

/// In place, on floats. Alpha is left alone.
colour_change change_between(const profile_handle& from, const profile_handle& to) {
  constexpr cmsUInt32Number gray_in_red =
      FLOAT_SH(1U) | COLORSPACE_SH(PT_GRAY) | CHANNELS_SH(1U) | EXTRA_SH(3U) | BYTES_SH(4U);
  const transform_handle transform =
      make_transform(from, is_gray_profile(from) ? gray_in_red : TYPE_RGBA_FLT, to, TYPE_RGBA_FLT);
  if (!transform) {
    return nullptr;
  }
  return [transform](std::span<pb::colour> row) {
    cmsDoTransform(transform.get(), row.data(), row.data(),
                   static_cast<cmsUInt32Number>(row.size()));
  };
}

/// The light of each channel at `count` codes from 0 to 1. Empty if the profile is damaged.
std::vector<pb::colour> sample_curves(const profile_handle& profile, std::size_t count) {
  std::vector<pb::colour> samples(count);
  for (std::size_t i = 0; i < count; ++i) {
    const float code = static_cast<float>(i) / static_cast<float>(count - 1);
    samples[i] = {code, code, code, 1};
  }
  if (has_tables(profile) || is_gray_profile(profile)) {
    const colour_change to_light = change_between(profile, make_rgb_profile({}, 1));
    if (!to_light) {
      return {};
    }
    to_light(samples);
    for (pb::colour& each : samples) {
      each.r = each.b = each.g;
    }
    return samples;
  }
  constexpr std::array tags{cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
  for (std::size_t c = 0; c < 3; ++c) {
    const auto* curve = static_cast<const cmsToneCurve*>(cmsReadTag(profile.get(), tags[c]));
    if (curve == nullptr) {
      return {};
    }
    for (pb::colour& each : samples) {
      each.*colour_channels[c] = cmsEvalToneCurveFloat(curve, each.*colour_channels[c]);
    }
  }
  return samples;
}

/// `samples` has the light of each 8-bit code.
std::optional<pb::transfer_curve> usual_curve_like(const std::vector<pb::colour>& samples) {
  using enum pb::transfer_curve;
  for (const pb::transfer_curve curve : {srgb, linear, gamma22, bt709}) {
    const pb::image codes = converted({samples.data(), samples.size(), pb::formats::rgba32f},
                                      pb::formats::rgb8.with(curve));
    std::size_t at = 0;
    if (std::all_of(codes.bytes().begin(), codes.bytes().end(), [&](std::byte code) {
          return std::to_integer<std::size_t>(code) == at++ / 3;
        })) {
      return curve;
    }
  }
  return std::nullopt;
}

/// A profile gives its primaries as they look under its own white, which is D50.
std::optional<primaries> colourants_of(const profile_handle& profile) {
  constexpr std::array tags{cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag};
  chromaticities points{cmsD50_xyY()->x, cmsD50_xyY()->y};
  for (std::size_t c = 0; c < 3; ++c) {
    const auto* colourant = static_cast<const cmsCIEXYZ*>(cmsReadTag(profile.get(), tags[c]));
    if (colourant == nullptr) {
      return std::nullopt;
    }
    cmsCIExyY point{};
    cmsXYZ2xyY(&point, colourant);
    points[2 * c + 2] = point.x;
    points[2 * c + 3] = point.y;
  }
  const primaries found = primaries::at(points);
  return found.is_srgb() ? primaries{} : found;
}

/// A profile's curves as straight pieces that always rise, so that they can be undone.
class curve_table {
public:
  explicit curve_table(const byte_string& profile) {
    const std::vector<pb::colour> samples = sample_curves(open_profile(profile), pieces + 1);
    for (std::size_t c = 0; c < 3; ++c) {
      light_[c].push_back(std::max(0.0F, samples[0].*colour_channels[c]));
      for (std::size_t i = 1; i <= pieces; ++i) {
        const float last = light_[c].back();
        light_[c].push_back(std::max(last * (1 + 1e-6F) + 1e-12F, samples[i].*colour_channels[c]));
      }
    }
  }

  /// The first and the last piece go on past the ends.
  [[nodiscard]] float light_of(std::size_t c, float code) const {
    const float at = code * pieces;
    const auto piece = static_cast<unsigned>(at > 0 ? std::min(at, pieces - 1.0F) : 0);
    const float low = light_[c][piece];
    return low + (at - static_cast<float>(piece)) * (light_[c][piece + 1] - low);
  }

  [[nodiscard]] float code_of(std::size_t c, float light) const {
    const auto high = std::upper_bound(light_[c].begin() + 1, light_[c].end() - 1, light);
    const auto piece = static_cast<float>(high - light_[c].begin() - 1);
    return (piece + (light - high[-1]) / (high[0] - high[-1])) / pieces;
  }

private:
  static constexpr std::size_t pieces = 4080; // Each 8-bit code ends one.
  std::array<std::vector<float>, 3> light_;
};

template <float (curve_table::*Curve)(std::size_t, float) const>
colour_change through(const byte_string& profile) {
  return [table = curve_table{profile}](std::span<pb::colour> row) {
    for (pb::colour& each : row) {
      each = {(table.*Curve)(0, each.r), (table.*Curve)(1, each.g), (table.*Curve)(2, each.b),
              each.a};
    }
  };
}

} // namespace

std::optional<icc_profile> icc_profile::read(byte_string bytes) {
  const profile_handle opened = open_profile(bytes);
  if (!opened || (!is_gray_profile(opened) && cmsGetColorSpace(opened.get()) != cmsSigRgbData)) {
    return std::nullopt;
  }
  const std::vector<pb::colour> samples = sample_curves(opened, 256);
  if (samples.empty()) {
    return std::nullopt;
  }
  facts found{std::move(bytes)};
  if (is_gray_profile(opened) || !has_tables(opened)) {
    found.gamut = is_gray_profile(opened) ? primaries{} : colourants_of(opened);
    found.curve = usual_curve_like(samples);
    if (!found.gamut) {
      return std::nullopt;
    }
  }
  return icc_profile{std::move(found)};
}

icc_profile icc_profile::make(const primaries& gamut, double gamma) {
  const profile_handle made = make_rgb_profile(gamut, gamma);
  const std::unique_ptr<cmsMLU, decltype(&cmsMLUfree)> name{cmsMLUalloc(nullptr, 1), cmsMLUfree};
  const bool is_named = gamut.name != pb::colour_primaries::unspecified;
  cmsUInt32Number size = 0;
  if (made && name) {
    cmsMLUsetASCII(name.get(), "en", "US", is_named ? gamut.in_words().c_str() : "RGB");
    cmsWriteTag(made.get(), cmsSigProfileDescriptionTag, name.get());
    cmsSaveProfileToMem(made.get(), nullptr, &size);
  }
  byte_string bytes(size);
  if (size != 0 && cmsSaveProfileToMem(made.get(), bytes.data(), &size) != 0) {
    // A fixed date, so that a job always gives the same bytes.
    constexpr std::array<unsigned char, 12> first_day_of_2000{7, 208, 0, 1, 0, 1};
    std::copy(first_day_of_2000.begin(), first_day_of_2000.end(), bytes.begin() + 24);
  }
  const std::optional<icc_profile> profile = read(std::move(bytes));
  return profile ? *profile : throw std::runtime_error{"no colour profile can state its primaries"};
}

std::string icc_profile::name() const {
  std::array<char, 128> text{};
  cmsGetProfileInfoASCII(open_profile(bytes()).get(), cmsInfoDescription, "en", "US", text.data(),
                         text.size());
  return text[0] == 0 ? "unnamed" : printable(text.data());
}

colour_change icc_profile::decoder() const { return through<&curve_table::light_of>(bytes()); }
colour_change icc_profile::encoder() const { return through<&curve_table::code_of>(bytes()); }

colour_change icc_profile::to_srgb_light() const {
  return change_between(open_profile(bytes()), make_rgb_profile({}, 1));
}

colour_change icc_profile::from_srgb_light() const {
  return change_between(make_rgb_profile({}, 1), open_profile(bytes()));
}
