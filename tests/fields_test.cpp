// Packed and signed pixels, and the options that their encoder applies, against the definitions.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace {

struct field_layout {
  pb::sample_type sample;
  pb::channel_order order;
  std::string letters;
  /// From the lowest bit up, with any sign.
  std::vector<int> bits;

  [[nodiscard]] bool is_signed() const {
    return sample == pb::sample_type::snorm8 || sample == pb::sample_type::snorm16;
  }
  [[nodiscard]] double most(std::size_t field) const {
    return std::ldexp(1.0, bits[field] - (is_signed() ? 1 : 0)) - 1;
  }

  [[nodiscard]] double code_at(const std::byte* pixel, std::size_t field) const {
    std::uint64_t word = 0;
    std::memcpy(&word, pixel, pb::format{sample, order}.pixel_size());
    for (std::size_t lower = 0; lower < field; ++lower) {
      word >>= bits[lower];
    }
    const auto stored = static_cast<double>(word & ((1U << bits[field]) - 1));
    return stored > most(field) ? stored - std::ldexp(1.0, bits[field]) : stored;
  }
};

std::vector<field_layout> field_layouts() {
  using order = pb::channel_order;
  using type = pb::sample_type;
  return {{type::u565, order::rgb, "rgb", {5, 6, 5}},
          {type::u565, order::bgr, "bgr", {5, 6, 5}},
          {type::u4444, order::abgr, "abgr", {4, 4, 4, 4}},
          {type::u5551, order::argb, "argb", {1, 5, 5, 5}},
          {type::u5551, order::bgra, "bgra", {5, 5, 5, 1}},
          {type::u1010102, order::rgba, "rgba", {10, 10, 10, 2}},
          {type::snorm8, order::r, "r", {8}},
          {type::snorm8, order::rg, "rg", {8, 8}},
          {type::snorm8, order::bgr, "bgr", {8, 8, 8}},
          {type::snorm16, order::rgb, "rgb", {16, 16, 16}},
          {type::snorm16, order::rgba, "rgba", {16, 16, 16, 16}},
          {type::u16, order::rg, "rg", {16, 16}},
          {type::u8, order::bgra, "bgra", {8, 8, 8, 8}}};
}

std::size_t channel_named(char letter) { return std::string{"rgba"}.find(letter); }

/// What a field holds before it is rounded, from -1 or 0 to 1.
double exact_field(const reference::rgba& light, char letter, const pb::format& to,
                   const pb::blit_options& options) {
  const pb::swizzle& s = options.swizzle;
  const auto picked =
      static_cast<std::size_t>(std::array{s.r, s.g, s.b, s.a}[channel_named(letter)]);
  double value = picked < 4 ? light[picked] : static_cast<double>(picked - 4);
  if (options.clamp && letter != 'a') {
    value = std::clamp<double>(value, options.clamp->low, options.clamp->high);
  }
  return letter != 'a' && to.transfer == pb::transfer_curve::srgb ? reference::linear_to_srgb(value)
                                                                  : value;
}

/// In steps.
double worst_field_error(const test_image& source, const field_layout& layout,
                         const test_image& made, const pb::blit_options& options) {
  double worst = 0;
  for (std::size_t y = 0; y < source.size.height; ++y) {
    for (std::size_t x = 0; x < source.size.width; ++x) {
      const reference::rgba light = reference::stored_pixel(source.view(), x, y);
      for (std::size_t f = 0; f < layout.bits.size(); ++f) {
        const double exact = std::clamp(exact_field(light, layout.letters[f], made.format, options),
                                        layout.is_signed() ? -1.0 : 0.0, 1.0);
        worst = std::max(
            worst, std::abs(layout.code_at(made.view().at(x, y), f) - exact * layout.most(f)));
      }
    }
  }
  return worst;
}

} // namespace

TEST_CASE("each field is the nearest code, with any curve, clamp, swizzle and dither", "[fields]") {
  for (unsigned seed = 0; seed < 260; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const field_layout layout = field_layouts()[seed % field_layouts().size()];
    const pb::format from{pb::sample_type::f32,
                          random.pick(std::span{all_orders}.first(all_orders.size() - 1))};
    const pb::extent size{random.between(1, 330), random.between(1, 3)};
    std::vector<double> light(size.width * size.height * from.channels());
    std::generate(light.begin(), light.end(),
                  [&] { return static_cast<float>(std::pow(2.2 * random.unit() - 1.05, 3)); });
    const test_image source{size, from, light};
    const auto any_channel = [&] { return static_cast<pb::channel>(random.between(0, 5)); };
    pb::blit_options options{
        .clamp = random.one_in(2) ? std::optional{pb::value_range{-0.5F, 0.8F}} : std::nullopt,
        .swizzle = random.one_in(2)
                       ? pb::swizzle{any_channel(), any_channel(), any_channel(), any_channel()}
                       : pb::swizzle{},
        .dither = static_cast<pb::dither_mode>(random.between(0, 2))};
    test_image made{size, {layout.sample, layout.order, static_cast<pb::transfer_curve>(seed % 2)}};
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      require_ok(pb::convert(source.view(), made.view(), options));
      CHECK(worst_field_error(source, layout, made, options) <
            (options.dither == pb::dither_mode::none ? 0.57 : 1));
    }
  }
}

TEST_CASE("each field decodes to its share of the range", "[fields]") {
  for (const field_layout& layout : field_layouts()) {
    const pb::format format{layout.sample, layout.order};
    test_image source{{150, 2}, format};
    source.bytes = make_noise({source.bytes.size(), 1}, pb::formats::r8, 1).bytes;
    std::vector<double> exact;
    for (std::size_t i = 0; i < 300 * layout.bits.size(); ++i) {
      const std::size_t field = i % layout.bits.size();
      const std::byte* pixel = &source.bytes[i / layout.bits.size() * format.pixel_size()];
      exact.push_back(std::max(layout.code_at(pixel, field) / layout.most(field), -1.0));
    }
    for (const pb::simd_level level : simd_levels()) {
      test_image made{source.size, format.with(pb::sample_type::f32)};
      require_ok(pb::convert(source.view(), made.view(), {.simd = level}));
      check_near(made.samples(), exact, 1.2e-7);
    }
  }
}

TEST_CASE("every finite packed float survives a trip through f32, and through the curve",
          "[fields]") {
  // Red and green run through their 1984 finite codes, and blue through its 992.
  test_image small{{1984, 1}, pb::formats::r11g11b10f};
  std::vector<double> exact;
  const auto value_of = [](std::uint32_t bits, int mantissa) {
    return reference::half_to_double(static_cast<std::uint16_t>(bits << (10 - mantissa)));
  };
  for (std::uint32_t i = 0; i < 1984; ++i) {
    const std::uint32_t word = i | (1983 - i) << 11 | i / 2 << 22;
    std::memcpy(small.view().at(i), &word, sizeof word);
    exact.insert(exact.end(), {value_of(i, 6), value_of(1983 - i, 6), value_of(i / 2, 5)});
  }
  for (const pb::simd_level level : simd_levels()) {
    for (const auto curve : {pb::transfer_curve::linear, pb::transfer_curve::srgb}) {
      small.format.transfer = curve;
      test_image floats{small.size, pb::formats::bgra8.with(pb::sample_type::f32)};
      test_image back{small.size, small.format};
      require_ok(pb::convert(small.view(), floats.view(), {.simd = level}));
      require_ok(pb::convert(floats.view(), back.view(), {.simd = level}));
      check_same_bytes(back, small);
    }
    small.format.transfer = pb::transfer_curve::linear;
    test_image floats{small.size, pb::formats::rgb32f};
    require_ok(pb::convert(small.view(), floats.view(), {.simd = level}));
    check_near(floats.samples(), exact, 0);
  }
}

TEST_CASE("a shared exponent grows when the largest mantissa rounds up past its bits", "[fields]") {
  for (const pb::simd_level level : simd_levels()) {
    const test_image source{
        {4, 1}, pb::formats::rgb32f, {511.25, 1, 0, 511.5, 3, 0, 1e9, -1, 64, 0x1p-24, 0x1p-26, 0}};
    test_image packed{source.size, pb::formats::rgb9e5};
    test_image back{source.size, source.format};
    require_ok(pb::convert(source.view(), packed.view(), {.simd = level}));
    require_ok(pb::convert(packed.view(), back.view(), {.simd = level}));
    check_near(back.samples(), {511, 1, 0, 512, 4, 0, 65408, 0, 128, 0x1p-24, 0, 0}, 0);
  }
}

TEST_CASE("dither leaves every sRGB code alone", "[fields]") {
  std::vector<double> codes;
  for (std::size_t i = 0; i < std::size_t{256} * 64 * 64; ++i) {
    const std::size_t patch = i / (std::size_t{64} * 64);
    codes.push_back(static_cast<double>(patch));
  }
  const test_image source{{64, 256 * 64}, pb::formats::r8.with(pb::transfer_curve::srgb), codes};
  for (const pb::simd_level level : simd_levels()) {
    test_image made{source.size, source.format};
    require_ok(pb::convert(
        source.view(), made.view(),
        {.clamp = pb::value_range{}, .dither = pb::dither_mode::blue_noise, .simd = level}));
    check_same_bytes(made, source);
  }
}
