#include "inks.hpp"

#include "files/bands.hpp"
#include "little_cms.hpp"

#include <algorithm>
#include <cstring>

namespace {

/// With 16 bits for each sample.
void load_row(const pb::const_image_view& view, std::size_t y, std::vector<std::uint16_t>& row) {
  row.resize(view.width() * view.format().channels());
  expect(pb::convert(view.sub({0, y, view.width(), 1}),
                     {row.data(), view.width(), view.format().with(pb::sample_type::u16)}));
}

void replace_pixels(picture& image, const picture& made) {
  image.levels = made.levels;
  image.means = made.means;
}

/// `transform` may be null.
picture from_cmyk(const pb::const_image_view& inks, cmsHTRANSFORM transform,
                  const ink_codes& codes) {
  constexpr std::uint32_t most = 65535;
  const std::size_t channels = inks.format().channels();
  picture image{inks.size(), colour_format(inks.format().sample, channels - 1)};
  std::vector<std::uint16_t> stored;
  std::vector<std::array<std::uint16_t, 4>> row(inks.width());
  for (std::size_t y = 0; y < inks.height(); ++y) {
    load_row(inks, y, stored);
    const auto alpha_at = [&](std::size_t x) { return channels == 5 ? stored[5 * x + 4] : most; };
    for (std::size_t i = 0; i < 4 * row.size(); ++i) {
      const std::uint32_t weight = codes.are_premultiplied ? std::max(alpha_at(i / 4), 1U) : most;
      const std::uint32_t ink = std::min(stored[i / 4 * channels + i % 4] * most / weight, most);
      row[i / 4][i % 4] = static_cast<std::uint16_t>(codes.are_inverted ? most - ink : ink);
    }
    if (transform != nullptr) {
      cmsDoTransform(transform, row.data(), row.data(), static_cast<cmsUInt32Number>(row.size()));
    }
    for (std::size_t x = 0; x < row.size(); ++x) {
      for (std::size_t c = 0; c < 3 && transform == nullptr; ++c) {
        row[x][c] =
            static_cast<std::uint16_t>(((most - row[x][c]) * (most - row[x][3]) + most / 2) / most);
      }
      row[x][3] = static_cast<std::uint16_t>(alpha_at(x));
    }
    convert_pixels({row.data(), row.size(), as_data(pb::formats::rgba16)},
                   image.pixels().sub({0, y, row.size(), 1}));
  }
  return image;
}

picture from_lab(const pb::const_image_view& codes, cmsHTRANSFORM transform, bool are_signed) {
  const std::size_t channels = codes.format().channels();
  const bool is_wide = is_deep(codes.format().sample);
  picture image{codes.size(), colour_format(pb::sample_type::f32, channels)};
  const auto chroma = [&](unsigned code) {
    const unsigned from_lowest = (is_wide ? code : code & 0xff00) ^ (are_signed ? 0x8000U : 0U);
    return static_cast<float>(from_lowest) / 256 - 128;
  };
  std::vector<std::uint16_t> stored;
  std::vector<pb::colour> row(codes.width());
  for (std::size_t y = 0; y < codes.height(); ++y) {
    load_row(codes, y, stored);
    for (std::size_t x = 0; x < row.size(); ++x) {
      const std::uint16_t* lab = &stored[channels * x];
      row[x] = {lab[0] / 655.35F, chroma(lab[1]), chroma(lab[2]),
                channels == 4 ? lab[3] / 65535.0F : 1};
    }
    cmsDoTransform(transform, row.data(), row.data(), static_cast<cmsUInt32Number>(row.size()));
    convert_pixels({row.data(), row.size(), as_data(pb::formats::rgba32f)},
                   image.pixels().sub({0, y, row.size(), 1}));
  }
  image.means.curve = curve_source::stated;
  image.means.is_bounded = true;
  return image;
}

} // namespace

void convert_cmyk(picture& image, const byte_string& profile, const ink_codes& codes) {
  const std::shared_ptr<void> transform =
      make_transform(open_profile(profile), TYPE_CMYK_16, make_rgb_profile({}, 0), TYPE_RGBA_16);
  change_pixels(image, [=](picture& band) {
    replace_pixels(band, from_cmyk(band.pixels(), transform.get(), codes));
  });
  if (!transform && !profile.empty()) {
    image.doubts.emplace_back("its CMYK colour profile is damaged, and was not applied");
  }
  image.facts.emplace_back("stored as", "CMYK");
}

void convert_lab(picture& image, bool are_signed) {
  const std::shared_ptr<void> transform =
      make_transform({cmsCreateLab4Profile(nullptr), cmsCloseProfile}, TYPE_LabA_FLT,
                     make_rgb_profile({}, 1), TYPE_RGBA_FLT);
  if (!transform) {
    throw std::bad_alloc{};
  }
  change_pixels(image, [=](picture& band) {
    replace_pixels(band, from_lab(band.pixels(), transform.get(), are_signed));
  });
  image.facts.emplace_back("stored as", "Lab");
}
