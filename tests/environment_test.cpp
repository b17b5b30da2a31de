// Environment maps, against closed forms and brute-force integration.
#include "support/images.hpp"

#include <cmath>
#include <cstring>
#include <functional>
#include <numbers>

namespace {

using vector3 = std::array<double, 3>;
using sky_layout = pb::environment_layout;
constexpr std::array all_layouts{sky_layout::equirectangular, sky_layout::cube,
                                 sky_layout::octahedral};

double dot(const vector3& a, const vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

pb::extent sky_size(sky_layout layout, std::size_t height) {
  return {layout == sky_layout::equirectangular ? 2 * height : height, height,
          layout == sky_layout::cube ? 6 : 1};
}

/// `u` and `v` run from -1 to 1. The faces are those of the Vulkan specification.
vector3 direction_at(sky_layout layout, std::size_t face, double u, double v) {
  const double half_turn = std::numbers::pi;
  vector3 to{std::cos(v * half_turn / 2) * std::cos(u * half_turn), -std::sin(v * half_turn / 2),
             std::cos(v * half_turn / 2) * std::sin(u * half_turn)};
  if (layout == sky_layout::cube) {
    to = std::array<vector3, 6>{
        {{1, -v, -u}, {-1, -v, u}, {u, 1, v}, {u, -1, -v}, {u, -v, 1}, {-u, -v, -1}}}[face];
  } else if (layout == sky_layout::octahedral) {
    const double y = 1 - std::abs(u) - std::abs(v);
    to = {u + std::min(y, 0.0) * (u > 0 ? 1 : -1), y, v + std::min(y, 0.0) * (v > 0 ? 1 : -1)};
  }
  const double length = std::sqrt(dot(to, to));
  return {to[0] / length, to[1] / length, to[2] / length};
}

struct sky_texel {
  vector3 middle;
  double solid_angle;
};

/// Solid angles are those of spherical triangles, or of a band of latitude.
std::vector<sky_texel> texels_of(sky_layout layout, pb::extent size) {
  const auto triangle = [](const vector3& a, const vector3& b, const vector3& c) {
    const vector3 cross{b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2],
                        b[0] * c[1] - b[1] * c[0]};
    return 2 * std::atan2(std::abs(dot(a, cross)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  };
  std::vector<sky_texel> all;
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const std::size_t row = i / size.width;
    const auto at = [&](double x, double y) {
      return direction_at(
          layout, row / size.height,
          2 * (static_cast<double>(i % size.width) + x) / static_cast<double>(size.width) - 1,
          2 * (static_cast<double>(row % size.height) + y) / static_cast<double>(size.height) - 1);
    };
    const vector3 middle = at(0.5, 0.5);
    const auto square = [&](double x, double y, double side) {
      const std::array corners{at(x, y), at(x + side, y), at(x + side, y + side), at(x, y + side)};
      const vector3 centre = at(x + side / 2, y + side / 2);
      double sum = 0;
      for (std::size_t c = 0; c < 4; ++c) {
        sum += triangle(centre, corners[c], corners[(c + 1) % 4]);
      }
      return sum;
    };
    double angle = 0;
    if (layout == sky_layout::equirectangular) {
      angle = (at(0, 0)[1] - at(0, 1)[1]) * 2 * std::numbers::pi / static_cast<double>(size.width);
    } else if (layout == sky_layout::octahedral && size.width % 2 != 0) {
      // The creases run between the quarters of such texels.
      angle = square(0, 0, 0.5) + square(0.5, 0, 0.5) + square(0, 0.5, 0.5) + square(0.5, 0.5, 0.5);
    } else {
      angle = square(0, 0, 1);
    }
    all.push_back({middle, angle});
  }
  return all;
}

test_image sky_of(sky_layout layout, std::size_t height,
                  const std::function<double(const vector3&)>& light) {
  std::vector<double> values;
  for (const sky_texel& each : texels_of(layout, sky_size(layout, height))) {
    values.push_back(light(each.middle));
  }
  return {sky_size(layout, height), pb::formats::r32f, values};
}

/// A sun of 30,000 in one texel, in a sky of 0.1.
test_image sunny_sky(sky_layout layout, std::size_t height, std::size_t texel) {
  test_image sky = make_flat(sky_size(layout, height), pb::formats::r32f, {0.1});
  const float sun = 30000;
  std::memcpy(&sky.bytes[4 * texel], &sun, sizeof sun);
  return sky;
}

double total_light(sky_layout layout, const pb::const_image_view& view) {
  const std::vector<double> values = samples_of(view);
  const std::vector<sky_texel> texels = texels_of(layout, view.size());
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    sum += values[i] * texels[i].solid_angle;
  }
  return sum;
}

test_image relaid(const test_image& source, sky_layout from, sky_layout to, std::size_t height) {
  test_image made{sky_size(to, height), source.format};
  require_ok(pb::resample_environment({source.view(), from}, made.view(), to));
  return made;
}

} // namespace

TEST_CASE("a smooth sky is the same in every layout, across seams and at poles", "[environment]") {
  const auto light = [](const vector3& to) { return 2 + 0.5 * to[0] + to[1] - 0.3 * to[2]; };
  for (const sky_layout from : all_layouts) {
    for (const sky_layout to : all_layouts) {
      INFO(static_cast<int>(from) << " to " << static_cast<int>(to));
      check_near(relaid(sky_of(from, 47, light), from, to, 50).samples(),
                 sky_of(to, 50, light).samples(), 0.035);
    }
  }
}

TEST_CASE("resampling keeps a sun's light wherever it is", "[environment]") {
  dice random{1};
  for (const sky_layout from : all_layouts) {
    for (const sky_layout to : all_layouts) {
      const pb::extent size = sky_size(from, 32);
      // A pole or a corner, the row below, and anywhere.
      for (const std::size_t texel :
           {std::size_t{0}, size.width,
            random.between(0, size.width * size.height * size.depth - 1)}) {
        const std::size_t height = random.pick(std::array{2U, 8U, 23U, 40U});
        INFO(static_cast<int>(from)
             << " to " << static_cast<int>(to) << ", texel " << texel << ", height " << height);
        const test_image sky = sunny_sky(from, 32, texel);
        check_near(total_light(to, relaid(sky, from, to, height).view()) /
                       total_light(from, sky.view()),
                   1, 0.02);
      }
    }
  }
}

TEST_CASE("fine stripes round a pole do not alias", "[environment]") {
  const test_image sky = sky_of(sky_layout::equirectangular, 128, [](const vector3& to) {
    return 1 + std::sin(100 * std::atan2(to[2], to[0]));
  });
  const std::vector<double> top =
      samples_of(relaid(sky, sky_layout::equirectangular, sky_layout::cube, 32)
                     .view()
                     .slice(2)
                     .sub({12, 12, 8, 8}));
  check_near(top, std::vector<double>(64, 1), 0.01);
}

TEST_CASE("every level of a prefiltered cube keeps the light of a sun", "[environment]") {
  const auto [texel, size, levels] =
      GENERATE(std::array<std::size_t, 3>{0, 32, 4}, std::array<std::size_t, 3>{2000, 64, 7},
               std::array<std::size_t, 3>{96 * 24 + 48, 16, 5});
  const test_image sky = sunny_sky(sky_layout::equirectangular, 48, texel);
  const auto faces =
      pb::prefilter_environment({sky.view()}, {size, levels, sky.format}, {.threads = 2});
  require_ok(faces.status());
  REQUIRE(faces->view().size() == levels);
  const double total = total_light(sky_layout::equirectangular, sky.view());
  for (std::size_t level = 0; level < levels; ++level) {
    INFO("level " << level);
    check_near(total_light(sky_layout::cube, faces->view().level(level)) / total, 1, 0.02);
  }
}

TEST_CASE("each level is within 2% of brute-force integration, at every SIMD level",
          "[environment]") {
  const test_image sky = sunny_sky(sky_layout::equirectangular, 96, 192 * 30 + 70);
  const std::vector<sky_texel> sources = texels_of(sky_layout::equirectangular, sky.size);
  const sky_texel& sun = sources[192 * 30 + 70];
  for (const pb::simd_level simd : simd_levels()) {
    const auto faces = pb::prefilter_environment({sky.view()}, {48, 4, sky.format}, {.simd = simd});
    for (std::size_t level = 1; level < 4; ++level) {
      const double alpha = std::pow(static_cast<double>(level) / 3, 2);
      const auto weight = [&](double cosine) {
        return std::max(cosine, 0.0) / std::pow((1 + cosine) / 2 * (alpha * alpha - 1) + 1, 2);
      };
      double lobe = 0;
      for (int i = 0; i < 4000; ++i) {
        lobe += weight((i + 0.5) / 4000) * 2 * std::numbers::pi / 4000;
      }
      const std::vector<double> made = samples_of(faces->view().level(level));
      const std::vector<sky_texel> normals =
          texels_of(sky_layout::cube, faces->view().level(level).size());
      double error = 0;
      double size = 0;
      for (std::size_t i = 0; i < made.size(); ++i) {
        const double exact =
            0.1 + 29999.9 * sun.solid_angle * weight(dot(normals[i].middle, sun.middle)) / lobe;
        error += (made[i] - exact) * (made[i] - exact);
        size += exact * exact;
      }
      CHECK(std::sqrt(error / size) < 0.02);
    }
  }
}

TEST_CASE("radiance 2 + y gives 2 + 2y/3 at roughness 1, as a cube and as harmonics",
          "[environment]") {
  const std::vector<double> expected =
      sky_of(sky_layout::cube, 8, [](const vector3& to) { return 2 + 2 * to[1] / 3; }).samples();
  for (const sky_layout from : all_layouts) {
    const test_image sky = sky_of(from, 40, [](const vector3& to) { return 2 + to[1]; });
    check_near(
        samples_of(
            pb::prefilter_environment({sky.view(), from}, {16, 0, sky.format})->view().level(1)),
        expected, 0.005);
    test_image diffuse{{8, 8, 6}, sky.format};
    require_ok(pb::make_irradiance({sky.view(), from}, diffuse.view()));
    check_near(diffuse.samples(), expected, 0.005);
  }
  // Degree 1 is scaled by 2/3, and degree 2 by 1/4.
  const auto light = [](const vector3& to, double first, double second) {
    const auto [x, y, z] = to;
    return 2 + first * (y + x / 2 - z / 3) +
           second * (x * y + y * z / 2 - x * z / 3 + (3 * z * z - 1) / 5 + (x * x - y * y) / 7);
  };
  const test_image sky =
      sky_of(sky_layout::cube, 40, [&](const vector3& to) { return light(to, 1, 1); });
  const auto harmonics = pb::make_harmonics({sky.view(), sky_layout::cube});
  check_near(static_cast<double>(harmonics->coefficients[1][0]),
             2.0 / 3 * std::sqrt(4 * std::numbers::pi / 3), 2e-3);
  for (const sky_texel& each : texels_of(sky_layout::cube, {2, 2, 6})) {
    check_near(static_cast<double>(harmonics->at(each.middle[0], each.middle[1], each.middle[2]).r),
               light(each.middle, 2.0 / 3, 0.25), 2e-3);
  }
}

TEST_CASE("an environment takes curves and alpha, and does not depend on threads",
          "[environment]") {
  for (const pb::format& format :
       {pb::formats::rgba8_srgb, pb::formats::rgba16.with(pb::transfer_curve::pq)}) {
    const std::vector<double> pixel{200, 30, 90, 7};
    const test_image flat = make_flat({24, 12}, format, pixel);
    const auto faces = pb::prefilter_environment({flat.view()}, {6, 3, format});
    for (std::size_t level = 0; level < 3; ++level) {
      check_same_bytes(copy_of(faces->view().level(level)),
                       make_flat(faces->view().level(level).size(), format, pixel));
    }
  }
  // The lower half is transparent, so it gives no colour.
  std::vector<double> halves;
  for (std::size_t i = 0; i < 128; ++i) {
    halves.insert(halves.end(), {i < 64 ? 200.0 : 0.0, i < 64 ? 255.0 : 0.0});
  }
  const test_image sky{{16, 8}, pb::formats::ra8_srgb, halves};
  test_image diffuse{{7, 7, 6}, sky.format};
  require_ok(pb::make_irradiance({sky.view()}, diffuse.view()));
  check_near(samples_of(diffuse.view().slice(0).sub({3, 3, 1, 1})), {200, 127.5}, 1);

  const test_image noisy = make_noise({32, 16}, pb::formats::rgb16f, 1);
  const auto alone = pb::prefilter_environment({noisy.view()}, {24, 2, pb::formats::rgb32f});
  const auto shared =
      pb::prefilter_environment({noisy.view()}, {24, 2, pb::formats::rgb32f}, {.threads = 3});
  check_same_bytes(copy_of(alone->view().level(1)), copy_of(shared->view().level(1)));
}

TEST_CASE("a cross unfolds into faces that meet at their edges", "[environment]") {
  const test_image faces =
      sky_of(sky_layout::cube, 4, [](const vector3& to) { return to[0] + 3 * to[1] + 9 * to[2]; });
  for (const bool is_wide : {true, false}) {
    test_image cross{is_wide ? pb::extent{16, 12} : pb::extent{12, 16}, faces.format};
    const std::array<std::array<std::size_t, 2>, 6> corners{
        {{8, 4}, {0, 4}, {4, 0}, {4, 8}, {4, 4}, {12, 4}}};
    for (std::size_t i = 0; i < 96; ++i) {
      const std::size_t x = i % 4;
      const std::size_t y = i / 4 % 4;
      const bool hangs = !is_wide && i >= 80;
      std::memcpy(hangs ? cross.view().at(7 - x, 15 - y)
                        : cross.view().at(corners[i / 16][0] + x, corners[i / 16][1] + y),
                  faces.view().at(x, y, i / 16), 4);
    }
    check_same_bytes(copy_of(pb::cube_from_cross(cross.view())->view()), faces);
  }
}

TEST_CASE("an environment of the wrong shape is refused", "[environment]") {
  const test_image square{{8, 8}, pb::formats::rgb8};
  const test_image wide{{16, 8}, pb::formats::rgb8};
  test_image out{{4, 4}, pb::formats::rgb8};
  check_refused(pb::prefilter_environment({square.view()}).status(), code::invalid_extent, "2:1");
  check_refused(pb::make_harmonics({square.view(), sky_layout::cube}).status(),
                code::invalid_extent, "six");
  check_refused(pb::make_harmonics({wide.view(), sky_layout::octahedral}).status(),
                code::invalid_extent, "square");
  check_refused(pb::make_irradiance({wide.view()}, out.view()), code::invalid_extent,
                "destination cube");
  check_refused(pb::resample_environment({wide.view()}, out.view(), sky_layout::equirectangular),
                code::invalid_extent, "destination is not 2:1");
  check_refused(pb::prefilter_environment({wide.view()}, {8, 5}).status(), code::invalid_option,
                "levels");
  check_refused(pb::prefilter_environment({wide.view()}, {8, 1, pb::formats::bc6h}).status(),
                code::invalid_format, "compress");
  check_refused(pb::cube_from_cross(wide.view()).status(), code::invalid_extent, "cross");
}

TEST_CASE("a sun on a crease of the octahedral map keeps its light", "[environment]") {
  for (const std::size_t side : {32U, 33U}) {
    // The middle, the middle of an edge, a corner, and a place on each kind of crease.
    for (const std::size_t texel :
         {side * 16 + 16, side * 16, std::size_t{0}, side * 16 + 8, side * 8 + 8}) {
      INFO("texel " << texel << " of side " << side);
      const test_image sky = sunny_sky(sky_layout::octahedral, side, texel);
      const double total = total_light(sky_layout::octahedral, sky.view());
      check_near(total_light(sky_layout::cube,
                             relaid(sky, sky_layout::octahedral, sky_layout::cube, 64).view()) /
                     total,
                 1, 0.01);
      const auto harmonics = pb::make_harmonics({sky.view(), sky_layout::octahedral});
      check_near(harmonics->coefficients[0][0] * std::sqrt(4 * std::numbers::pi) / total, 1, 0.01);
    }
  }
}

TEST_CASE("a sun of one coarse texel is as sharp as its own area makes it", "[environment]") {
  const auto [layout, texel] = GENERATE(std::pair{sky_layout::equirectangular, 5U},
                                        std::pair{sky_layout::equirectangular, 64U * 16 + 6},
                                        std::pair{sky_layout::cube, 32U * 9 + 15},
                                        std::pair{sky_layout::octahedral, 32U * 16 + 16});
  test_image sky{sky_size(layout, 32), pb::formats::r32f};
  *reinterpret_cast<float*>(&sky.bytes[4 * std::size_t{texel}]) = 1;
  constexpr std::size_t cuts = 8;
  const std::vector<sky_texel> fine =
      texels_of(layout, {cuts * sky.size.width, cuts * sky.size.height});
  const auto weight = [](double cosine) {
    return std::max(cosine, 0.0) / std::pow((1 + cosine) / 2 * (0.0016 - 1) + 1, 2);
  };
  double lobe = 0;
  for (int i = 0; i < 100000; ++i) {
    lobe += weight((i + 0.5) / 100000) * 2 * std::numbers::pi / 100000;
  }
  // Level 1 of 6 has a roughness of 0.2.
  const auto faces = pb::prefilter_environment({sky.view(), layout}, {64, 6, sky.format});
  const std::vector<double> made = samples_of(faces->level(1));
  const std::vector<sky_texel> normals = texels_of(sky_layout::cube, faces->level(1).size());
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < made.size(); ++i) {
    double exact = 0;
    for (std::size_t part = 0; part < cuts * cuts; ++part) {
      const std::size_t row = texel / sky.size.width * cuts + part / cuts;
      const sky_texel& each =
          fine[(row * sky.size.width + texel % sky.size.width) * cuts + part % cuts];
      exact += each.solid_angle * weight(dot(normals[i].middle, each.middle)) / lobe;
    }
    error += (made[i] - exact) * (made[i] - exact);
    size += exact * exact;
  }
  CHECK(std::sqrt(error / size) < 0.02);
}

TEST_CASE("an environment is filtered round NaN and infinity", "[environment]") {
  for (const sky_layout layout : all_layouts) {
    std::vector<double> values =
        make_flat(sky_size(layout, 32), pb::formats::rgb16f, {2, 2, 2}).samples();
    values[1000] = std::nan("");
    std::fill_n(values.begin() + 1500, 700, HUGE_VAL);
    const test_image sky{sky_size(layout, 32), pb::formats::rgb16f, values};
    if (engine_has_fast_math) {
      return;
    }
    const auto check_even = [](const pb::const_image_view& view) {
      const std::vector<double> found = samples_of(view);
      check_near(found, std::vector<double>(found.size(), 2), 0.002);
    };
    const auto faces = pb::prefilter_environment({sky.view(), layout}, {16, 3, sky.format});
    check_even(faces->level(0));
    check_even(faces->level(2));
    check_even(relaid(sky, layout, layout, 32).view());
    test_image diffuse{{4, 4, 6}, sky.format};
    require_ok(pb::make_irradiance({sky.view(), layout}, diffuse.view()));
    check_even(diffuse.view());
    check_near(pb::make_harmonics({sky.view(), layout})->at(0, 1, 0).g, 2, 0.002);
  }
}

TEST_CASE("straight alpha weighs the harmonics as it does the irradiance", "[environment]") {
  // With alpha (2 + y) / 4 and radiance 3 / (2 + y), a normal whose height is y gets 3 / (2 + 2y /
  // 3).
  std::vector<double> values;
  const pb::extent size = sky_size(sky_layout::equirectangular, 32);
  for (const sky_texel& each : texels_of(sky_layout::equirectangular, size)) {
    values.insert(values.end(), {3 / (2 + each.middle[1]), 1, 0, (2 + each.middle[1]) / 4});
  }
  const auto harmonics =
      pb::make_harmonics({test_image{size, pb::formats::rgba32f, values}.view()});
  for (const double y : {-0.6, 0.0, 0.8}) {
    const pb::colour found = harmonics->at(std::sqrt(1 - y * y), y, 0);
    check_near({found.r, found.g}, {3 / (2 + 2 * y / 3), 1}, 0.015);
  }
}
