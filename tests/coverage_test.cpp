// Alpha coverage.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>

namespace {

/// Soft blobs and thin lines, which fade when averaged.
test_image make_foliage(pb::extent size, pb::format format) {
  std::vector<double> samples;
  dice random{1};
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const std::size_t row = i / size.width;
    const auto x = static_cast<double>(i % size.width);
    const auto y = static_cast<double>(row);
    const double alpha =
        1.6 * std::sin(x * 0.9 + std::sin(y * 0.13) * 3) * std::sin(y * 0.21 + x * 0.017) - 0.2 +
        0.2 * random.unit();
    samples.insert(samples.end(), {0.2, 0.6, 0.1, std::clamp(alpha, 0.0, 1.0)});
  }
  test_image made{size, format};
  require_ok(pb::convert(test_image{size, pb::formats::rgba32f, samples}.view(), made.view()));
  return made;
}

std::vector<double> alphas_of(const pb::const_image_view& view) {
  test_image plain{view.size(), pb::formats::r32f};
  const pb::const_image_view stored{view.data(), view.size(),
                                    view.format().with(pb::alpha_mode::independent), view.steps()};
  require_ok(pb::convert(stored, plain.view(), {.swizzle = {pb::channel::a}}));
  return plain.samples();
}

double share_of(const pb::const_image_view& view, float reference) {
  const std::vector<double> alphas = alphas_of(view);
  return static_cast<double>(
             std::count_if(alphas.begin(), alphas.end(), [&](double a) { return a > reference; })) /
         static_cast<double>(alphas.size());
}

void check_share(const pb::const_image_view& level, double share, float reference) {
  check_near(
      share_of(level, reference), share,
      std::max(0.005, 1 / static_cast<double>(level.width() * level.height() * level.depth())));
}

std::vector<double> level_one_alphas(const std::vector<double>& alphas) {
  std::vector<double> samples;
  for (const double alpha : alphas) {
    samples.insert(samples.end(), {90, alpha});
  }
  const std::vector<double> out =
      samples_of(mipmapped({{alphas.size(), 1}, pb::formats::ra8, samples}, pb::box{},
                           {.alpha_coverage = 0.5F})
                     .level(1));
  std::vector<double> kept;
  for (std::size_t i = 0; i < out.size(); i += 2) {
    CHECK(out[i] == 90);
    kept.push_back(out[i + 1]);
  }
  return kept;
}

} // namespace

TEST_CASE("cut-outs do not fade", "[coverage]") {
  // The least scale that lifts the first texel over the reference is 127.5 / 100.
  check_near(level_one_alphas({200, 0, 160, 0, 80, 0, 40, 0}), {128, 102, 51, 25.5}, 0.5);
}

TEST_CASE("opaque, clear and tied alphas are not disturbed", "[coverage]") {
  check_near(level_one_alphas({255, 255, 255, 255}), {255, 255}, 0);
  check_near(level_one_alphas({0, 0, 0, 0}), {0, 0}, 0);
  check_near(level_one_alphas({100, 100, 100, 100}), {100, 100}, 0);
  // Ties all pass or all fail, and either is as far from a half.
  check_near(level_one_alphas({200, 0, 200, 0, 200, 0, 200, 0}), {100, 100, 100, 100}, 0);
  // Five of eight pass. Three tied texels of four are nearer to that than none.
  check_near(level_one_alphas({130, 130, 130, 130, 250, 10, 0, 0}), {130, 130, 130, 0}, 0);
}

TEST_CASE("every level keeps the share, in every format", "[coverage]") {
  const pb::format format = GENERATE(
      as<pb::format>{}, pb::formats::rgba8_srgb, pb::formats::rgba8.with(pb::channel_order::argb),
      pb::formats::ra8, pb::formats::rgba8.with(pb::alpha_mode::premultiplied), independent_rgba8,
      pb::formats::rgba16, pb::formats::rgba16f, pb::formats::rgba32f, pb::formats::rgba4444,
      pb::formats::rgb5a1, pb::formats::rgba8_snorm);
  const test_image source = make_foliage({150, 111}, format);
  for (const pb::simd_level level : simd_levels()) {
    for (const float reference : {0.1F, 0.5F, 0.83F}) {
      INFO(describe(source.view().shape())
           << " above " << reference << " at " << pb::name_of(level));
      const pb::mip_chain chain = mipmapped(
          source, pb::kaiser{},
          {.alpha_coverage = reference, .dither = pb::dither_mode::ordered, .simd = level});
      for (std::size_t i = 1; i < chain.size(); ++i) {
        check_share(chain.level(i), share_of(source.view(), reference), reference);
      }
    }
  }
  CHECK(share_of(mipmapped(source, pb::kaiser{}).level(3), 0.5F) <
        share_of(source.view(), 0.5F) / 2);
}

TEST_CASE("large levels keep the share, on any number of threads", "[coverage]") {
  const test_image source = make_foliage({1100, 900}, pb::formats::rgba8_srgb);
  const pb::mip_chain chain = mipmapped(source, pb::mitchell{}, {.alpha_coverage = 0.6F});
  const pb::mip_chain threaded =
      mipmapped(source, pb::mitchell{}, {.alpha_coverage = 0.6F, .threads = 3});
  const double share = share_of(source.view(), 0.6F);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    check_share(chain.level(i), share, 0.6F);
    check_same_bytes(copy_of(chain.level(i)), copy_of(threaded.level(i)));
  }
}

TEST_CASE("a level is the plain one with its alpha scaled once", "[coverage]") {
  // If a scale were fed down, clamping at 1 would make lower levels no multiple of the plain ones.
  const test_image source =
      make_foliage({96, 96}, pb::formats::rgba32f.with(pb::alpha_mode::premultiplied));
  const std::vector<double> plain = samples_of(mipmapped(source, pb::tent{}).level(3));
  const std::vector<double> kept =
      samples_of(mipmapped(source, pb::tent{}, {.alpha_coverage = 0.9F}).level(3));
  std::size_t faintest = 3;
  for (std::size_t i = 3; i < plain.size(); i += 4) {
    faintest = plain[i] < plain[faintest] ? i : faintest;
  }
  const double scale = kept[faintest] / plain[faintest];
  CHECK(scale > 1.5);
  std::vector<double> expected;
  for (std::size_t i = 3; i < plain.size(); i += 4) {
    const double alpha = std::min(plain[i] * scale, 1.0);
    expected.insert(expected.end(), {0.2 * alpha, 0.6 * alpha, 0.1 * alpha, alpha});
  }
  check_near(kept, expected, 1e-5);
}

TEST_CASE("a blit keeps coverage, at any size and depth", "[coverage]") {
  for (const auto& [from, to] : std::vector<std::pair<pb::extent, pb::extent>>{
           {{200, 150}, {37, 41}}, {{40, 30}, {111, 90}}, {{30, 30, 12}, {11, 9, 5}}}) {
    const test_image source = make_foliage(from, pb::formats::rgba8_srgb);
    test_image made{to, pb::formats::bgra8_srgb};
    require_ok(pb::blit_keeping_coverage(source.view(), made.view(), pb::mitchell{}, 0.7F));
    check_share(made.view(), share_of(source.view(), 0.7F), 0.7F);
  }
  const test_image source = make_foliage({200, 150}, pb::formats::rgba8);
  test_image made{{20, 20}, source.format};
  require_ok(pb::blit_keeping_coverage(source.view(), made.view(), pb::tent{}, 0.5F,
                                       {.source = pb::window{10, 3, 60, 9}}));
  check_share(made.view(), share_of(source.view().sub({10, 3, 60, 9}), 0.5F), 0.5F);
}
