// Every option crossed with the others, with alpha, sRGB and chains, against the reference.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>

namespace {

/// The options that blits and chains share, drawn at random.
struct crossed_options {
  pb::format from;
  pb::format to;
  std::string kernel;
  pb::blit_options blit;

  explicit crossed_options(dice& random)
      : from(random_format(random)), to(random.one_in(2) ? from : random_format(random)),
        kernel(random.pick(std::array{"lanczos", "kaiser", "mitchell", "catmull_rom", "tent"})) {
    if (random.one_in(2)) {
      from = from.with(pb::channel_order::rgba).with(pb::alpha_mode::straight);
    }
    const auto any_channel = [&] { return static_cast<pb::channel>(random.between(0, 5)); };
    blit = {.edge = {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)},
            .border = {0.2F, 0.9F, 0.4F, 0.8F},
            .anti_ringing = random.one_in(2),
            .clamp = random.one_in(2) ? std::optional{pb::value_range{0.1F, 0.8F}} : std::nullopt,
            .swizzle = random.one_in(2)
                           ? pb::swizzle{any_channel(), any_channel(), any_channel(), any_channel()}
                           : pb::swizzle{},
            .dither = static_cast<pb::dither_mode>(random.between(0, 2)),
            .threads = static_cast<int>(random.between(1, 3)),
            .simd = random.pick(simd_levels())};
  }

  [[nodiscard]] reference::filter plain() const { return {reference::kernel_named(kernel)}; }

  [[nodiscard]] reference::picture limited(const reference::picture& filtered,
                                           const reference::picture& above) const {
    return blit.anti_ringing && kernel != "tent"
               ? reference::limit_ringing(filtered, above, plain(),
                                          {blit.edge, blit.border, blit.source}, to)
               : filtered;
  }

  /// Divides, clamps and swizzles by the definitions, and leaves the rest to the reference.
  [[nodiscard]] reference::rgba finished(const reference::texel& value) const {
    const pb::format floats{pb::sample_type::f32, to.order, pb::transfer_curve::linear, to.alpha};
    const reference::rgba light = reference::encode(value, from, floats);
    const auto pick = [&](pb::channel wanted) {
      const auto c = static_cast<std::size_t>(wanted);
      const bool is_gray = from.order == pb::channel_order::ra && c < 3;
      if (c > 3 || !(is_gray || reference::has_channel(from, c))) {
        return wanted == pb::channel::one || wanted == pb::channel::a ? 1.0 : 0.0;
      }
      return light[c];
    };
    const auto pick_colour = [&](pb::channel wanted) {
      return blit.clamp ? std::clamp<double>(pick(wanted), blit.clamp->low, blit.clamp->high)
                        : pick(wanted);
    };
    const pb::swizzle& s = blit.swizzle;
    return reference::encode({pick_colour(s.r), pick_colour(s.g), pick_colour(s.b), pick(s.a)},
                             independent_rgba8, to);
  }

  [[nodiscard]] double tolerance(double expected) const {
    const double steps = blit.dither == pb::dither_mode::none ? 1 : 1.5;
    const double size = std::max(1.0, std::abs(expected));
    switch (to.sample) {
    case pb::sample_type::u8: return steps / 255;
    case pb::sample_type::u16: return steps / 65535 + 2e-5;
    case pb::sample_type::f16: return 6e-4 * size;
    default: return 3e-5 * size;
    }
  }

  /// `filtered` is before anti-ringing, and tells where alpha is too faint to divide by.
  void check_against(const pb::const_image_view& actual, const reference::picture& exact,
                     const reference::picture& filtered) const {
    const bool may_divide = from.has_alpha() && from.alpha != pb::alpha_mode::independent;
    double worst = 0;
    for (std::size_t i = 0; i < exact.texels.size(); ++i) {
      if (may_divide && std::min(exact.texels[i][3], filtered.texels[i][3]) < 1.0 / 16) {
        continue;
      }
      const std::size_t row = i / actual.width();
      const reference::rgba stored = reference::stored_pixel(
          actual, i % actual.width(), row % actual.height(), row / actual.height());
      const reference::rgba expected = finished(exact.texels[i]);
      for (std::size_t c = 0; c < 4; ++c) {
        const double share = reference::has_channel(to, c)
                                 ? std::abs(stored[c] - expected[c]) / tolerance(expected[c])
                                 : 0;
        worst = share <= worst ? worst : share;
      }
    }
    CHECK(worst <= 1);
  }
};

} // namespace

TEST_CASE("a blit's options cross with each other, and with alpha and sRGB", "[options]") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    dice random{seed};
    crossed_options crossed{random};
    const std::size_t deepest = seed % 8 == 0 ? 5 : 1;
    const auto any_size = [&] {
      return pb::extent{random.between(1, 70 / deepest), random.between(1, 24),
                        random.between(1, deepest)};
    };
    const test_image source = make_noise(any_size(), crossed.from, seed);
    const pb::extent size = any_size();
    if (random.one_in(4)) {
      crossed.blit.source = {0.25, 0.125, static_cast<double>(source.size.width) * 0.7,
                             static_cast<double>(source.size.height) * 0.8};
    }
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to "
                 << describe({size, crossed.to}));
    const reference::picture decoded = reference::decode(source.view());
    const reference::picture filtered =
        reference::resample(decoded, size, crossed.plain(),
                            {crossed.blit.edge, crossed.blit.border, crossed.blit.source});
    crossed.check_against(
        resized(source, {size, crossed.to}, *pb::find_kernel(crossed.kernel), crossed.blit).view(),
        crossed.limited(filtered, decoded), filtered);
  }
}

TEST_CASE("anti-ringing of shrinking RGBA8, whose ranges are found as bytes", "[options]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    crossed_options crossed{random};
    crossed.from = random.one_in(2) ? pb::formats::rgba8 : pb::formats::rgba8_srgb;
    crossed.to = random.one_in(3) ? crossed.to : crossed.from;
    crossed.blit.anti_ringing = true;
    const pb::extent size{random.between(1, seed % 4 == 0 ? 200 : 40), random.between(1, 20)};
    const pb::extent from =
        seed % 2 == 0 ? pb::extent{2 * size.width, 2 * size.height}
                      : pb::extent{size.width * random.between(1, 90) / 2 % 900 + size.width,
                                   size.height + random.between(0, 30)};
    std::vector<double> samples = make_noise(from, crossed.from, seed).samples();
    for (std::size_t i = 0; i < samples.size() / 4; ++i) {
      // A narrow range of colours is what ringing overshoots.
      samples[4 * i] = random.one_in(2) ? 90 : 140;
      samples[4 * i + 3] = random.one_in(4) || i % from.width % 32 < 13 ? 0 : samples[4 * i + 3];
    }
    const test_image source{from, crossed.from, samples};
    INFO("seed " << seed);
    const reference::picture decoded = reference::decode(source.view());
    const reference::picture filtered = reference::resample(
        decoded, size, crossed.plain(), {crossed.blit.edge, crossed.blit.border, std::nullopt});
    const reference::picture exact = crossed.limited(filtered, decoded);
    std::optional<test_image> first;
    for (const pb::simd_level level : simd_levels()) {
      crossed.blit.simd = level;
      const test_image made =
          resized(source, {size, crossed.to}, *pb::find_kernel(crossed.kernel), crossed.blit);
      crossed.check_against(made.view(), exact, filtered);
      // The scalar level finds its ranges among floats. This takes in the hidden colours too.
      if (crossed.to == pb::formats::rgba8 && !engine_has_fast_math) {
        check_same_bytes(made, first ? *first : first.emplace(made));
      }
    }
  }
}

TEST_CASE("the same options cross with chains", "[options]") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    dice random{seed};
    const crossed_options crossed{random};
    const pb::blit_options& each = crossed.blit;
    const pb::mip_options options{.rounding = static_cast<pb::mip_rounding>(seed % 3),
                                  .from_base = random.one_in(4),
                                  .output = crossed.to,
                                  .edge = each.edge,
                                  .border = each.border,
                                  .anti_ringing = each.anti_ringing,
                                  .clamp = each.clamp,
                                  .swizzle = each.swizzle,
                                  .dither = each.dither,
                                  .threads = each.threads,
                                  .simd = each.simd,
                                  .skip_non_finite = random.one_in(2)};
    const test_image source = make_noise(
        {random.between(1, 70), random.between(1, 30), seed % 8 == 0 ? 5 : 1}, crossed.from, seed);
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to "
                 << describe({1, crossed.to}));
    const pb::mip_chain chain = mipmapped(source, *pb::find_kernel(crossed.kernel), options);
    const reference::picture base = reference::decode(source.view());
    reference::picture filtered = base;
    reference::picture limited = base;
    for (std::size_t i = 1; i < chain.size(); ++i) {
      INFO("level " << i);
      filtered = reference::resample(options.from_base ? base : filtered, chain.level(i).size(),
                                     crossed.plain(), {each.edge, each.border});
      limited = crossed.limited(filtered, options.from_base ? base : limited);
      crossed.check_against(chain.level(i), limited, filtered);
    }
  }
}

TEST_CASE("the options cross with lobes and images wider than the engines' tiles", "[options]") {
  const std::vector<std::pair<pb::extent, pb::extent>> sizes{
      {{1400, 9}, {5, 4}},      {{7, 900}, {9, 3}}, {{1300, 40}, {650, 20}}, {{170, 9}, {700, 40}},
      {{3300, 190}, {530, 35}}, {{3, 2}, {1, 1}},   {{9, 8, 30}, {5, 20, 3}}};
  for (unsigned seed = 0; seed < 56; ++seed) {
    dice random{seed};
    crossed_options crossed{random};
    const auto [from, to] = sizes[seed % sizes.size()];
    crossed.from = seed % 4 == 0 ? crossed.from.with(pb::channel_order::r) : crossed.from;
    crossed.blit.anti_ringing = true;
    INFO("seed " << seed << ": " << describe({from, crossed.from}) << " to "
                 << describe({to, crossed.to}));
    const test_image source = make_noise(from, crossed.from, seed, noise::black_and_white);
    const reference::picture decoded = reference::decode(source.view());
    const reference::picture filtered =
        reference::resample(decoded, to, crossed.plain(), {crossed.blit.edge, crossed.blit.border});
    crossed.check_against(
        resized(source, {to, crossed.to}, *pb::find_kernel(crossed.kernel), crossed.blit).view(),
        crossed.limited(filtered, decoded), filtered);
  }
}
