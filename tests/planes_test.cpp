// Images in planes give and take the bytes of their interleaved twins.
#include "support/images.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/texture/compress.hpp>

#include <algorithm>
#include <cstring>
#include <deque>
#include <functional>
#include <utility>

namespace {

/// Its planes are whole, or take turns by rows, and may run backwards. The allocation ends with the
/// last sample.
class planar_image {
public:
  planar_image(const test_image& pixels, dice& random)
      : sample_(pixels.format.pixel_size() / pixels.format.channels()) {
    const auto [width, height, depth] = pixels.size;
    const std::size_t channels = pixels.format.channels();
    const std::size_t step = sample_ * (random.one_in(8) ? 2 : 1);
    const std::size_t line = step * width + (random.one_in(3) ? random.between(1, 9) : 0);
    const bool by_rows = random.one_in(4);
    const std::size_t row = by_rows ? line * channels : line;
    const std::size_t plane = by_rows ? line : row * height * depth;
    const bool backwards = random.one_in(3);
    bytes_.resize(plane * (channels - 1) + row * (height * depth - 1) + step * (width - 1) +
                  sample_);
    const auto stride = [](std::size_t count) { return static_cast<std::ptrdiff_t>(count); };
    view = {
        &bytes_[backwards ? plane * (channels - 1) : 0],
        pixels.size,
        pixels.format,
        {stride(step), stride(row), stride(row * height), stride(plane) * (backwards ? -1 : 1)}};
    for (std::size_t i = 0; i < pixels.bytes.size() / sample_; ++i) {
      std::memcpy(place_of(i), &pixels.bytes[i * sample_], sample_);
    }
  }
  planar_image(const planar_image&) = delete;
  planar_image& operator=(const planar_image&) = delete;
  ~planar_image() = default;

  /// Also checks that no byte between the samples has changed.
  [[nodiscard]] test_image take() {
    test_image pixels{view.size(), view.format()};
    for (std::size_t i = 0; i < pixels.bytes.size() / sample_; ++i) {
      std::memcpy(&pixels.bytes[i * sample_], place_of(i), sample_);
      std::memset(place_of(i), 0, sample_);
    }
    CHECK((bytes_ == std::vector<std::byte>(bytes_.size())));
    return pixels;
  }

  pb::image_view view;

private:
  [[nodiscard]] std::byte* place_of(std::size_t i) const {
    const std::size_t pixel = i / view.format().channels();
    const std::size_t row = pixel / view.width();
    return view.at(pixel % view.width(), row % view.height(), row / view.height()) +
           static_cast<std::ptrdiff_t>(i % view.format().channels()) * view.channel_stride();
  }

  std::size_t sample_;
  std::vector<std::byte> bytes_;
};

using image_call = std::function<pb::status(const pb::const_image_view&, const pb::image_view&)>;

/// With planes on either side, or on both.
void check_in_planes(const test_image& source, const pb::image_shape& shape, dice& random,
                     const image_call& call, std::size_t sides) {
  INFO(describe(source.view().shape()) << " to " << describe(shape) << ", sides " << sides);
  test_image expected{shape.size, shape.format};
  test_image made = expected;
  require_ok(call(source.view(), expected.view()));
  const planar_image from{source, random};
  planar_image to{made, random};
  require_ok(call((sides & 1) != 0 ? pb::const_image_view{from.view} : source.view(),
                  (sides & 2) != 0 ? to.view : made.view()));
  check_same_bytes((sides & 2) != 0 ? to.take() : made, expected);
}

} // namespace

TEST_CASE("any blit gives the same bytes in planes", "[planes]") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const bool has_many = random.one_in(10);
    const pb::format format =
        has_many ? pb::formats::independent(random.pick(plain_samples), 7) : random_format(random);
    const auto any_size = [&] {
      return pb::extent{random.between(1, 100), random.between(1, 12),
                        seed % 11 == 0 ? random.between(1, 3) : 1};
    };
    const test_image source = make_noise(any_size(), format, seed);
    const pb::image_shape shape{random.one_in(4) ? source.size : any_size(),
                                !has_many && random.one_in(2) ? random_format(random) : format};
    const pb::filter with =
        *pb::find_kernel(random.pick(std::array{"nearest", "box", "tent", "lanczos"}));
    pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                             .border = {1, 0, 1, 1},
                             .simd = random.pick(simd_levels())};
    options.anti_ringing = random.one_in(6);
    options.dither = random.one_in(6) ? pb::dither_mode::blue_noise : pb::dither_mode::none;
    check_in_planes(
        source, shape, random,
        [&](const auto& from, const auto& to) { return pb::blit(from, to, with, options); },
        1 + seed % 3);
  }
}

TEST_CASE("one plan runs on large images of either layout, with the same bytes", "[planes]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    pb::format format = random_format(random);
    format.alpha = random.one_in(5) ? format.alpha : pb::alpha_mode::independent;
    // The larger of the two has just enough pixels to be filtered plane by plane.
    const pb::extent large = seed % 15 == 0 ? pb::extent{2, 33000} : pb::extent{360, 186};
    const pb::extent less =
        seed % 15 == 0
            ? pb::extent{2, 9000}
            : random.pick(std::array{pb::extent{180, 93}, pb::extent{120, 62}, pb::extent{251, 150},
                                     pb::extent{19, 11}, pb::extent{360, 70}});
    const bool enlarges = random.one_in(3);
    const test_image source = make_noise(enlarges ? less : large, format, seed);
    const pb::image_shape shape{enlarges ? large : less,
                                random.one_in(4) ? format.with(random.pick(plain_samples))
                                                 : format};
    const pb::any_kernel k =
        *pb::find_kernel(random.pick(std::array{"box", "tent", "mitchell", "lanczos"}));
    const auto plan = pb::make_plan(
        source.view().shape(), shape, seed % 10 == 1 ? pb::radial(pb::tent{}) : pb::filter{k},
        {.anti_ringing = random.one_in(8),
         .simd = random.one_in(2) ? pb::simd_level::best : random.pick(simd_levels())});
    require_ok(plan.status());
    std::vector<std::byte> scratch(plan->scratch_size());
    check_in_planes(
        source, shape, random,
        [&](const auto& from, const auto& to) { return plan->run(from, to, {.scratch = scratch}); },
        3);
  }
}

TEST_CASE("the other calls give the same bytes in planes", "[planes]") {
  using from = const pb::const_image_view&;
  using to = const pb::image_view&;
  const auto second_level = [](const pb::mip_options& options) {
    return [=](from source, to made) {
      const pb::result<pb::mip_chain> chain = pb::make_mipmaps(source, pb::box{}, options);
      return chain ? pb::blit(chain->level(1), made) : chain.status();
    };
  };
  const std::vector<image_call> calls{
      second_level({}),
      second_level({.alpha_coverage = 0.5F}),
      [](from source, to made) {
        return pb::warp(source, made, pb::transform::scaling(0.7, 1.3), pb::catmull_rom{});
      },
      [](from source, to made) {
        return pb::height_to_normal_map(source,
                                        {made.data(), made.size(),
                                         made.format().with(pb::transfer_curve::linear),
                                         made.steps()},
                                        pb::b_spline{});
      },
      [](from source, to made) {
        return pb::pack_channels({{{source, pb::channel::b}, {source, pb::channel::a}, {}, {}}},
                                 made);
      },
      [](from source, to made) {
        return pb::accumulate_frame({.samples = source}, source, made, pb::tent{});
      },
      [](from source, to made) {
        const pb::status copied = pb::convert(source, made);
        return copied ? pb::bleed_colour(made) : copied;
      },
      [](from source, to made) {
        const auto blocks = pb::compress_texture(pb::texture_view{source}, pb::formats::bc1_srgb,
                                                 {.effort = pb::compression_effort::fast});
        return blocks ? pb::convert(blocks->level(0), made) : blocks.status();
      },
      [](from source, to made) {
        return pb::convert(
            pb::read_ktx2(pb::write_ktx2(pb::texture_view{source})->bytes())->level(0), made);
      },
      [](from source, to made) {
        return pb::convert(pb::read_dds(pb::write_dds(pb::texture_view{source})->bytes())->level(0),
                           made);
      }};
  for (unsigned seed = 0; seed < 6 * calls.size(); ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const test_image source = make_noise(
        {random.between(4, 70), random.between(4, 12)},
        random.pick(std::array{pb::formats::rgba8_srgb, pb::formats::rgba8, pb::formats::rgba16f}),
        seed, random.one_in(2) ? noise::uniform : noise::black_and_white);
    check_in_planes(source, source.view().shape(), random, calls[seed / 6], 3);
  }
}

TEST_CASE("a channel stride alone describes packed planes", "[planes]") {
  const test_image source{{2, 2}, pb::formats::rgb16, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}};
  test_image made{{2, 6}, pb::formats::r16};
  require_ok(
      pb::convert(source.view(), {made.bytes.data(), source.size, source.format, {.channel = 8}}));
  CHECK(made.samples() == std::vector<double>{1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12});
  require_ok(
      pb::convert(source.view(), {made.bytes.data(), source.size, source.format, {.channel = 4}}));
  CHECK(made.samples() == std::vector<double>{1, 4, 2, 5, 3, 6, 7, 10, 8, 11, 9, 12});
}

TEST_CASE("images in planes overlap just where they share a byte", "[planes]") {
  std::vector<std::byte> bytes(400);
  for (unsigned seed = 0; seed < 300; ++seed) {
    dice random{seed};
    std::array<pb::image_view, 2> views;
    std::array<std::vector<const std::byte*>, 2> places;
    for (std::size_t side = 0; side < 2; ++side) {
      const std::ptrdiff_t row = random.pick(std::array{3, 7});
      const std::ptrdiff_t plane = random.pick(std::array{14, 31, -14, -20});
      views[side] = {
          &bytes[random.between(100, 140)], {3, 2}, pb::formats::rgb8, {1, row, 0, plane}};
      for (std::ptrdiff_t i = 0; i < 18; ++i) {
        places[side].push_back(views[side].at(0) + i % 3 + i / 3 % 2 * row + i / 6 * plane);
      }
    }
    const bool share = std::find_first_of(places[0].begin(), places[0].end(), places[1].begin(),
                                          places[1].end()) != places[0].end();
    CHECK(pb::convert(views[0], views[1]).code() == (share ? code::overlap : code::ok));
  }
}

TEST_CASE("a channel stride is refused where channels have no bytes of their own", "[planes]") {
  std::vector<std::byte> bytes(256);
  test_image made{{4, 4}, pb::formats::rgba8};
  for (const pb::format& format : {pb::formats::rgb565, pb::formats::bc1}) {
    check_refused(pb::convert({bytes.data(), {4, 4}, format, {.channel = 64}}, made.view()),
                  code::invalid_stride, "channel stride");
  }
  check_refused(pb::convert(made.view(), {bytes.data(), {4, 4}, made.format, {1, 4, 0, 15}}),
                code::invalid_stride, "destination");
}

TEST_CASE("a chain's levels may be in planes", "[planes]") {
  dice random{1};
  for (const pb::format& format :
       {pb::formats::rgba8_srgb, independent_rgba8, pb::formats::rgba16f}) {
    for (const pb::mip_options& options :
         {pb::mip_options{.max_levels = 4}, {.alpha_coverage = 0.4F, .max_levels = 4}}) {
      const test_image source = make_noise({128, 64}, format, 1);
      const pb::mip_chain expected = mipmapped(source, pb::box{}, options);
      std::deque<planar_image> planes;
      std::vector<pb::image_view> levels;
      levels.reserve(expected.size());
      for (std::size_t i = 0; i < expected.size(); ++i) {
        levels.push_back(
            planes.emplace_back(test_image{expected.level(i).size(), format}, random).view);
      }
      require_ok(pb::make_mip_plan(source.view().shape(), pb::box{}, options)
                     ->run(planar_image{source, random}.view, levels));
      for (std::size_t i = 0; i < expected.size(); ++i) {
        check_same_bytes(planes[i].take(), copy_of(expected.level(i)));
      }
    }
  }
}
