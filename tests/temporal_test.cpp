// Weights for shaders, and accumulating frames.
#include "reference/temporal.hpp"
#include "support/images.hpp"

#include <cmath>
#include <cstring>
#include <functional>

namespace {

test_image painted(pb::extent size, const std::function<double(double, double)>& shade) {
  std::vector<double> values;
  for (std::size_t y = 0; y < size.height; ++y) {
    for (std::size_t x = 0; x < size.width; ++x) {
      values.push_back(shade(static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5));
    }
  }
  return {size, pb::formats::r32f, values};
}

test_image accumulated(const pb::jittered_frame& frame, const std::optional<test_image>& history,
                       pb::extent size, const pb::temporal_options& options = {}) {
  test_image made{size, frame.samples.format()};
  require_ok(pb::accumulate_frame(frame, history ? std::optional{history->view()} : std::nullopt,
                                  made.view(), options));
  return made;
}

} // namespace

TEST_CASE("jitter weights are the kernel's at each sample, normalised", "[temporal]") {
  const auto [name, radial] = GENERATE(table<std::string, bool>(
      {{"blackman_harris", false}, {"lanczos", false}, {"jinc_lanczos", true}}));
  const double upscale = GENERATE(1.0, 1.5);
  const pb::any_kernel k = *pb::find_kernel(name);
  std::array<float, 12> weights{};
  weights.fill(9);
  require_ok(pb::jitter_weights(radial ? pb::radial(k) : pb::filter{k}, {0.3, -0.1}, weights,
                                {.upscale = upscale}));
  const reference::kernel plain = reference::kernel_named(name);
  std::vector<double> expected;
  double sum = 0;
  for (const double y : {-1.1, -0.1, 0.9}) {
    for (const double x : {-0.7, 0.3, 1.3}) {
      sum += expected.emplace_back(radial ? plain(upscale * std::hypot(x, y))
                                          : plain(upscale * x) * plain(upscale * y));
    }
  }
  std::for_each(expected.begin(), expected.end(), [&](double& weight) { weight /= sum; });
  expected.resize(12);
  check_near({weights.begin(), weights.end()}, expected, 1e-6);
  check_refused(pb::jitter_weights(k, {}, weights, {.side = 5}), code::invalid_option, "room");
}

TEST_CASE("jitter weights are safe at every jitter, and come with their raw sum", "[temporal]") {
  const auto [name, radial] = GENERATE(table<std::string, bool>(
      {{"filament_jinc_lanczos", true}, {"lanczos", false}, {"box", false}, {"gaussian", false}}));
  const double upscale = GENERATE(1.0, 2.0, 3.0);
  const pb::any_kernel k = *pb::find_kernel(name);
  const reference::kernel plain = reference::kernel_named(name);
  dice random{3};
  for (int turn = 0; turn < 300; ++turn) {
    const pb::point jitter =
        turn == 0 ? pb::point{0.5, 0.5} : pb::point{random.unit() - 0.5, random.unit() - 0.5};
    std::array<float, 9> weights{};
    float confidence = -1;
    require_ok(pb::jitter_weights(radial ? pb::radial(k) : pb::filter{k}, jitter, weights,
                                  {.upscale = upscale}, &confidence));
    double raw = 0;
    double sum = 0;
    double size = 0;
    for (std::size_t i = 0; i < 9; ++i) {
      const std::size_t row = i / 3;
      const double x = upscale * (static_cast<double>(i % 3) - 1 + jitter.x);
      const double y = upscale * (static_cast<double>(row) - 1 + jitter.y);
      raw +=
          radial ? plain(std::hypot(x, y)) / plain(0) : plain(x) * plain(y) / (plain(0) * plain(0));
      sum += static_cast<double>(weights[i]);
      size += static_cast<double>(std::abs(weights[i]));
    }
    check_near(sum, 1, 1e-5);
    CHECK(size < 2.5001);
    check_near(static_cast<double>(confidence), std::max(raw, 0.0), 1e-5);
  }
}

TEST_CASE("accumulating is stable at a fixed jitter, with any kernel", "[temporal]") {
  const pb::filter with = GENERATE(pb::filter{pb::lanczos{}}, pb::filter{pb::catmull_rom{}},
                                   pb::radial(pb::filament_jinc_lanczos{}));
  const pb::point jitter = GENERATE(pb::point{0.25, 0.25}, pb::point{0.3, -0.1});
  const pb::extent size = GENERATE(pb::extent{12, 12}, pb::extent{18, 15});
  const test_image frame = make_noise({6, 6}, pb::formats::r32f, 1, noise::black_and_white);
  test_image history = make_noise(size, frame.format, 2);
  test_image next = history;
  for (int i = 0; i < 150; ++i) {
    require_ok(pb::accumulate_frame({frame.view(), jitter}, history.view(), next.view(), with,
                                    {.blend = 0.3F, .clamp_history = false}));
    std::swap(history, next);
  }
  // Each frame's own estimate has weights whose magnitudes sum to 2.5 at most.
  check_near(history.samples(), std::vector(size.width * size.height, 0.5), 1.2501);
}

TEST_CASE("a blend of 1 drops the history, and one near it nearly does", "[temporal]") {
  const test_image frame = make_flat({6, 6}, pb::formats::r32f, {0});
  const test_image history = make_flat({12, 12}, frame.format, {1});
  for (const float blend : {1.0F, 0.98F}) {
    check_near(accumulated({frame.view(), {0.25, 0.25}}, history, history.size,
                           {.blend = blend, .clamp_history = false})
                   .samples(),
               std::vector(144, 0.0), 2 * (1 - static_cast<double>(blend)));
  }
}

TEST_CASE("accumulating keeps hidden colour, and leaves no trace of alpha", "[temporal]") {
  const test_image frame = make_flat({6, 4}, pb::formats::rgba32f, {0.25, 0.5, 1, 0});
  check_near(accumulated({frame.view()}, frame, frame.size).samples(), frame.samples(), 1e-6);
  test_image weighed{frame.size, frame.format.with(pb::alpha_mode::premultiplied)};
  require_ok(pb::accumulate_frame({frame.view()}, frame.view(), weighed.view()));
  check_near(weighed.samples(), std::vector(96, 0.0), 0);
}

TEST_CASE("folded taps are the full kernel, in the fewest fetches", "[temporal]") {
  const test_image source = make_noise({16, 16}, pb::formats::r32f, 1);
  const pb::sampler bilinear = *pb::make_sampler(source.view(), pb::tent{});
  const auto fetched = [&](std::span<const pb::bilinear_tap> taps) {
    double sum = 0;
    for (const pb::bilinear_tap& tap : taps) {
      sum += tap.weight * static_cast<double>(bilinear.sample(tap.at).r);
    }
    return sum;
  };
  dice random{1};
  std::array<pb::bilinear_tap, 64> taps;
  for (const auto& [name, fewest] :
       {std::pair{"catmull_rom", 9U}, {"b_spline", 4U}, {"tent", 1U}, {"lanczos", 25U}}) {
    const pb::any_kernel k = *pb::find_kernel(name);
    for (int i = 0; i < 30; ++i) {
      const pb::point at{4 + 8 * random.unit(), 4 + 8 * random.unit()};
      const double exact = pb::make_sampler(source.view(), k)->sample(at).r;
      CHECK(*pb::fold_taps(k, at, taps) == fewest);
      check_near(fetched(std::span{taps}.first(fewest)), exact, 1e-5);
      if (fewest == 9) { // The four lightest weigh at most 4 / 256 in all.
        CHECK(*pb::fold_taps(k, at, std::span{taps}.first(5)) == 5);
        check_near(fetched(std::span{taps}.first(5)), exact, 0.02);
      }
    }
  }
  CHECK(*pb::fold_taps(pb::lanczos{}, {3.5, 7.5}, taps) == 1);
  check_refused(pb::fold_taps(pb::tent{}, {NAN, 0}, taps).status(), code::invalid_option,
                "position");
}

TEST_CASE("on a still scene, frames converge to the supersampled image, upscaled or not",
          "[temporal]") {
  const std::size_t upscale = GENERATE(1U, 2U);
  const auto scene = [](double x, double y) {
    return std::sin(2.9 * x + 0.04 * y * y) > 0.3 ? 1.0 : 0.0;
  };
  const pb::extent size{20, 12};
  const test_image ideal =
      resized(painted({640, 384}, [&](double x, double y) { return scene(x / 32, y / 32); }), size,
              pb::blackman_harris{}, {.edge = pb::edge_mode::renormalise});
  std::vector<pb::point> offsets(1000);
  require_ok(pb::make_pattern(pb::sample_pattern::halton, offsets));
  std::optional<test_image> history;
  float count = 0;
  for (const pb::point offset : offsets) {
    const pb::point jitter{offset.x - 0.5, offset.y - 0.5};
    const auto zoom = static_cast<double>(upscale);
    const test_image frame = painted({20 / upscale, 12 / upscale}, [&](double x, double y) {
      return scene((x + jitter.x) * zoom, (y + jitter.y) * zoom);
    });
    history = accumulated({frame.view(), jitter}, history, size,
                          {.blend = 1 / ++count, .clamp_history = false});
  }
  check_near(history->samples(), ideal.samples(), 0.02);
}

TEST_CASE("history follows the motion, and is dropped where it cannot be trusted", "[temporal]") {
  const auto bowl = [](double x, double y) { return (x * x + 2 * y * y) / 1000; };
  const pb::extent size{70, 20};
  const test_image history = painted(size, bowl);
  const test_image now = make_flat(size, pb::formats::r32f, {7});
  const test_image motion = make_flat({3, 2}, pb::formats::rg16f, {0.5, -0.25});
  const pb::jittered_frame frame{now.view(), {}, motion.view(), {2.5, 2}};

  // Catmull-Rom is exact for a quadratic.
  const test_image moved =
      accumulated(frame, history, size, {.blend = 0, .clamp_history = false, .threads = 2});
  check_near(samples_of(moved.view().sub({3, 1, 66, 16})),
             samples_of(painted(size, [&](double x, double y) { return bowl(x - 1.25, y + 0.5); })
                            .view()
                            .sub({3, 1, 66, 16})),
             1e-5);
  check_near(samples_of(moved.view().sub({0, 0, 1, 20})), std::vector(20, 7.0), 1e-5);
  // What has gone leaves no ghost.
  check_near(accumulated(frame, history, size).samples(), now.samples(), 1e-5);

  test_image spoiled = now;
  *reinterpret_cast<float*>(spoiled.view().at(9, 9)) = NAN;
  check_near(accumulated({spoiled.view()}, spoiled, size, {.clamp_history = false}).samples(),
             now.samples(), 1e-5);
}

TEST_CASE("a flat colour stays, and a step that cannot be made is refused", "[temporal]") {
  const std::vector<double> colour{200, 100, 50, 90};
  const test_image frame = make_flat({6, 4}, pb::formats::rgba8_srgb, colour);
  const test_image first = accumulated({frame.view(), {0.4, -0.4}}, std::nullopt, {15, 9});
  check_same_bytes(accumulated({frame.view(), {-0.2, 0.1}}, first, {15, 9}),
                   make_flat({15, 9}, frame.format, colour));

  test_image out = first;
  check_refused(pb::accumulate_frame({frame.view()}, out.view(), out.view()), code::overlap,
                "history");
  check_refused(pb::accumulate_frame({frame.view()}, frame.view(), out.view()),
                code::shape_mismatch, "history");
  check_refused(pb::accumulate_frame({frame.view(), {2, 0}}, {}, out.view()), code::invalid_option,
                "jitter");
  check_refused(pb::accumulate_frame({frame.view(), {}, pb::const_image_view{}}, {}, out.view()),
                code::null_data, "motion");
  check_refused(pb::accumulate_frame({frame.view()}, {}, out.view(), {.blend = 2}),
                code::invalid_option, "blend");
  check_same_bytes(out, first);
}

TEST_CASE("a step is its definition, with any format, motion, kernel and missing samples",
          "[temporal]") {
  for (unsigned seed = 0; seed < 48; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const bool has_holes = seed % 4 == 0 && !engine_has_fast_math;
    const pb::format format =
        has_holes ? random_format(random).with(pb::sample_type::f32) : random_format(random);
    const pb::extent size{random.between(1, 150), random.between(1, 40)};
    test_image frame =
        make_noise(seed % 3 == 0 ? size
                                 : pb::extent{random.between(size.width / 3 + 1, size.width),
                                              random.between(size.height / 3 + 1, size.height)},
                   format, seed);
    for (std::size_t i = 0; has_holes && i < 12; ++i) {
      const float missing = i % 2 == 0 ? NAN : INFINITY;
      std::memcpy(&frame.bytes[4 * random.between(0, frame.bytes.size() / 4 - 1)], &missing, 4);
    }
    const test_image history = make_noise(size, format.with(random.pick(plain_samples)), seed + 1);
    // The wildest motion looks all over the history, so that no window holds a tile's.
    const test_image motion = make_noise({random.between(1, 160), 9}, pb::formats::rg16f, seed);
    const pb::point scale = random.pick(std::array<pb::point, 3>{{{0, 0}, {3, -2}, {-120, 30}}});
    const auto earlier = [&](double x, double y) {
      const reference::rgba moved = reference::stored_pixel(
          motion.view(),
          static_cast<std::size_t>(x * static_cast<double>(motion.size.width) /
                                   static_cast<double>(size.width)),
          static_cast<std::size_t>(y * 9 / static_cast<double>(size.height)));
      return reference::place{x - moved[0] * scale.x, y - moved[1] * scale.y};
    };
    const bool radial = random.one_in(3);
    const std::string name = random.pick(radial ? std::array{"jinc_lanczos", "robidoux", "tent"}
                                                : std::array{"lanczos", "blackman_harris", "tent"});
    const pb::point jitter{2 * random.unit() - 1, 2 * random.unit() - 1};
    pb::temporal_options options{.blend = random.pick(std::array{0.1F, 0.4F, 0.8F}),
                                 .clamp_history = random.one_in(2)};
    const reference::picture exact =
        reference::accumulate({reference::decode(frame.view()),
                               {jitter.x, jitter.y},
                               reference::decode(history.view()),
                               earlier,
                               {.resample = reference::kernel_named(name), .radial = radial},
                               options.blend,
                               options.clamp_history});

    const pb::any_kernel k = *pb::find_kernel(name);
    const auto step = [&] {
      test_image made{size, format.with(pb::sample_type::f32).with(pb::transfer_curve::linear)};
      require_ok(pb::accumulate_frame({frame.view(), jitter, motion.view(), scale}, history.view(),
                                      made.view(), radial ? pb::radial(k) : pb::filter{k},
                                      options));
      return made;
    };
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      options.threads = 1;
      const test_image made = step();
      check_contract(made.view(), exact, 1, true);
      options.threads = 3;
      check_same_bytes(step(), made);
    }
  }
}
