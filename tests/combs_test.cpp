// Kernels with a comb: cardinal, least_squares and sharpened.
#include "support/images.hpp"

#include <cmath>
#include <cstring>
#include <numbers>

namespace {

struct combed_pair {
  std::string name;
  pb::any_kernel ours;
  reference::kernel plain;
};

const std::vector<combed_pair>& combed_pairs() {
  using reference::kernel_named;
  static const std::vector<combed_pair> all{
      {"cardinal b_spline", pb::cardinal(pb::b_spline{}), cardinal(kernel_named("b_spline"))},
      {"cardinal omoms", pb::cardinal(pb::omoms{}), cardinal(kernel_named("omoms"))},
      {"cardinal quintic", pb::cardinal(pb::quintic_omoms{}),
       cardinal(kernel_named("quintic_omoms"))},
      {"cardinal gaussian", pb::cardinal(pb::gaussian{}), cardinal(kernel_named("gaussian"))},
      {"least_squares tent", pb::least_squares(pb::tent{}), least_squares(kernel_named("tent"))},
      {"least_squares catmull_rom", pb::least_squares(pb::catmull_rom{}),
       least_squares(kernel_named("catmull_rom"))},
      {"sharpened", pb::sharpened(pb::mitchell{}, 0.6),
       combed(kernel_named("mitchell"), {-0.15, 1.3, -0.15})},
      {"sharpened cardinal", pb::sharpened(pb::cardinal(pb::b_spline{}), 0.2),
       combed(cardinal(kernel_named("b_spline")), {-0.05, 1.1, -0.05})}};
  return all;
}

/// The first pairs are cardinal.
constexpr std::size_t cardinal_pairs = 4;
constexpr pb::colour comb_border{0.3F, 0.6F, 0.1F, 0.7F};

/// The whole kernel at its own size, at one place.
reference::texel sampled_plainly(const reference::picture& source, pb::point at,
                                 const reference::kernel& k, pb::edge_modes edge) {
  const auto is_lost = [](double x, std::size_t size, pb::edge_mode mode) {
    return mode == pb::edge_mode::renormalise && (x < 0 || x >= static_cast<double>(size));
  };
  if (is_lost(at.x, source.size.width, edge.x) || is_lost(at.y, source.size.height, edge.y)) {
    return reference::border_texel(comb_border, source.format);
  }
  const pb::window around{at.x - 0.5, at.y - 0.5, 1, 1};
  return reference::resample(source, {1, 1}, {k}, {edge, comb_border, around}).texels[0];
}

/// A user's kernel that leans to one side.
struct leaning {
  [[nodiscard]] static double radius() { return 2; }
  double operator()(double x) const { return pb::b_spline{}(x) * (1 + x / 3); }
};

} // namespace

TEST_CASE("combed kernels follow their definitions", "[combs]") {
  const double root = std::numbers::sqrt3;
  const pb::any_kernel dual = pb::least_squares(pb::tent{});
  for (int i = -15; i <= 15; ++i) {
    check_near(dual(i), root * std::pow(root - 2, std::abs(i)), 1e-6);
  }
  for (const auto& [name, ours, plain] : combed_pairs()) {
    INFO(name);
    for (int i = -60; i <= 60; ++i) {
      const double x = i * 0.3137 + 0.01;
      check_near(ours(x), plain(x), 1e-6);
      check_near(ours.slope(x), (plain(x + 1e-6) - plain(x - 1e-6)) / 2e-6, 1e-5);
    }
  }
  // The cubic spline's response is sinc^4 over that of its samples.
  const double sinc = std::sin(0.4 * std::numbers::pi) / (0.4 * std::numbers::pi);
  check_near(pb::frequency_response(pb::cardinal(pb::b_spline{}), 0.4),
             std::pow(sinc, 4) * 3 / (2 + std::cos(0.8 * std::numbers::pi)), 2e-6);
  check_near(pb::frequency_response(pb::sharpened(pb::tent{}, 0.7), 0.5),
             1.7 * 4 / (std::numbers::pi * std::numbers::pi), 1e-9);
}

TEST_CASE("combed kernels nest", "[combs]") {
  const pb::any_kernel spline = pb::cardinal(pb::b_spline{});
  const pb::any_kernel of_convolution = pb::cardinal(pb::convolve(pb::tent{}, pb::tent{}));
  const pb::any_kernel twice = pb::cardinal(spline);
  const pb::any_kernel magic = pb::sharpened(pb::convolve(pb::box{}, pb::tent{}), 1);
  for (const double x : {0.2, -0.7, 1.5, 3.1}) {
    check_near(of_convolution(x), spline(x), 1e-8);
    check_near(twice(x), spline(x), 1e-12);
    check_near(magic(x), pb::magic_kernel_sharp_2013{}(x), 1e-8);
    // The tent's dual, convolved with the tent, is the cardinal cubic spline.
    check_near(pb::convolve(pb::least_squares(pb::tent{}), pb::tent{})(x), spline(x), 1e-8);
  }
  const test_image source = make_noise({30, 20}, pb::formats::r32f, 1);
  check_near(
      resized(source, {30, 20}, pb::composite(pb::least_squares(pb::tent{}), pb::tent{})).samples(),
      source.samples(), 1e-5);
  check_same_bytes(resized(source, {30, 20}, spline), source);
}

TEST_CASE("a kernel that is not even has an inverse too", "[combs]") {
  const pb::any_kernel made = pb::cardinal(leaning{});
  const pb::any_kernel dual = pb::least_squares(leaning{});
  for (int i = -3; i <= 3; ++i) {
    check_near(made(i + 1e-9), i == 0 ? 1 : 0, 1e-6);
    // Showing and then fitting gives back what was shown.
    check_near(pb::convolve(dual, leaning{})(i), i == 0 ? 1 : 0, 1e-5);
  }
}

TEST_CASE("a kernel with no stable inverse is refused", "[combs]") {
  for (const pb::any_kernel& k : std::vector<pb::any_kernel>{
           pb::box{2}, pb::box{3}, pb::scaled(pb::tent{}, 2), pb::scaled(pb::tent{}, 1.999),
           pb::gaussian{2}, pb::derivative(pb::b_spline{})}) {
    check_refused(pb::cardinal(k).validate(), code::invalid_kernel, "no stable inverse");
  }
  check_refused(pb::least_squares(pb::box{2}).validate(), code::invalid_kernel, "stable");
  check_refused(pb::cardinal(pb::lanczos{40}).validate(), code::invalid_kernel, "too wide");
  check_refused(pb::cardinal(pb::sinc{}).validate(), code::invalid_kernel, "endless");
  check_refused(pb::least_squares(pb::dirac{}).validate(), code::invalid_kernel, "impulse");
  check_refused(pb::cardinal(pb::lanczos{-1}).validate(), code::invalid_kernel, "lobes");
  check_refused(pb::sharpened(pb::tent{}, NAN).validate(), code::invalid_kernel, "amount");
  test_image image{{8, 8}, pb::formats::r8};
  const test_image source = make_noise({20, 20}, pb::formats::r8, 1);
  const pb::any_kernel unstable = pb::cardinal(pb::box{2});
  check_refused(pb::blit(source.view(), image.view(), unstable), code::invalid_kernel, "stable");
  check_refused(pb::warp(source.view(), image.view(), {}, unstable), code::invalid_kernel,
                "stable");
  check_refused(pb::blit(source.view(), image.view(), pb::radial(pb::cardinal(pb::omoms{}))),
                code::invalid_kernel, "comb");
}

TEST_CASE("blits with a comb meet the contract, with any edge, window and thread count",
          "[combs]") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    dice random{seed};
    const auto length = [&] { return random.between(1, random.one_in(5) ? 8 : 90); };
    // The recursive engine takes a shrink only if it is large.
    const bool is_large = seed % 7 == 0;
    const pb::extent from = is_large
                                ? pb::extent{random.between(100, 130), random.between(100, 110)}
                                : pb::extent{length(), length()};
    const test_image source = make_noise(from, random_format(random), seed,
                                         seed % 2 == 0 ? noise::black_and_white : noise::uniform);
    pb::image_shape to{{length(), length()},
                       random.one_in(3) ? random_format(random) : source.format};
    if (seed % 3 == 0) {
      to.size = {(source.size.width + 1) / 2, (source.size.height + 1) / 2};
    }
    if (is_large && seed % 3 != 0) {
      to.size = {random.between(55, 75), random.between(55, 75)};
    }
    const auto& [name, ours, plain] = combed_pairs()[seed % combed_pairs().size()];
    pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                             .border = comb_border};
    if (random.one_in(4)) {
      options.source = {random.unit() / 4, -0.25, static_cast<double>(source.size.width),
                        static_cast<double>(source.size.height) * 0.75};
      options.edge.y =
          options.edge.y == pb::edge_mode::renormalise ? pb::edge_mode::clamp : options.edge.y;
    }
    INFO("seed " << seed << ' ' << name << ' ' << describe(source.view().shape()) << " to "
                 << describe(to));
    const reference::picture exact =
        reference::resample(reference::decode(source.view()), to.size, {plain},
                            {options.edge, options.border, options.source});
    const bool identical = to.format.sample == pb::sample_type::u8 &&
                           to.format.transfer == pb::transfer_curve::linear &&
                           !engine_has_fast_math;
    options.threads = 3;
    const test_image threaded = resized(source, to, ours, options);
    options.threads = 1;
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      const test_image made = resized(source, to, ours, options);
      check_contract(made.view(), exact, 1);
      if (identical || level == pb::available_simd_level()) {
        check_same_bytes(made, threaded);
      }
    }
  }
}

TEST_CASE("a comb's strips and regions do not show", "[combs]") {
  const auto [from, to] = GENERATE(std::pair<pb::extent, pb::extent>{{1400, 160}, {700, 80}},
                                   std::pair<pb::extent, pb::extent>{{1500, 100}, {600, 20}},
                                   std::pair<pb::extent, pb::extent>{{600, 20}, {900, 60}});
  const pb::edge_mode edge = GENERATE(pb::edge_mode::clamp, pb::edge_mode::repeat);
  test_image source = make_noise(from, pb::formats::rgba32f.with(pb::alpha_mode::independent), 1);
  const auto& [name, ours, plain] = combed_pairs()[to.width < from.width ? 4 : 1];
  const auto plan = pb::make_plan(source.view().shape(), {to, source.format}, ours, {.edge = edge});
  test_image whole{to, source.format};
  require_ok(plan->run(source.view(), whole.view()));
  // Scaled by 1 it is the same kernel, but runs as one table.
  check_near(whole.samples(), resized(source, to, pb::scaled(ours, 1), {.edge = edge}).samples(),
             5e-6);

  if (!engine_has_fast_math) {
    const float spoiled = NAN;
    std::memcpy(source.view().at(from.width / 2, from.height / 2), &spoiled, sizeof spoiled);
    require_ok(plan->run(source.view(), whole.view()));
  }
  test_image tiled{to, source.format};
  for (std::size_t y = 0; y < to.height; y += 20) {
    for (std::size_t x = 0; x < to.width; x += 25) {
      require_ok(plan->run(source.view(), tiled.view(), {.region = pb::rect{x, y, 25, 20}}));
    }
  }
  check_same_bytes(tiled, whole);
}

TEST_CASE("the strongest combs keep the contract on a checkerboard", "[combs]") {
  std::vector<double> squares(std::size_t{61} * 60);
  for (std::size_t i = 0; i < squares.size(); ++i) {
    squares[i] = i % 2 == 0 ? -1 : 1;
  }
  const test_image board{{61, 60}, pb::formats::r32f, squares};
  const std::string name = GENERATE("quintic_omoms", "quintic_b_spline");
  const pb::any_kernel ours = pb::cardinal(*pb::find_kernel(name));
  const reference::kernel plain = cardinal(reference::kernel_named(name));
  const pb::extent to{131, 97};
  const reference::picture exact =
      reference::resample(reference::decode(board.view()), to, {plain});
  for (const pb::simd_level level : simd_levels()) {
    check_contract(resized(board, to, ours, {.simd = level}).view(), exact, 1);
  }
}

TEST_CASE("a comb takes anti-ringing, and leaves a flat image flat", "[combs]") {
  const test_image source =
      make_noise({64, 60}, pb::formats::rgba8_srgb, 1, noise::black_and_white);
  const reference::picture decoded = reference::decode(source.view());
  const std::vector<double> pixel{65535, 1, 31000, 9};
  for (const std::size_t pair : {1U, 4U}) {
    const auto& [name, ours, plain] = combed_pairs()[pair];
    for (const pb::extent to : {pb::extent{32, 25}, pb::extent{101, 97}}) {
      check_contract(resized(source, to, ours, {.anti_ringing = true}).view(),
                     reference::limit_ringing(reference::resample(decoded, to, {plain}), decoded,
                                              {plain}, {}, source.format),
                     1);
      check_same_bytes(resized(make_flat({64, 60}, pb::formats::rgba16, pixel), to, ours),
                       make_flat(to, pb::formats::rgba16, pixel));
    }
  }
}

TEST_CASE("each level of a least-squares chain is the best for level 0", "[combs]") {
  const auto& [name, ours, plain] = combed_pairs()[4];
  for (unsigned seed = 0; seed < 18; ++seed) {
    dice random{seed};
    const pb::extent size{seed % 3 == 0 ? 256 : random.between(64, 300),
                          random.between(1, seed % 2 == 0 ? 70 : 8)};
    const test_image source = make_noise(seed % 4 == 1 ? pb::extent{size.height, size.width} : size,
                                         random_format(random), seed);
    const reference::picture decoded = reference::decode(source.view());
    const pb::edge_modes edge{all_edges[seed % 6], random.pick(all_edges)};
    INFO("seed " << seed << ' ' << describe(source.view().shape()));
    const pb::mip_chain chain = mipmapped(source, ours,
                                          {.rounding = static_cast<pb::mip_rounding>(seed / 6),
                                           .edge = edge,
                                           .border = comb_border,
                                           .threads = 2,
                                           .simd = random.pick(simd_levels())});
    for (std::size_t i = 1; i < chain.size(); ++i) {
      check_contract(
          chain.level(i),
          reference::resample(decoded, chain.level(i).size(), {plain}, {edge, comb_border}), 1);
    }
  }
}

TEST_CASE("a least-squares chain takes layers, coverage and nested kernels", "[combs]") {
  const pb::any_kernel& ours = combed_pairs()[4].ours;
  const test_image layers =
      make_noise({64, 64, 2}, pb::formats::rgba32f.with(pb::alpha_mode::premultiplied), 1);
  const pb::mip_options options{.alpha_coverage = 0.6F, .slices = pb::slice_kind::array};
  const pb::mip_chain chain = mipmapped(layers, ours, options);
  const pb::mip_chain direct = mipmapped(layers, pb::scaled(ours, 1), options);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    check_near(samples_of(chain.level(i)), samples_of(direct.level(i)), 1e-4);
  }
  const test_image source = make_noise({50, 40}, pb::formats::rgba8_srgb, 1);
  for (const pb::filter& nested :
       {pb::filter{pb::sharpened(pb::scaled(ours, 1.1), 0.1)},
        pb::filter{pb::convolve(pb::box{0.5}, ours)}, pb::per_axis(pb::tent{}, ours)}) {
    check_same_chain(mipmapped(source, nested, {.max_levels = 3}),
                     mipmapped(source, nested, {.max_levels = 3, .from_base = true}));
  }
}

TEST_CASE("a cardinal chain streams its levels as any other does", "[combs]") {
  const test_image source = make_noise({1100, 560}, pb::formats::rg32f, 1);
  const pb::any_kernel& k = combed_pairs()[0].ours;
  const pb::mip_chain chain =
      mipmapped(source, k, {.max_levels = 3, .edge = pb::edge_mode::clamp, .threads = 2});
  check_near(samples_of(chain.level(2)),
             resized(resized(source, {550, 280}, k), {275, 140}, k).samples(), 1e-5);
}

TEST_CASE("a cardinal warp or sampler is the whole kernel, at any edge", "[combs]") {
  for (unsigned seed = 0; seed < 48; ++seed) {
    dice random{seed};
    const test_image source = make_noise({random.between(1, 44), random.between(1, 44)},
                                         random_format(random), seed, noise::black_and_white);
    const auto& [name, ours, plain] = combed_pairs()[seed % cardinal_pairs];
    const pb::edge_modes edge{all_edges[seed / 4 % 6], random.pick(all_edges)};
    INFO("seed " << seed << ' ' << name << ' ' << describe(source.view().shape()));
    const double angle = 360 * random.unit();
    const double zoom = 1 + random.unit();
    const pb::point corner{(1.4 * random.unit() - 0.2) * static_cast<double>(source.size.width),
                           (1.4 * random.unit() - 0.2) * static_cast<double>(source.size.height)};
    const pb::transform back = pb::transform::translation(corner.x, corner.y) *
                               pb::transform::rotation(-angle) *
                               pb::transform::scaling(1 / zoom, 1 / zoom);
    const pb::transform forward = pb::transform::scaling(zoom, zoom) *
                                  pb::transform::rotation(angle) *
                                  pb::transform::translation(-corner.x, -corner.y);
    const reference::picture decoded = reference::decode(source.view());
    reference::picture exact{{21, 2}, source.format, {}};
    std::vector<pb::point> places;
    for (const double y : {0.5, 1.5}) {
      for (int x = 0; x < 21; ++x) {
        places.push_back(back({x + 0.5, y}));
        exact.texels.push_back(sampled_plainly(decoded, places.back(), plain, edge));
      }
    }
    for (const pb::simd_level level : simd_levels()) {
      test_image made{exact.size, source.format};
      require_ok(pb::warp(source.view(), made.view(), forward, ours,
                          {.edge = edge, .border = comb_border, .simd = level}));
      check_contract(made.view(), exact, 1, true);
      const auto sampler = pb::make_sampler(source.view(), ours,
                                            {.edge = edge, .border = comb_border, .simd = level});
      require_ok(sampler->sample(places, made.view()));
      check_contract(made.view(), exact, 1, true);
      std::vector<pb::colour> singles;
      singles.reserve(places.size());
      for (const pb::point at : places) {
        singles.push_back(sampler->sample(at));
      }
      check_contract({singles.data(), exact.size, pb::formats::rgba32f}, exact, 1, true);
    }
  }
}

TEST_CASE("a warp that shrinks stretches a cardinal kernel, and not its comb", "[combs]") {
  const test_image source = make_noise({48, 40}, pb::formats::rg32f, 1);
  const reference::kernel cubic = reference::kernel_named("omoms");
  const reference::kernel wide{4, [&](double x) { return cubic(x / 2); }, false};
  const pb::edge_mode edge = GENERATE(pb::edge_mode::clamp, pb::edge_mode::renormalise);
  const reference::picture exact = reference::resample(reference::decode(source.view()), {24, 20},
                                                       {combed(wide, inverse_comb(cubic))}, {edge});
  test_image made{exact.size, source.format};
  require_ok(pb::warp(source.view(), made.view(), pb::transform::scaling(0.5, 0.5),
                      combed_pairs()[1].ours, {.edge = edge, .threads = 2}));
  check_contract(made.view(), exact, 1, true);

  const auto sampler = pb::make_sampler(source.view(), combed_pairs()[1].ours, {.edge = edge});
  const pb::colour stretched = sampler->ewa({1.5 / 24, 6.5 / 20}, {1.0 / 24, 0}, {0, 1.0 / 20});
  check_near(static_cast<double>(stretched.r), exact.at(1, 6)[0], 2e-4);
  // Trilinear lookups read the image itself.
  check_near(static_cast<double>(sampler->trilinear({0.5 / 48, 0.5 / 40}, {}, {}).r),
             source.samples()[0], 1e-5);
}

TEST_CASE("a mirrored least-squares chain is right where centres fall on pixels", "[combs]") {
  const auto& [name, ours, plain] = combed_pairs()[4];
  for (const std::size_t width : {1023U, 208U, 405U}) {
    const test_image source = make_noise({width, 1}, pb::formats::r32f, 1, noise::black_and_white);
    for (const auto rounding :
         {pb::mip_rounding::floor, pb::mip_rounding::ceil, pb::mip_rounding::power_of_two}) {
      const pb::mip_chain chain = mipmapped(source, ours, {.rounding = rounding});
      for (std::size_t i = 4; i < chain.size(); ++i) {
        check_contract(chain.level(i),
                       reference::resample(reference::decode(source.view()), chain.level(i).size(),
                                           {plain}, {pb::edge_mode::mirror}),
                       1);
      }
    }
  }
}

TEST_CASE("combs keep the contract in 16 bits, where alpha or a curve magnifies errors",
          "[combs]") {
  for (unsigned seed = 0; seed < 32; ++seed) {
    dice random{seed};
    const std::string name =
        std::array{"quintic_b_spline", "quintic_omoms", "omoms", "b_spline"}[seed % 4];
    const pb::format format =
        (seed % 16 < 12 ? pb::formats::rgba16 : pb::formats::rgb16)
            .with(seed % 8 < 4 ? pb::transfer_curve::srgb : pb::transfer_curve::linear);
    const test_image source = resized(make_noise({32, 32}, format, seed, noise::black_and_white),
                                      {96, 96}, pb::nearest{});
    const std::size_t side = seed < 16 ? 64 : random.pick(std::array{48U, 130U});
    INFO("seed " << seed);
    const pb::any_kernel k = pb::cardinal(*pb::find_kernel(name));
    const test_image made = resized(source, {side, side}, k, {.simd = random.pick(simd_levels())});
    // The reference cuts its comb later than the documented kernel does, which would show here.
    const reference::kernel as_cut{k.radius(), [&](double x) { return k(x); }};
    check_contract(made.view(),
                   reference::resample(reference::decode(source.view()), made.size, {as_cut}), 1);
  }
}

TEST_CASE("a comb spreads NaN no further than three times its radius", "[combs]") {
  const std::array<pb::any_kernel, 4> kernels{
      pb::cardinal(pb::mitchell{}), pb::cardinal(pb::gaussian{0.4}), pb::cardinal(pb::omoms{}),
      pb::least_squares(pb::tent{})};
  for (unsigned seed = 0; seed < (engine_has_fast_math ? 0 : 96); ++seed) {
    dice random{seed};
    const std::size_t width = seed < 8 ? 126 : random.between(100, 300);
    const std::size_t outputs =
        random.pick(std::array{width / 2, width / 2, 2 * width / 3, 2 * width});
    test_image source = make_flat({width, width}, pb::formats::r32f, {0.5});
    const std::size_t hole = seed < 8 ? 125 : random.between(0, width - 1);
    *reinterpret_cast<float*>(source.view().at(hole, hole)) = std::nanf("");
    const pb::any_kernel& k = kernels[seed % 4];
    const pb::edge_mode edge = all_edges[(seed / 4 + 1) % 6];
    const std::vector<double> made =
        resized(source, {outputs, outputs}, k, {.edge = edge}).samples();
    const double scale = static_cast<double>(width) / static_cast<double>(outputs);
    double spread = 0;
    for (std::size_t i = 0; i < made.size(); ++i) {
      for (const std::size_t o : {i % outputs, i / outputs}) {
        double gap =
            std::abs((static_cast<double>(o) + 0.5) * scale - static_cast<double>(hole) - 0.5);
        gap = edge == pb::edge_mode::repeat ? std::min(gap, static_cast<double>(width) - gap) : gap;
        spread = std::isnan(made[i]) ? std::max(spread, gap) : spread;
      }
    }
    INFO("seed " << seed);
    CHECK(spread <= 3 * k.radius() * std::max(scale, 1.0) + 2);
  }
}
