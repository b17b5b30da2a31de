// sRGB bytes filtered as 16-bit light. Error shows most near black, where the curve is steepest.
#include "support/images.hpp"

#include <phaseblit/detail/weights/light_bounds.hpp>

#include <cmath>

namespace {

double light_of_code(double value) {
  const double v = value / 255;
  return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
}

/// Dark noise, with a bright sample here and there whose negative lobes reach black.
test_image make_stars(pb::extent size, pb::format format, dice& random) {
  test_image image{size, format};
  for (std::byte& each : image.bytes) {
    each = static_cast<std::byte>(random.one_in(12) ? random.between(128, 255)
                                                    : random.between(0, 20));
  }
  return image;
}

} // namespace

TEST_CASE("each code's short light is within the error that the proof allows for",
          "[short_light]") {
  using namespace pb::detail;
  CHECK(short_light.error < 1.4e-5);
  for (std::size_t value = 0; value < 256; ++value) {
    parabola own = srgb_parabolas[value / 16];
    own.value ^= short_light.flips[std::min<std::size_t>(value, 15)];
    check_near(own.at(static_cast<int>(value % 16)) / short_white + 0.5,
               light_of_code(static_cast<double>(value)), short_light.error + 1e-9);
  }
}

TEST_CASE("every flat sRGB code comes back as it was", "[short_light]") {
  // Each code has a band of rows, wide enough that the kernel fits inside it.
  constexpr std::size_t band = 24;
  test_image source{{24, 256 * band}, pb::formats::rgb8_srgb};
  for (std::size_t i = 0; i < source.bytes.size(); ++i) {
    source.bytes[i] = static_cast<std::byte>(i / (band * 24 * 3));
  }
  for (const pb::simd_level level : simd_levels()) {
    for (const std::size_t side : {12U, 8U}) {
      const test_image made = resized(source, {side, 256 * side}, pb::lanczos{}, {.simd = level});
      for (std::size_t value = 0; value < 256; ++value) {
        REQUIRE(std::to_integer<std::size_t>(made.bytes[3 * side * (value * side + side / 2)]) ==
                value);
      }
    }
  }
}

TEST_CASE("stars on a dark ground meet the contract at any ratio", "[short_light]") {
  for (unsigned seed = 0; seed < 48; ++seed) {
    dice random{seed};
    const pb::extent to{random.between(3, 70), random.between(3, 14)};
    const double ratio = std::array{2.0, 2.0, 1.1, 2.4, 5.8, 13.0}[seed % 6];
    const auto grown = [&](std::size_t side) {
      return static_cast<std::size_t>(static_cast<double>(side) * ratio);
    };
    const pb::format format = pb::formats::rgb8_srgb.with(random.pick(
        std::array{pb::channel_order::rgb, pb::channel_order::bgr, pb::channel_order::r}));
    const test_image source = make_stars({grown(to.width), grown(to.height)}, format, random);
    const std::string name = random.pick(std::array{"lanczos", "lanczos", "kaiser", "catmull_rom"});
    INFO(describe({source.size, format}) << " by " << name << ", seed " << seed);
    const reference::picture exact = reference::resample(
        reference::decode(source.view()), to, {.resample = reference::kernel_named(name)}, {});
    for (const pb::simd_level level : simd_levels()) {
      INFO(pb::name_of(level));
      check_contract(resized(source, to, *pb::find_kernel(name), {.simd = level}).view(), exact, 1);
    }
  }
}

TEST_CASE("a ring of short light leaves scratch under a megabyte", "[short_light]") {
  for (const pb::format format : {pb::formats::rgb8_srgb, pb::formats::rgba8_srgb}) {
    for (const std::size_t ratio : {2U, 3U, 6U, 10U, 15U, 20U, 25U, 31U, 60U}) {
      for (const char* name : {"tent", "mitchell", "lanczos"}) {
        INFO(name << " by " << ratio);
        const auto plan = pb::make_plan({{310 * ratio, 100 * ratio}, format}, {{310, 100}, format},
                                        *pb::find_kernel(name), {.simd = light_level()});
        CHECK(plan->scratch_size() < 1 << 20);
      }
    }
  }
}

TEST_CASE("weights that would pass the tolerance are refused short light", "[short_light]") {
  using namespace pb::detail;
  const auto weights_of = [](const pb::any_kernel& k) {
    return *apply_edge(*pb::make_polyphase_lut(200, 100, k), 200, 100, pb::edge_mode::clamp, {});
  };
  const axis_weights sharp = weights_of(pb::lanczos{});
  // The decoded light alone is wrong by this much, times the gain of each pass.
  const double least = short_light.error * measure(sharp).gain * measure(sharp).gain;
  CHECK(unit_before_floats(sharp, sharp, least) == 0);
  CHECK(units_in_integers(sharp, sharp, least).down == 0);
  CHECK(unit_before_floats(sharp, sharp, 0.44 / (255 * 12.92)) > 0);
  CHECK(units_in_integers(sharp, sharp, 0.44 / (255 * 12.92)).down > 0);
}
