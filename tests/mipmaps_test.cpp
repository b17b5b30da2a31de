// Mip chains, against the exact chain.
#include "support/images.hpp"

#include <algorithm>

namespace {

std::vector<std::size_t> widths_of(std::size_t base, pb::mip_rounding rounding) {
  const pb::mip_chain chain =
      mipmapped({{base, 3}, pb::formats::r8}, pb::box{}, {.rounding = rounding});
  std::vector<std::size_t> widths(chain.size());
  for (std::size_t i = 0; i < chain.size(); ++i) {
    widths[i] = chain.level(i).width();
  }
  return widths;
}

void check_chain(const test_image& source, const std::string& kernel, pb::mip_options options,
                 const std::vector<pb::simd_level>& levels, bool radial = false) {
  INFO(describe(source.view().shape())
       << ' ' << kernel << " edge " << static_cast<int>(options.edge.y));
  const reference::filter plain{.resample = reference::kernel_named(kernel), .radial = radial};
  std::vector<reference::picture> exact{reference::decode(source.view())};
  for (std::size_t i = 1; i < pb::mip_count(source.size, options); ++i) {
    exact.push_back(reference::resample(options.from_base ? exact.front() : exact.back(),
                                        pb::mip_extent(source.size, i, options), plain,
                                        {options.edge, options.border}));
  }
  const pb::any_kernel k = *pb::find_kernel(kernel);
  for (const pb::simd_level level : levels) {
    options.simd = level;
    const pb::mip_chain chain = mipmapped(source, radial ? pb::radial(k) : pb::filter{k}, options);
    REQUIRE(chain.size() == exact.size());
    for (std::size_t i = 0; i < chain.size(); ++i) {
      INFO("level " << i << " at " << pb::name_of(level));
      check_contract(chain.level(i), exact[i], 1, radial);
    }
  }
}

} // namespace

TEST_CASE("the three rounding rules", "[mipmaps]") {
  using sizes = std::vector<std::size_t>;
  CHECK(widths_of(1023, pb::mip_rounding::floor) ==
        sizes{1023, 511, 255, 127, 63, 31, 15, 7, 3, 1});
  CHECK(widths_of(600, pb::mip_rounding::ceil) == sizes{600, 300, 150, 75, 38, 19, 10, 5, 3, 2, 1});
  CHECK(widths_of(600, pb::mip_rounding::power_of_two) ==
        sizes{600, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1});
  CHECK(widths_of(8, pb::mip_rounding::power_of_two) == sizes{8, 4, 2, 1});
  CHECK(widths_of(1, pb::mip_rounding::ceil) == sizes{1, 1, 1});
  CHECK(pb::mip_count({1, 1}) == 1);
  CHECK(pb::mip_count({64, 64}, {.max_levels = 3}) == 3);
  CHECK((pb::mip_extent({16, 4, 9}, 2) == pb::extent{4, 1, 2}));
  CHECK((pb::mip_extent({16, 4, 9}, 2, {.slices = pb::slice_kind::array}) == pb::extent{4, 1, 9}));
}

TEST_CASE("every level of a random chain meets the contract", "[mipmaps]") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    dice random{seed};
    const pb::extent size =
        seed % 6 == 0
            ? pb::extent{random.between(1, 20), random.between(1, 20), random.between(2, 20)}
            : pb::extent{random.between(1, 130), seed % 6 == 1 ? 1 : random.between(1, 70)};
    const pb::mip_options options{
        .rounding = static_cast<pb::mip_rounding>(seed % 3),
        .max_levels = random.one_in(5) ? random.between(1, 4) : 0,
        .from_base = random.one_in(4),
        .output = random.one_in(3) ? std::optional{random_format(random)} : std::nullopt,
        .edge = {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)},
        .border = {0.2F, 0.9F, 0.4F, 0.8F}};
    const bool radial = seed % 12 == 5;
    check_chain(make_noise(size, random_format(random), seed),
                radial ? "jinc_lanczos"
                       : std::array{"kaiser", "box", "mitchell", "lanczos"}[seed % 4],
                options, simd_levels(), radial);
  }
}

TEST_CASE("16-bit chains meet the contract, with any alpha and curve", "[mipmaps]") {
  const auto sample = GENERATE(pb::sample_type::u16, pb::sample_type::f16);
  const auto alpha = GENERATE(pb::alpha_mode::independent, pb::alpha_mode::straight);
  const auto curve = GENERATE(pb::transfer_curve::linear, pb::transfer_curve::srgb);
  // The row engine makes a level that barely shrinks, and reads linear samples as stored. Integers
  // reach it only if the height stays the same, since the sliding engine takes their other shrinks.
  const int height = GENERATE(35, 1);
  const test_image source =
      make_noise({70, height}, pb::formats::rgba8.with(sample).with(alpha).with(curve), 5);
  check_chain(source, "tent", {.rounding = pb::mip_rounding::power_of_two}, simd_levels());
}

TEST_CASE("levels that stream through rings meet the contract", "[mipmaps]") {
  const test_image source = make_noise({803, 709}, pb::formats::rgba8_srgb, 1);
  for (const pb::edge_mode edge : all_edges) {
    check_chain(source, "lanczos", {.edge = edge, .border = {1, 0, 0, 1}}, {pb::simd_level::best});
  }
  check_chain(source, "nearest", {.rounding = pb::mip_rounding::power_of_two},
              {pb::simd_level::best});
}

TEST_CASE("a large opaque chain meets the contract, and so does one with a single hole",
          "[mipmaps]") {
  namespace f = pb::formats;
  for (unsigned seed = 0; seed < 10; ++seed) {
    const pb::format format = std::array{f::rgba8_srgb, f::rgba8, f::rgb8_srgb}[seed % 3];
    test_image source =
        make_noise({seed == 9 ? 515U : 512U, 128}, format, seed, noise::black_and_white);
    for (std::size_t at = 3; format.has_alpha() && at < source.bytes.size(); at += 4) {
      source.bytes[at] =
          seed / 2 == 3 && at + 1 == source.bytes.size() ? std::byte{0} : std::byte{255};
    }
    check_chain(source, std::array{"kaiser", "box", "mitchell", "lanczos"}[seed % 4],
                {.max_levels = seed == 3 ? 2U : 0U, .from_base = seed == 5}, simd_levels());
  }
}

TEST_CASE("the first levels of a box chain of bytes are exact means, with halves rounded up",
          "[mipmaps]") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    dice random{seed};
    const std::size_t exact_levels = 2 + seed % 2;
    // The first are large enough to reach the next level through a ring.
    const std::size_t most = seed < 2 ? 280 : 70;
    const pb::extent size{random.between(seed < 2 ? 260 : 1, most) << exact_levels,
                          random.between(seed < 2 ? 260 : 1, most / (seed < 2 ? 1 : 3))
                              << exact_levels,
                          seed % 5 == 4 ? 3U : 1U};
    const auto channels = std::array<std::uint16_t, 5>{4, 4, 1, 2, 6}[seed % 5];
    const test_image source =
        make_noise(size, pb::formats::independent(pb::sample_type::u8, channels), seed,
                   seed % 3 == 2 ? noise::black_and_white : noise::uniform);
    pb::mip_options options{.slices = pb::slice_kind::array, .edge = random.pick(all_edges)};
    INFO(describe(source.view().shape()));
    const pb::mip_chain chain = mipmapped(source, pb::box{}, options);
    for (std::size_t level = 1; level <= exact_levels; ++level) {
      const std::size_t side = std::size_t{1} << level;
      test_image expected{chain.level(level).size(), source.format};
      std::vector<std::size_t> sums(expected.bytes.size(), side * side / 2);
      for (std::size_t i = 0; i < source.bytes.size(); ++i) {
        const std::size_t pixel = i / channels;
        const std::size_t made =
            (pixel / size.width >> level) * expected.size.width + (pixel % size.width >> level);
        sums[made * channels + i % channels] += std::to_integer<std::size_t>(source.bytes[i]);
      }
      std::transform(sums.begin(), sums.end(), expected.bytes.begin(),
                     [&](std::size_t sum) { return static_cast<std::byte>(sum >> 2 * level); });
      check_same_bytes(copy_of(chain.level(level)), expected);
      for (const pb::simd_level simd : seed < 2 ? std::vector<pb::simd_level>{} : simd_levels()) {
        options.simd = simd;
        check_same_bytes(
            copy_of(mipmapped(source, *pb::parse_filter("area"), options).level(level)), expected);
      }
    }
    options.simd = pb::simd_level::best;
    options.threads = 3;
    check_same_chain(mipmapped(source, pb::box{}, options), chain);
    if (seed >= 2 && channels <= 4 && size.depth == 1) {
      check_chain(source, "box", options, {pb::simd_level::best});
    }
  }
}

TEST_CASE("streaming changes no byte, nor do threads", "[mipmaps]") {
  // Two levels stream. A chain of two levels streams none, so it shows what each should be.
  const test_image source =
      make_noise({1301, 1207}, independent_rgba8.with(pb::sample_type::f32), 2);
  for (const pb::edge_mode edge : {pb::edge_mode::mirror, pb::edge_mode::repeat}) {
    const pb::mip_options options{.max_levels = 5, .edge = edge};
    const pb::mip_chain chain = mipmapped(source, pb::kaiser{}, options);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      check_same_bytes(copy_of(chain.level(i)),
                       resized(copy_of(chain.level(i - 1)), chain.level(i).size(), pb::kaiser{},
                               {.edge = edge}));
    }
    pb::mip_options threaded = options;
    threaded.threads = edge == pb::edge_mode::repeat ? 3 : 40;
    check_same_chain(mipmapped(source, pb::kaiser{}, threaded), chain);
  }
}

TEST_CASE("a large chain keeps no large level whole", "[mipmaps]") {
  CHECK(pb::make_mip_plan({{4096, 4096}, pb::formats::rgba8_srgb})->scratch_size() < 8 << 20);
}

TEST_CASE("odd sizes do not shift the image", "[mipmaps]") {
  const pb::mip_chain chain =
      mipmapped({{5, 1}, pb::formats::r8, {0, 0, 0, 0, 250}}, pb::composite(pb::box{}, pb::box{}));
  check_near(samples_of(chain.level(1)), {0, 100}, 0);
}

TEST_CASE("channel order and swizzle apply once", "[mipmaps]") {
  const test_image source = make_flat({16, 16}, pb::formats::bgra8, {10, 20, 200, 255});
  const pb::mip_chain same = mipmapped(source, pb::kaiser{});
  const pb::mip_chain swapped =
      mipmapped(source, pb::kaiser{}, {.swizzle = {.r = pb::channel::b, .b = pb::channel::r}});
  for (std::size_t i = 0; i < 5; ++i) {
    check_same_bytes(copy_of(same.level(i)),
                     make_flat({16 >> i, 16 >> i}, source.format, {10, 20, 200, 255}));
    check_same_bytes(copy_of(swapped.level(i)),
                     make_flat({16 >> i, 16 >> i}, source.format, {200, 20, 10, 255}));
  }
}

TEST_CASE("an array's layers are separate textures", "[mipmaps]") {
  const test_image source = make_noise({33, 20, 3}, pb::formats::rgba8_srgb, 3);
  const pb::mip_chain all =
      mipmapped(source, pb::kaiser{}, {.alpha_coverage = 0.7F, .slices = pb::slice_kind::array});
  for (std::size_t z = 0; z < 3; ++z) {
    const pb::mip_chain one =
        mipmapped(copy_of(source.view().slice(z)), pb::kaiser{}, {.alpha_coverage = 0.7F});
    REQUIRE(all.size() == one.size());
    for (std::size_t i = 0; i < one.size(); ++i) {
      check_same_bytes(copy_of(all.level(i).slice(z)), copy_of(one.level(i)));
    }
  }
}

TEST_CASE("a plan fills the caller's views, again and again, without allocating", "[mipmaps]") {
  counting_allocator memory;
  const pb::result<pb::mip_plan> plan = pb::make_mip_plan(
      {{40, 24}, pb::formats::rgba8}, {.alpha_coverage = 0.5F, .memory = memory.get()});
  std::vector<std::byte> scratch(plan->scratch_size(), std::byte{0xff});
  const std::size_t planning = memory.calls;
  for (unsigned seed = 0; seed < 2; ++seed) {
    // The levels lie side by side in one sheet, the source first.
    test_image sheet = make_noise({80, 24}, pb::formats::rgba8, seed);
    std::vector<pb::image_view> levels;
    for (std::size_t i = 0, x = 0; i < plan->size(); x += levels[i++].width()) {
      levels.push_back(sheet.view().sub(
          {x, 0, plan->level_shape(i).size.width, plan->level_shape(i).size.height}));
    }
    const pb::mip_chain expected =
        mipmapped(copy_of(levels[0]), pb::defringed(pb::kaiser{}), {.alpha_coverage = 0.5F});
    require_ok(plan->run(levels[0], levels, scratch));
    for (std::size_t i = 0; i < levels.size(); ++i) {
      check_same_bytes(copy_of(levels[i]), copy_of(expected.level(i)));
    }
    check_refused(plan->run(levels[0], std::span{levels}.first(3)), code::shape_mismatch,
                  "number of level");
    levels[5] = levels[4].sub({0, 0, 1, 1});
    check_refused(plan->run(levels[0], levels), code::overlap, "level views");
    std::swap(levels[1], levels[2]);
    check_refused(plan->run(levels[0], levels), code::shape_mismatch, "destination");
  }
  CHECK(memory.calls == planning);
}

TEST_CASE("NaN left in the caller's scratch reaches no level", "[mipmaps]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::rgba8_srgb, pb::formats::rgba8,
                                     pb::formats::rgb8_srgb, pb::formats::r16);
  const pb::extent size =
      GENERATE(pb::extent{803, 711}, pb::extent{87, 4001}, pb::extent{200, 120});
  const test_image source = make_noise(size, format, 3);
  for (const pb::simd_level level : simd_levels()) {
    INFO(describe(source.view().shape()) << " at " << pb::name_of(level));
    const pb::result<pb::mip_plan> plan =
        pb::make_mip_plan(source.view().shape(), pb::mitchell{}, {.simd = level});
    const auto made_over = [&](std::byte filling) {
      pb::mip_chain chain = *plan->run(source.view());
      std::vector<pb::image_view> levels(chain.size());
      for (std::size_t i = 0; i < chain.size(); ++i) {
        levels[i] = chain.level(i);
      }
      std::vector<std::byte> scratch(plan->scratch_size(), filling);
      require_ok(plan->run(source.view(), levels, scratch));
      return chain;
    };
    check_same_chain(made_over(std::byte{0xff}), made_over(std::byte{0}));
  }
}

TEST_CASE("a depth pyramid is conservative at odd sizes", "[mipmaps]") {
  check_near(
      samples_of(mipmapped({{5, 1}, pb::formats::r16, {9, 8, 1, 7, 6}}, pb::minimum()).level(1)),
      {1, 1}, 0);
  for (const pb::extent size : {pb::extent{37, 21}, pb::extent{7, 9, 27}, pb::extent{201, 333}}) {
    const test_image source = make_noise(size, pb::formats::r32f, 4);
    for (const pb::simd_level level : simd_levels()) {
      const pb::mip_chain least =
          mipmapped(source, pb::minimum(), {.from_base = true, .simd = level});
      const pb::mip_chain most = mipmapped(source, pb::maximum(), {.simd = level});
      const auto expect = [](const pb::const_image_view& above, const pb::const_image_view& below,
                             double sign) {
        const std::vector<double> in = samples_of(above);
        std::vector<double> out(below.width() * below.height() * below.depth(), -sign);
        for (std::size_t i = 0; i < 8 * in.size(); ++i) {
          // Each corner of a source pixel, moved just inside it.
          const auto along = [&](std::size_t at, std::size_t axis) {
            return ((at + (i >> axis & 1)) * below.size()[axis] - (i >> axis & 1)) /
                   above.size()[axis];
          };
          const std::size_t row = i / 8 / above.width();
          double& kept = out[(along(row / above.height(), 2) * below.height() +
                              along(row % above.height(), 1)) *
                                 below.width() +
                             along(i / 8 % above.width(), 0)];
          kept = sign * std::max(sign * kept, sign * in[i / 8]);
        }
        check_near(samples_of(below), out, 0);
      };
      for (std::size_t i = 1; i < least.size(); ++i) {
        expect(source.view(), least.level(i), -1);
        expect(most.level(i - 1), most.level(i), 1);
      }
    }
  }
}

TEST_CASE("requests that make no sense are refused", "[mipmaps]") {
  check_refused(
      pb::make_mip_plan({1, pb::formats::r8}, pb::per_axis(pb::tent{}, pb::gaussian{-1})).status(),
      code::invalid_kernel, "sigma");
  const auto check = [](const pb::image_shape& shape, const pb::mip_options& options, code expected,
                        const std::string& cause) {
    check_refused(pb::make_mip_plan(shape, options).status(), expected, cause);
  };
  const pb::image_shape rgba{{8, 8}, pb::formats::rgba8};
  check({{8, 8}, pb::formats::rgb8}, {.alpha_coverage = 0.5F}, code::invalid_option,
        "alpha channel");
  check(rgba, {.alpha_coverage = 0.5F, .output = pb::formats::rgb565}, code::invalid_option,
        "alpha channel");
  check(rgba, {.alpha_coverage = 1.0F}, code::invalid_option, "reference");
  check(rgba, {.alpha_coverage = std::nanf("")}, code::invalid_option, "reference");
  check(rgba, {.alpha_coverage = 0.5F, .swizzle = {.a = pb::channel::one}}, code::invalid_option,
        "swizzle");
  check({{8, 4, 6}, pb::formats::r8}, {.slices = pb::slice_kind::cube}, code::invalid_extent,
        "square");
  check({{8, 8, 5}, pb::formats::r8}, {.slices = pb::slice_kind::cube}, code::invalid_extent,
        "six faces");
  check({{8, 8}, pb::formats::r8}, {.normal_map = pb::normal_map_options{}}, code::invalid_format,
        "red and green");
  check({{8, 8}, pb::formats::rgb8_srgb}, {.normal_map = pb::normal_map_options{}},
        code::invalid_format, "sRGB");
  check({{8, 8}, pb::formats::rgb8}, {.normal_map = {{.roughness_in_alpha = true}}},
        code::invalid_option, "roughness");
  check({{8, 8}, pb::formats::rgb8}, {.normal_map = {{pb::vector_encoding::plain}}},
        code::invalid_option, "negative");
  check(rgba, {.rounding = static_cast<pb::mip_rounding>(7)}, code::invalid_option, "rounding");
  check(rgba, {.output = pb::formats::bc3}, code::invalid_format, "compressed");
  check({{-1, 8}, pb::formats::r8}, {}, code::invalid_extent, "source");
  check_refused(pb::make_mipmaps({nullptr, {8, 8}, pb::formats::r8}).status(), code::null_data,
                "source");
  check_refused(pb::make_mip_plan({{1, 1}, pb::formats::r8}, pb::lanczos{-1}).status(),
                code::invalid_kernel, "lobes");
}

TEST_CASE("with no options, every level keeps the mean of a glow or a bright rim", "[mipmaps]") {
  for (const pb::extent size : {pb::extent{64, 64}, {75, 41}, {20, 18, 13}}) {
    std::vector<double> glow;
    for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
      const auto off_centre = [&](std::size_t at, std::size_t axis) {
        return (static_cast<double>(at % size[axis]) + 0.5) / static_cast<double>(size[axis]) - 0.5;
      };
      const double distance = std::hypot(off_centre(i, 0), off_centre(i / size.width, 1),
                                         off_centre(i / size.width / size.height, 2));
      glow.insert(glow.end(), {std::round(255 * std::max(0.0, 1 - 2.5 * distance)),
                               i % size.width == 0 ? 255.0 : 0});
    }
    const auto chain = pb::make_mipmaps(test_image{size, pb::formats::rg8, glow}.view(),
                                        {.output = pb::formats::rg32f});
    const auto mean_of = [&](std::size_t level, std::size_t c) {
      const std::vector<double> samples = samples_of(chain->level(level));
      double sum = 0;
      for (std::size_t i = c; i < samples.size(); i += 2) {
        sum += samples[i];
      }
      return sum / static_cast<double>(samples.size());
    };
    for (std::size_t i = 1; i < chain->size(); ++i) {
      check_near({mean_of(i, 0) / mean_of(0, 0), mean_of(i, 1) / mean_of(0, 1)}, {1, 1}, 0.01);
    }
  }
}
