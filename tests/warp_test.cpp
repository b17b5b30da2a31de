#include "reference/warp.hpp"
#include "support/images.hpp"

#include <cmath>

namespace {

using pb::transform;

test_image warped(const test_image& source, const pb::image_shape& to, const transform& t,
                  const pb::filter& with, const pb::warp_options& options = {}) {
  test_image made{to.size, to.format};
  require_ok(pb::warp(source.view(), made.view(), t, with, options));
  return made;
}

/// A ground plane whose horizon is at row 10.25 of an output 64 wide, a little tilted.
transform ground(double roll) {
  const transform upright = transform::between(
      {{{0, 0}, {8, 0}, {8, 8}, {0, 8}}}, {{{22, 30.25}, {42, 30.25}, {52, 50.25}, {12, 50.25}}});
  return transform::rotation(roll, {32, 10}) * upright;
}

} // namespace

TEST_CASE("transforms compose, turn clockwise, and join corners", "[warp]") {
  const pb::point p = (transform::translation(1, 2) * transform::rotation(90, {1, 1}) *
                       transform::scaling(2, 3))({2, 1});
  check_near({p.x, p.y}, {0, 6}, 0);
  const std::array<pb::point, 4> from{{{0, 0}, {4, 0}, {4, 3}, {0, 3}}};
  const std::array<pb::point, 4> to{{{1, 1}, {7, 2}, {5, 9}, {-1, 4}}};
  for (std::size_t i = 0; i < 4; ++i) {
    const pb::point moved = transform::between(from, to)(from[i]);
    check_near({moved.x, moved.y}, {to[i].x, to[i].y}, 1e-12);
  }
}

TEST_CASE("random warps meet the radial contract", "[warp]") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    dice random{seed};
    const test_image source = make_noise({random.between(1, 40), random.between(1, 40)},
                                         random_format(random), seed, noise::black_and_white);
    const pb::image_shape to{{random.between(1, 60), random.between(1, 20)},
                             random.one_in(3) ? random_format(random) : source.format};
    const double angle = 360 * random.unit();
    const pb::point zoom{0.4 + 2 * random.unit(), 0.4 + 2 * random.unit()};
    const pb::point shift{20 * random.unit(), 20 * random.unit()};
    const double lean = seed % 2 == 0 ? 0 : 0.004 * random.unit();
    const transform forward = transform{{1, 0, 0, 0, 1, 0, -lean, lean, 1}} *
                              transform::translation(shift.x, shift.y) *
                              transform::scaling(zoom.x, zoom.y) * transform::rotation(angle);
    const auto to_source = [&](double x, double y) {
      const double w = 1 + lean * (x - y);
      const double u = (x / w - shift.x) / zoom.x;
      const double v = (y / w - shift.y) / zoom.y;
      const double turn = angle * std::numbers::pi / 180;
      return reference::place{u * std::cos(turn) + v * std::sin(turn),
                              v * std::cos(turn) - u * std::sin(turn)};
    };
    const bool radial = seed % 3 != 0;
    const std::string name =
        radial ? random.pick(std::array{"jinc_lanczos", "robidoux", "b_spline", "tent"})
               : random.pick(std::array{"lanczos", "catmull_rom", "tent"});
    pb::warp_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                             .border = {0.3F, 0.6F, 0.1F, 0.7F}};
    INFO("seed " << seed << ' ' << name << ' ' << describe(to));
    const reference::picture exact =
        reference::warp(reference::decode(source.view()), to.size, to_source,
                        {.resample = reference::kernel_named(name), .radial = radial},
                        {options.edge, options.border});
    const pb::any_kernel k = *pb::find_kernel(name);
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      check_contract(
          warped(source, to, forward, radial ? pb::radial(k) : pb::filter{k}, options).view(),
          exact, 1, true);
    }
  }
}

TEST_CASE("a warp that only scales is the blit", "[warp]") {
  const test_image source = make_noise({40, 24}, pb::formats::rg32f, 1);
  const pb::extent to = GENERATE(pb::extent{20, 12}, pb::extent{10, 48}, pb::extent{160, 6});
  const transform t =
      transform::scaling(static_cast<double>(to.width) / 40, static_cast<double>(to.height) / 24);
  for (const pb::filter& with :
       {pb::filter{pb::lanczos{}}, pb::filter{pb::box{}}, pb::filter{pb::nearest{}},
        pb::radial(pb::jinc_lanczos{}), pb::radial(pb::filament_jinc_lanczos{}),
        pb::filter{pb::convolve(pb::mitchell{}, pb::catmull_rom{})}}) {
    check_near(
        warped(source, {to, source.format}, t, with, {.edge = pb::edge_mode::mirror}).samples(),
        resized(source, to, with, {.edge = pb::edge_mode::mirror}).samples(), 2e-4);
  }
}

TEST_CASE("a right angle with an interpolating kernel only moves pixels", "[warp]") {
  const test_image source{{3, 2}, pb::formats::r8, {1, 2, 3, 40, 50, 255}};
  const transform turn = transform::translation(2, 0) * transform::rotation(90);
  for (const pb::filter& with : {pb::filter{pb::nearest{}}, pb::filter{pb::lanczos{}}}) {
    check_near(warped(source, {{2, 3}, pb::formats::r8}, turn, with).samples(),
               {40, 1, 50, 2, 255, 3}, 0);
  }
}

TEST_CASE("a checkerboard fades to gray at the horizon, and the sky is the border", "[warp]") {
  std::vector<double> squares(256);
  for (std::size_t i = 0; i < squares.size(); ++i) {
    squares[i] = (i % 16 / 2 + i / 32) % 2 == 0 ? 0.0 : 1.0;
  }
  const test_image board{{16, 16}, pb::formats::r32f, squares};
  const pb::warp_options options{.edge = pb::edge_mode::repeat, .border = {.r = 7}};
  const pb::filter with = pb::radial(pb::gaussian{});
  const test_image flat = warped(board, {{64, 48}, board.format}, ground(0), with, options);
  const std::vector<double> seen = flat.samples();
  const auto rows = [&](long first, long end) {
    return std::vector(seen.begin() + 64 * first, seen.begin() + 64 * end);
  };
  check_near(rows(0, 10), std::vector(640, 7.0), 0);
  check_near(rows(10, 14), std::vector(256, 0.5), 0.01);
  const auto nearest = rows(40, 48);
  CHECK(*std::max_element(nearest.begin(), nearest.end()) > 0.95);

  pb::warp_options threaded = options;
  threaded.threads = 2;
  const test_image tilted = warped(board, {{64, 48}, board.format}, ground(20), with, options);
  check_same_bytes(warped(board, {{64, 48}, board.format}, ground(20), with, threaded), tilted);
  for (const double value : tilted.samples()) {
    CHECK((value == 7 || (value >= 0 && value <= 1.0001)));
  }
}

TEST_CASE("a footprint too large to weigh is close to the blit, and stays flat", "[warp]") {
  const pb::filter with = pb::radial(pb::jinc_lanczos{});
  const pb::warp_options options{.edge = pb::edge_mode::repeat};
  const test_image smooth = resized(make_noise({6, 4}, pb::formats::rgb8, 2), {300, 200},
                                    pb::mitchell{}, {.edge = options.edge});
  check_near(warped(smooth, {{12, 8}, smooth.format}, transform::scaling(0.04, 0.04), with, options)
                 .samples(),
             resized(smooth, {12, 8}, with, {.edge = options.edge}).samples(), 1);

  const std::vector<double> clear{200, 100, 50, 0};
  for (const double zoom : {0.3, 0.01, 1e-7, 1e-30}) {
    check_same_bytes(warped(make_flat({33, 7}, pb::formats::rgba8_srgb, clear),
                            {{9, 5}, pb::formats::rgba8_srgb},
                            transform::rotation(30) * transform::scaling(zoom, 1), with, options),
                     make_flat({9, 5}, pb::formats::rgba8_srgb, clear));
  }
}

TEST_CASE("a matrix means the same at any scale and sign", "[warp]") {
  const test_image source = make_noise({8, 8}, pb::formats::rgb8, 3);
  transform other = ground(0);
  for (double& entry : other.matrix) {
    entry *= -0x1p40;
  }
  const pb::image_shape to{{64, 48}, source.format};
  check_same_bytes(warped(source, to, other, pb::tent{}),
                   warped(source, to, ground(0), pb::tent{}));
}

TEST_CASE("slices and many channels are warped alike", "[warp]") {
  const pb::format six{.order = pb::channel_order::many, .channel_count = 6};
  const test_image source = make_noise({5, 4, 2}, six, 4);
  test_image expected = make_flat({5, 4, 2}, six, std::vector(6, 0.0));
  require_ok(pb::convert(source.view().upside_down(), expected.view()));
  check_same_bytes(warped(source, source.view().shape(),
                          transform::translation(0, 4) * transform::scaling(1, -1),
                          pb::catmull_rom{}),
                   expected);
}

TEST_CASE("a warp refuses what it cannot do, and leaves the destination", "[warp]") {
  const test_image source = make_noise({30, 30}, pb::formats::rgba8, 1);
  const test_image before = make_noise({8, 8}, pb::formats::rgba8, 2);
  test_image out = before;
  const auto attempt = [&](const transform& t, const pb::filter& with = pb::tent{},
                           const pb::warp_options& options = {}) {
    return pb::warp(source.view(), out.view(), t, with, options);
  };
  check_refused(attempt(transform::scaling(1, 0)), code::invalid_option, "singular");
  check_refused(attempt({{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}}), code::invalid_option,
                "singular");
  check_refused(attempt({{}}), code::invalid_option, "singular");
  check_refused(attempt(transform::rotation(NAN)), code::invalid_option, "not finite");
  check_refused(attempt(transform::translation(HUGE_VAL, 0)), code::invalid_option, "not finite");
  check_refused(attempt({}, pb::composite(pb::box{}, pb::box{})), code::invalid_kernel,
                "composite");
  check_refused(attempt({}, pb::radial(pb::box{})), code::invalid_kernel, "no weight");
  check_refused(attempt({}, pb::radial(pb::any_kernel{pb::lanczos{}})), code::invalid_kernel,
                "sinc");
  check_refused(attempt({}, pb::gaussian{10}), code::limit_exceeded, "radius");
  check_refused(pb::warp({source.bytes.data(), {4, 4, 2}, source.format}, out.view(), {}),
                code::shape_mismatch, "depth");
  check_same_bytes(out, before);
}
