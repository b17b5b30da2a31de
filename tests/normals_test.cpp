// Normal maps and derivative maps.
#include "support/images.hpp"

#include <cmath>
#include <functional>

namespace {

constexpr pb::mip_options normals{.normal_map = pb::normal_map_options{}};

std::vector<double> merged(pb::format format, const std::vector<double>& two,
                           const pb::mip_options& options = normals) {
  return samples_of(mipmapped({{2, 1}, format, two}, pb::box{}, options).level(1));
}

test_image make_heights(pb::extent size, const std::function<double(double, double)>& height) {
  std::vector<double> samples;
  for (std::size_t y = 0; y < size.height; ++y) {
    for (std::size_t x = 0; x < size.width; ++x) {
      samples.push_back(height(static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5));
    }
  }
  return {size, pb::formats::r32f, samples};
}

std::vector<double> slopes_of(const test_image& heights, pb::extent size,
                              const pb::slope_options& options,
                              const std::optional<pb::filter>& with = {}) {
  test_image made{size, pb::formats::rg32f};
  require_ok(with ? pb::height_to_derivative_map(heights.view(), made.view(), *with, options)
                  : pb::height_to_derivative_map(heights.view(), made.view(), options));
  return made.samples();
}

} // namespace

TEST_CASE("flat normals do not drift", "[normals]") {
  const pb::mip_chain chain =
      mipmapped(make_flat({37, 16}, pb::formats::rgb8, {128, 128, 255}), pb::kaiser{}, normals);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    check_same_bytes(copy_of(chain.level(i)),
                     make_flat(chain.level(i).size(), pb::formats::rgb8, {128, 128, 255}));
  }
}

TEST_CASE("normals are averaged as vectors", "[normals]") {
  check_near(merged(pb::formats::rg8, {230, 128, 128, 128}), {185, 128}, 0);
  // Along +X and +Z, so their mean is at 45 degrees.
  check_near(merged(pb::formats::rgb8_snorm, {127, 0, 0, 0, 0, 127}), {90, 0, 90}, 0);
  check_near(merged(pb::formats::rg16_snorm, {0, -32767, 0, 0}), {0, -23170}, 0);
  check_near(merged(pb::formats::rgb32f, {3, 0, 0, 0, 0, 1}), {std::sqrt(0.5), 0, std::sqrt(0.5)},
             1e-7);
  check_near(merged(pb::formats::rgb32f, {1, 0.5, 0.5, 0.5, 0.5, 1},
                    {.normal_map = {{pb::vector_encoding::biased}}}),
             {0.85355339, 0.5, 0.85355339}, 1e-7);
  // Alpha is data, and weighs nothing.
  check_near(merged(pb::formats::bgra8, {128, 128, 255, 0, 255, 128, 128, 200}),
             {218, 128, 218, 100}, 0);
  check_near(merged(pb::formats::rgb32f, {1, 0, 0, -1, 0, 0}), {0, 0, 1}, 0);
}

TEST_CASE("a normal map can change encoding, its first level too", "[normals]") {
  const pb::mip_chain chain =
      mipmapped(make_flat({2, 2}, pb::formats::rg8_snorm, {-127, 0}), pb::box{},
                {.normal_map = pb::normal_map_options{}, .output = pb::formats::rgb16});
  check_near(samples_of(chain.level(0)),
             make_flat({2, 2}, pb::formats::rgb16, {0, 32768, 32768}).samples(), 1);
  check_near(samples_of(chain.level(1)), {0, 32768, 32768}, 1);
}

TEST_CASE("lower levels are means of the base's normals, not of renormalised ones", "[normals]") {
  const test_image source{
      {4, 1}, pb::formats::rgb32f, {0.8, 0, 0.6, -0.8, 0, 0.6, 0, 1, 0, 0, 1, 0}};
  const double length = std::hypot(0.5, 0.3);
  check_near(samples_of(mipmapped(source, pb::box{}, normals).level(2)),
             {0, 0.5 / length, 0.3 / length}, engine_has_fast_math ? 1e-6 : 1e-7);
}

TEST_CASE("roughness widens with the spread of the normals", "[normals]") {
  const pb::mip_options rough{.normal_map = {{.roughness_in_alpha = true}}};
  const double length = 0.96;
  const double sharpness = length * (3 - length * length) / (1 - length * length);
  check_near(merged(pb::formats::rgba32f, {0.28, 0, 0.96, 0.3, -0.28, 0, 0.96, 0.3}, rough),
             {0, 0, 1, std::pow(0.0081 + 2 / sharpness, 0.25)}, 1e-5);
  const pb::mip_chain flat =
      mipmapped(make_flat({45, 45}, pb::formats::rgba8, {140, 100, 250, 0}), pb::kaiser{}, rough);
  CHECK(samples_of(flat.level(flat.size() - 1))[3] == 0);
}

TEST_CASE("a ramp gives its exact slope, at any size, up to the edges", "[normals]") {
  const test_image ramp =
      make_heights({41, 23}, [](double x, double y) { return 0.02 * x - 0.01 * y; });
  const std::vector<pb::filter> filters{
      pb::composite(pb::catmull_rom{}, pb::tent{}), pb::composite(pb::tent{}, pb::box{}),
      pb::composite(pb::gaussian{}, pb::kaiser{}), pb::mitchell{}};
  for (const pb::filter& with : filters) {
    for (const pb::extent size :
         {ramp.size, pb::extent{10, 7}, pb::extent{600, 31}, pb::extent{1, 1}}) {
      INFO(describe({size, ramp.format}));
      check_near(slopes_of(ramp, size, {.y = pb::y_axis::down}, with),
                 make_flat(size, pb::formats::rg32f, {0.02, -0.01}).samples(), 1e-6);
    }
  }
  check_near(slopes_of(ramp, {3, 3}, {.height_scale = 10, .threads = 2}),
             make_flat({3, 3}, pb::formats::rg32f, {0.2, 0.1}).samples(), 1e-5);
  check_near(slopes_of(make_heights({2, 1}, [](double x, double) { return x; }), {5, 2}, {}),
             make_flat({5, 2}, pb::formats::rg32f, {1, 0}).samples(), 1e-6);
}

TEST_CASE("slopes are the derivative of the composite", "[normals]") {
  // Two tents make the cubic B-spline: its slopes at the integers are 1/2, 0 and -1/2, and its
  // values 1/6, 4/6 and 1/6.
  const test_image spike =
      make_heights({3, 3}, [](double x, double y) { return x == 0.5 && y == 1.5 ? 12 : 0; });
  check_near(slopes_of(spike, spike.size, {.y = pb::y_axis::down, .edge = pb::edge_mode::repeat},
                       pb::composite(pb::tent{}, pb::tent{})),
             {0, 4, -1, 1, 1, 1, 0, 0, -4, 0, 4, 0, 0, -4, -1, -1, 1, -1}, 1e-6);
}

TEST_CASE("heights to normals to slopes", "[normals]") {
  const test_image ramp = make_heights({9, 9}, [](double x, double y) { return 2 * x + 2 * y; });
  test_image bytes{{4, 4}, pb::formats::rgba8};
  require_ok(pb::height_to_normal_map(ramp.view(), bytes.view()));
  // The ground rises to the right and downward, so it faces left and up: (-2, 2, 1) / 3.
  check_near(bytes.samples(),
             make_flat({4, 4}, pb::formats::rgba32f, {42.5, 212.5, 170, 255}).samples(), 0.5);

  test_image two{{70, 4}, pb::formats::rg16_snorm};
  test_image slopes{two.size, pb::formats::rg32f};
  require_ok(pb::height_to_normal_map(ramp.view(), two.view(), {.y = pb::y_axis::down}));
  require_ok(pb::normal_to_derivative_map(two.view(), slopes.view()));
  check_near(slopes.samples(), make_flat(two.size, slopes.format, {2, 2}).samples(), 1e-3);

  check_refused(pb::normal_to_derivative_map(two.view(), bytes.view()), code::shape_mismatch,
                "size");
  check_refused(pb::height_to_normal_map(ramp.view(), bytes.view(), pb::box{}),
                code::invalid_kernel, "slope");
  check_refused(pb::height_to_normal_map(ramp.view(), bytes.view(), pb::minimum()),
                code::invalid_kernel, "separable");
}

TEST_CASE("a level is the renormalised filter of unit vectors, alike at every SIMD level",
          "[normals]") {
  for (const pb::channel_order order : {pb::channel_order::rg, pb::channel_order::bgr,
                                        pb::channel_order::rgba, pb::channel_order::argb}) {
    const test_image source = make_noise({150, 90}, {.order = order}, 1);
    reference::picture vectors = reference::decode(source.view());
    for (reference::texel& n : vectors.texels) {
      n = {2 * n[0] - 1, 2 * n[1] - 1, 2 * n[2] - 1, n[3]};
      if (order == pb::channel_order::rg) {
        n[2] = std::sqrt(std::max(1 - n[0] * n[0] - n[1] * n[1], 0.0));
      }
      const double length = std::hypot(n[0], n[1], n[2]);
      n = {n[0] / length, n[1] / length, n[2] / length, n[3]};
    }
    reference::picture exact =
        reference::resample(vectors, {75, 45}, {reference::kernel_named("tent")});
    for (reference::texel& n : exact.texels) {
      const double twice = 2 * std::hypot(n[0], n[1], n[2]);
      n = {n[0] / twice + 0.5, n[1] / twice + 0.5, n[2] / twice + 0.5, n[3]};
    }
    pb::mip_options options = normals;
    const pb::mip_chain best = mipmapped(source, pb::tent{}, options);
    check_contract(best.level(1), exact, 1);
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      const pb::mip_chain chain = mipmapped(source, pb::tent{}, options);
      check_contract(chain.level(1), exact, 1);
      if (!engine_has_fast_math) {
        check_same_chain(chain, best);
      }
    }
  }
}

TEST_CASE("level 0 is renormalised like the rest, unless it is the source itself", "[normals]") {
  for (const pb::format format : {pb::formats::rgb8, pb::formats::rgba8}) {
    std::vector<double> short_vector{191, 128, 191, 255};
    short_vector.resize(format.channels());
    test_image source = make_flat({2, 2}, format, short_vector);
    const auto plan =
        pb::make_mip_plan(source.view().shape(), {.normal_map = pb::normal_map_options{}});
    const auto chain = plan->run(source.view());
    // 127.5 + 127.5 / sqrt(2).
    check_near(samples_of(chain->level(0))[0], 218, 0);
    check_same_bytes(copy_of(chain->level(0).sub({1, 1, 1, 1})), copy_of(chain->level(1)));

    test_image last{{1, 1}, format};
    require_ok(plan->run(source.view(), std::array{source.view(), last.view()}));
    check_same_bytes(source, make_flat({2, 2}, format, short_vector));
    check_same_bytes(last, copy_of(chain->level(1)));
  }
}
