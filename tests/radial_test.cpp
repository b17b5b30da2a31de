// What is particular to radial filters: their presets, and the sums of terms that stand for them.
#include "support/images.hpp"

#include <phaseblit/detail/weights/radial/radial_terms.hpp>

#include <cmath>
#include <numeric>

namespace {

namespace detail = pb::detail;

struct worst_output {
  double error = 0;
  /// High wherever the terms weigh that output's taps too much.
  std::vector<double> source;
  /// The exact weight of each source pixel.
  std::vector<double> weights;
};

/// Looks at every tap of every output, with the reference's kernel.
worst_output find_worst(const detail::radial_terms& terms, std::size_t in, std::size_t out) {
  const reference::kernel k = reference::kernel_named("jinc_lanczos");
  const double scale = static_cast<double>(in) / static_cast<double>(out);
  const std::size_t taps = terms.across.taps;
  const auto distance = [&](std::size_t o, std::size_t tap) {
    return ((static_cast<double>(o) + 0.5) * scale - 0.5 -
            static_cast<double>(terms.across.first[o]) - static_cast<double>(tap)) /
           std::max(scale, 1.0);
  };
  const auto row = [&](const detail::axis_weights& axis, std::size_t term, std::size_t o) {
    return axis.row(term * (axis.rows() / terms.count) + axis.row_of[o]).data();
  };
  worst_output worst;
  for (std::size_t index = 0; index < out * out; ++index) {
    const std::size_t x = index % out;
    const std::size_t y = index / out;
    std::vector<double> exact(taps * taps);
    std::vector<double> summed(taps * taps);
    for (std::size_t i = 0; i < taps * taps; ++i) {
      exact[i] = k(std::hypot(distance(x, i % taps), distance(y, i / taps)));
    }
    for (std::size_t term = 0; term < terms.count; ++term) {
      const double* across = row(terms.across, term, x);
      const double* down = row(terms.down, term, y);
      for (std::size_t i = 0; i < taps * taps; ++i) {
        summed[i] += across[i % taps] * down[i / taps];
      }
    }
    const double exact_total = std::accumulate(exact.begin(), exact.end(), 0.0);
    const double total = std::accumulate(summed.begin(), summed.end(), 0.0);
    worst_output here{0, std::vector<double>(in * in), std::vector<double>(in * in)};
    for (std::size_t i = 0; i < taps * taps; ++i) {
      const double excess = summed[i] / total - exact[i] / exact_total;
      const auto at = [&](std::size_t o, std::size_t tap) {
        return static_cast<std::size_t>(
            detail::wrap(terms.across.first[o] + static_cast<long>(tap), static_cast<long>(in)));
      };
      here.error += std::max(excess, 0.0);
      here.source[at(y, i / taps) * in + at(x, i % taps)] = excess > 0 ? 255 : 0;
      here.weights[at(y, i / taps) * in + at(x, i % taps)] = exact[i] / exact_total;
    }
    worst = here.error > worst.error ? here : worst;
  }
  return worst;
}

} // namespace

TEST_CASE("a sum of terms keeps its bound at every phase, on the worst input", "[radial]") {
  const auto [in, out] = GENERATE(table<std::size_t, std::size_t>(
      {{32, 16}, {12, 24}, {43, 30}, {23, 37}, {31, 32}, {53, 17}}));
  const double tolerance = GENERATE(0.499 / 255, 1.8e-4);
  INFO(in << " to " << out << " within " << tolerance);
  const detail::axis_geometry geometry{0, static_cast<double>(in), out};
  detail::radial_table table{{geometry, in, out, pb::edge_mode::repeat},
                             {geometry, in, out, pb::edge_mode::repeat}};
  require_ok(table.build(pb::jinc_lanczos{}, {}));
  detail::radial_terms terms;
  require_ok(terms.choose(table, {tolerance, 16, 16, GENERATE(false, true)}, {}));
  const bool for_bytes = tolerance > 1e-3;
  REQUIRE(terms.count != 0);
  CHECK((!for_bytes || (terms.shift && terms.count <= (in == 2 * out || out == 2 * in ? 3 : 5))));

  const worst_output worst = find_worst(terms, in, out);
  CHECK(worst.error <= tolerance);
  const test_image source{{in, in}, pb::formats::r8, worst.source};
  const reference::picture exact =
      reference::resample(reference::decode(source.view()), {out, out},
                          {.resample = reference::kernel_named("jinc_lanczos"), .radial = true},
                          {pb::edge_mode::repeat});
  check_contract(resized(source, {{out, out}, for_bytes ? pb::formats::r8 : pb::formats::r16},
                         pb::radial(pb::jinc_lanczos{}), {.edge = pb::edge_mode::repeat})
                     .view(),
                 exact, 1, true);
}

TEST_CASE("terms keep the contract for straight alpha, on the worst input", "[radial]") {
  const auto [in, out] = GENERATE(table<std::size_t, std::size_t>({{43, 30}, {23, 37}}));
  const detail::axis_geometry geometry{0, static_cast<double>(in), out};
  detail::radial_table table{{geometry, in, out, pb::edge_mode::repeat},
                             {geometry, in, out, pb::edge_mode::repeat}};
  require_ok(table.build(pb::jinc_lanczos{}, {}));
  detail::radial_terms terms;
  require_ok(terms.choose(table, {0.499 / 255 / 16.1, 16, 0}, {}));
  REQUIRE(terms.count != 0);
  const worst_output worst = find_worst(terms, in, out);
  CHECK(worst.error <= 0.499 / 255 / 16);

  // White where the terms weigh too much, and black elsewhere. Pixels that weigh almost nothing are
  // opaque, so their errors count in full against an alpha that is just covered.
  std::vector<double> pixels;
  for (std::size_t i = 0; i < in * in; ++i) {
    pixels.insert(pixels.end(),
                  {worst.source[i], std::abs(worst.weights[i]) < 1e-3 ? 255.0 : 20.0});
  }
  const test_image source{
      {in, in}, {.order = pb::channel_order::ra, .alpha = pb::alpha_mode::straight}, pixels};
  check_contract(
      resized(source, {out, out}, pb::radial(pb::jinc_lanczos{}), {.edge = pb::edge_mode::repeat})
          .view(),
      reference::resample(reference::decode(source.view()), {out, out},
                          {.resample = reference::kernel_named("jinc_lanczos"), .radial = true},
                          {pb::edge_mode::repeat}),
      1, true);
}

TEST_CASE("terms in the row engine meet the contract over several strips", "[radial]") {
  namespace f = pb::formats;
  const pb::simd_level level = light_level();
  const auto [from, to] = GENERATE(table<pb::extent, pb::extent>({{{300, 11}, {600, 22}},
                                                                  {{400, 14}, {600, 21}},
                                                                  {{333, 13}, {517, 20}},
                                                                  {{700, 9}, {350, 19}}}));
  const pb::format format = GENERATE(f::rg8, f::rgb8, f::rgb8_srgb, f::r16, f::rgba8);
  const pb::edge_mode edge =
      format.channels() % 2 == 0 ? pb::edge_mode::renormalise : pb::edge_mode::mirror;
  const test_image source = make_noise(from, format, 5, noise::black_and_white);
  const pb::blit_plan plan = *pb::make_plan(
      {from, format}, {to, format}, pb::radial(pb::jinc_lanczos{}), {.edge = edge, .simd = level});
  INFO(describe({from, format}) << " to " << to.width << " by " << plan.engine());
  if (level != pb::simd_level::scalar && format == f::rgb8) {
    CHECK(plan.engine() == "row_terms");
  }
  test_image made{to, format};
  require_ok(plan.run(source.view(), made.view()));
  check_contract(made.view(),
                 reference::resample(
                     reference::decode(source.view()), to,
                     {.resample = reference::kernel_named("jinc_lanczos"), .radial = true}, {edge}),
                 1, true);
  test_image again = made;
  require_ok(plan.run(source.view(), again.view(), {pb::rect{37, 3, to.width - 50, 15}}));
  check_same_bytes(again, made);
}

TEST_CASE("terms that the row engine cannot run go to the column engine", "[radial]") {
  const auto engine = [](pb::extent from, pb::extent to, const pb::any_kernel& k) {
    return std::string{pb::make_plan({from, pb::formats::rgb8}, {to, pb::formats::rgb8},
                                     pb::radial(k), {.simd = light_level()})
                           ->engine()};
  };
  const std::string columns = light_level() == pb::simd_level::scalar ? "footprints" : "terms";
  // A Gaussian is one term, and so many phases would make too large a table.
  CHECK(engine({100, 100}, {200, 200}, pb::gaussian{}) == columns);
  CHECK(engine({20001, 8}, {30011, 12}, pb::jinc_lanczos{}) == columns);
}

TEST_CASE("a trimmed table loses no more weight than it says", "[radial]") {
  const detail::axis_geometry geometry{0, 49, 34};
  detail::radial_table table{{geometry, 49, 34, pb::edge_mode::clamp},
                             {geometry, 49, 34, pb::edge_mode::clamp}};
  require_ok(table.build(pb::jinc_lanczos{}, {}));
  const std::size_t taps = table.x.taps();
  double tolerance = 0.002;
  require_ok(table.trim(tolerance, {}));
  REQUIRE(table.x.taps() == taps - 1);
  const reference::kernel k = reference::kernel_named("jinc_lanczos");
  double most = 0;
  for (std::size_t phase = 0; phase < std::size_t{34} * 34; ++phase) {
    double lost = 0;
    double total = 0;
    for (int j = -1; j <= 9; ++j) {
      for (int i = -1; i <= 9; ++i) {
        const double weight =
            k(std::hypot(table.x.distance(phase % 34, 0) - i, table.y.distance(phase / 34, 0) - j) *
              34 / 49);
        total += weight;
        lost += i < 0 || i == 9 || j < 0 || j == 9 ? std::abs(weight) : 0;
      }
    }
    most = std::max(most, lost / total);
  }
  CHECK(most > 0);
  CHECK(most <= 0.002 - tolerance);
}

TEST_CASE("radial results do not depend on tiles or threads", "[radial]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, pb::formats::rgb8, pb::formats::r32f, pb::formats::rgba8_srgb);
  const pb::extent to =
      GENERATE(pb::extent{150, 45}, pb::extent{211, 67}, pb::extent{11, 6}, pb::extent{450, 100});
  const test_image source = make_noise({300, 90}, format, 5);
  const pb::filter with = pb::radial(pb::jinc_lanczos{});
  const test_image whole = resized(source, to, with);
  check_same_bytes(resized(source, to, with, {.threads = 3}), whole);

  const auto plan = pb::make_plan(source.view().shape(), whole.view().shape(), with);
  test_image tiled{to, format};
  for (std::size_t y = 0; y < to.height; y += 19) {
    for (std::size_t x = 0; x < to.width; x += x < 10 ? 5 : 133) {
      const pb::rect tile{x, y, std::min<std::size_t>(x < 10 ? 5 : 133, to.width - x),
                          std::min<std::size_t>(19, to.height - y)};
      require_ok(plan->run(source.view(), tiled.view(), {.region = tile}));
    }
  }
  check_same_bytes(tiled, whole);
}

TEST_CASE("a radial filter keeps a 16-bit image flat at any scale", "[radial]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::r16, pb::formats::rgba16);
  const pb::any_kernel k = GENERATE(as<pb::any_kernel>{}, pb::jinc_lanczos{}, pb::box{2});
  const std::vector<double> pixel(format.channels(), 65001);
  const test_image source = make_flat({256, 250}, format, pixel);
  for (const pb::simd_level level : simd_levels()) {
    for (const pb::extent to : {pb::extent{1, 1}, pb::extent{9, 8}, pb::extent{37, 53}}) {
      check_same_bytes(
          resized(source, to, pb::radial(k), {.edge = pb::edge_mode::renormalise, .simd = level}),
          make_flat(to, format, pixel));
    }
  }
}

TEST_CASE("the Robidoux cubic keeps stripes at unit scale, and sharpening helps jinc to",
          "[radial]") {
  test_image stripe = make_flat({15, 15}, pb::formats::r32f, {0});
  for (std::size_t y = 0; y < 15; ++y) {
    *reinterpret_cast<float*>(stripe.view().at(7, y)) = 1;
  }
  check_near(resized(stripe, {15, 15}, pb::radial(pb::robidoux{})).samples(), stripe.samples(),
             2e-4);

  const auto off_centre = [](const pb::any_kernel& k) {
    double sum = 0;
    double size = 0;
    for (int i = 0; i < 81; ++i) {
      const int row = i / 9;
      const double weight = k(std::hypot(i % 9 - 4, row - 4));
      sum += weight;
      size += i == 40 ? 0 : std::abs(weight);
    }
    return (size + std::abs(1 - sum)) / sum;
  };
  CHECK(off_centre(pb::sharp_jinc_lanczos{}) < off_centre(pb::jinc_lanczos{}));
}

TEST_CASE("two discs convolve to the area that they share, at unequal scales", "[radial]") {
  constexpr double radius = 0.25;
  constexpr double scale_x = 17.0 / 8;
  constexpr double scale_y = 17.0 / 15;
  const auto shared_area = [](double dx, double dy) {
    double area = 0;
    for (int row = 0; row < 2000; ++row) {
      const double y = radius * ((row + 0.5) / 1000 - 1);
      const double v = (y - dy) / scale_y;
      const double disc = std::sqrt(radius * radius - y * y);
      const double ellipse = scale_x * std::sqrt(std::max(0.25 - v * v, 0.0));
      area += std::max(std::min(disc, dx + ellipse) - std::max(-disc, dx - ellipse), 0.0);
    }
    return area;
  };
  const auto worst_error = [&](const detail::radial_field& field, double x, double y) {
    std::vector<double> exact;
    std::vector<double> made;
    for (int j = -1; j <= 1; ++j) {
      for (int i = -2; i <= 2; ++i) {
        exact.push_back(shared_area(std::round(x) + i - x, std::round(y) + j - y));
        made.push_back(field(std::round(x) + i - x, std::round(y) + j - y));
      }
    }
    const double exact_total = std::accumulate(exact.begin(), exact.end(), 0.0);
    const double total = std::accumulate(made.begin(), made.end(), 0.0);
    double error = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
      error += std::max(made[i] / total - exact[i] / exact_total, 0.0);
    }
    return error;
  };
  detail::radial_field field;
  require_ok(field.fit(pb::composite(pb::box{2 * radius}, pb::box{}), scale_x, scale_y, {}));
  for (int y = 0; y < 8; ++y) {
    for (int x = 0; x < 4; ++x) {
      CHECK(worst_error(field, (x + 0.5) * scale_x - 0.5, (y + 0.5) * scale_y - 0.5) < 2e-4);
    }
  }
}

TEST_CASE("a radial composite of many lobes is their convolution", "[radial]") {
  const pb::jinc_lanczos wide{8};
  const reference::kernel plain{
      wide.radius(), [&](double r) {
        const auto jinc = [](double x) {
          return x < 1e-9 ? 1
                          : 2 * reference::bessel_j1(std::numbers::pi * x) / (std::numbers::pi * x);
        };
        return jinc(std::abs(r)) *
               jinc(std::abs(r) * pb::jinc::first_zero() * std::numbers::pi / 25.9036720876);
      }};
  const auto exact = [&](double x, double y) {
    return reference::convolve_radially(plain, plain, 1.8, 1.3, x, y, 100);
  };
  pb::detail::radial_field field;
  require_ok(field.fit(pb::composite(wide, wide), 1.8, 1.3, {}));
  for (const auto& [x, y] :
       {std::pair{0.7, 0.2}, {2.9, 1.1}, {0.1, 5.3}, {9.4, 6.6}, {20.0, 1.0}}) {
    check_near(field(x, y) / field(0, 0), exact(x, y) / exact(0, 0), 1e-5);
  }
}
