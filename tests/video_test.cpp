// Blits from frames in YCbCr, to them and between them.
#include "reference/frames.hpp"
#include "support/images.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/video.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace {

constexpr std::array frame_layouts{pb::frame_layout::nv12,      pb::frame_layout::yuy2,
                                   pb::frame_layout::uyvy,      pb::frame_layout::planar420,
                                   pb::frame_layout::planar422, pb::frame_layout::planar444};
constexpr std::array all_sitings{pb::chroma_siting::left, pb::chroma_siting::centre,
                                 pb::chroma_siting::top_left};

/// In an allocation of exactly its size.
struct test_frame {
  pb::frame_shape shape;
  std::vector<std::byte> bytes = std::vector<std::byte>(shape.bytes());

  [[nodiscard]] pb::frame_view view() { return {bytes.data(), shape.size, shape.format}; }
  [[nodiscard]] pb::const_frame_view view() const {
    return {bytes.data(), shape.size, shape.format};
  }
  [[nodiscard]] reference::frame codes() const { return reference::unpack(shape, bytes.data()); }
};

/// `code_at(plane, x, y)` gives each sample.
template <class Codes>
test_frame frame_of(const pb::frame_shape& shape, Codes code_at) {
  reference::frame made = test_frame{shape}.codes();
  for (std::size_t c = 0; c < 3; ++c) {
    const std::size_t width = c == 0 ? shape.size.width : shape.chroma_size().width;
    for (std::size_t i = 0; i < made.codes[c].size(); ++i) {
      made.codes[c][i] = static_cast<double>(code_at(c, i % width, i / width));
    }
  }
  return {shape, reference::pack(made)};
}

test_frame noisy_frame(const pb::frame_shape& shape, dice& random) {
  return frame_of(shape, [&](auto...) { return random.between(0, (1U << shape.format.bits) - 1); });
}

pb::frame_format random_frame_format(dice& random) {
  return {random.pick(frame_layouts), random.pick(std::array{8, 8, 8, 9, 10, 12, 14, 16}),
          static_cast<pb::ycbcr_matrix>(random.between(0, 2)),
          static_cast<pb::ycbcr_range>(random.between(0, 1)), random.pick(all_sitings)};
}

std::string in_words(const pb::frame_shape& shape) {
  const pb::frame_format& f = shape.format;
  std::ostringstream text;
  text << shape.size.width << 'x' << shape.size.height << " layout " << static_cast<int>(f.layout)
       << " bits " << f.bits << " range " << static_cast<int>(f.range) << " siting "
       << static_cast<int>(f.siting);
  return text.str();
}

/// The sizes, filter and options of a blit. A few are of several tiles across, or down.
struct frame_job {
  explicit frame_job(dice& random) {
    const pb::extent most = random.one_in(8)
                                ? pb::extent{1500, 6}
                                : (random.one_in(8) ? pb::extent{12, 400} : pb::extent{70, 24});
    const auto any_size = [&] {
      return pb::extent{random.between(1, most.width), random.between(1, most.height)};
    };
    from = any_size();
    to = random.one_in(3) ? from : any_size();
    kernel = random.pick(std::array{"tent", "catmull_rom", "mitchell", "lanczos"});
    options.simd = random.pick(simd_levels());
    options.threads = random.one_in(4) ? 3 : 1;
    if (random.one_in(3)) {
      options.edge = {random.pick(all_edges), random.pick(all_edges)};
      options.border = {0.25F, 0.5F, 1, 1};
    } else if (random.one_in(4)) {
      options.source = {0.25, -0.5, 0.75 * static_cast<double>(from.width),
                        static_cast<double>(from.height)};
    }
  }

  [[nodiscard]] reference::filter exact() const { return {reference::kernel_named(kernel)}; }
  [[nodiscard]] reference::setting setting() const {
    return {options.edge, options.border, options.source};
  }

  /// In one call. Four regions of a plan must give the same bytes.
  template <class Source, class Made>
  void run(const Source& source, Made& made, dice& random) const {
    const pb::filter with = *pb::find_kernel(kernel);
    Made in_parts = made;
    require_ok(pb::blit(source.view(), made.view(), with, options));
    const auto plan = pb::make_plan(source.view().shape(), made.view().shape(), with, options);
    require_ok(plan.status());
    std::vector<std::byte> scratch(plan->scratch_size(), std::byte{0xff});
    const std::size_t x = 2 * random.between(0, (to.width - 1) / 2);
    const std::size_t y = 2 * random.between(0, (to.height - 1) / 2);
    for (const pb::rect part : {pb::rect{x, y, to.width - x, to.height - y},
                                {0, y, x, to.height - y},
                                {x, 0, to.width - x, y},
                                {0, 0, x, y}}) {
      require_ok(plan->run(source.view(), in_parts.view(), {part, scratch}));
    }
    CHECK((made.bytes == in_parts.bytes));
  }

  pb::extent from;
  pb::extent to;
  std::string kernel;
  pb::blit_options options;
};

} // namespace

TEST_CASE("a frame becomes any image as the definitions say", "[video]") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    dice random{seed};
    const frame_job job{random};
    pb::frame_format from = random_frame_format(random);
    if (random.one_in(4)) {
      from.transfer = random.pick(std::array{pb::transfer_curve::bt709, pb::transfer_curve::srgb});
    }
    const test_frame source = noisy_frame({job.from, from}, random);
    test_image made{job.to, random_format(random)};
    INFO("seed " << seed << ": " << in_words(source.shape) << " to "
                 << describe(made.view().shape()));
    job.run(source, made, random);
    const pb::transfer_curve curve = from.transfer.value_or(made.format.transfer);
    const reference::picture exact =
        reference::frame_to_picture(source.codes(), curve, job.to, job.exact(), job.setting());
    // Codes out of range make light of up to 6, by way of a curve that is as steep.
    const reference::deviation found =
        reference::compare(made.view(), exact, curve != made.format.transfer ? 20 : 4);
    INFO(found.where);
    CHECK((made.format.sample == pb::sample_type::u8 ? found.worst : found.share_of_limit) <= 1);
  }
}

TEST_CASE("any image becomes a frame as the definitions say", "[video]") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    dice random{seed};
    const frame_job job{random};
    pb::format from = random_format(random);
    from.alpha = pb::alpha_mode::independent;
    const test_image source = make_noise(job.from, from, seed);
    test_frame made{{job.to, random_frame_format(random)}};
    if (random.one_in(4)) {
      made.shape.format.transfer = pb::transfer_curve::bt709;
    }
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to "
                 << in_words(made.shape));
    job.run(source, made, random);
    const reference::picture colours =
        reference::resample(reference::decode(source.view()), job.to, job.exact(), job.setting());
    const reference::frame exact =
        reference::picture_to_frame(colours, made.shape.format.transfer.value_or(from.transfer),
                                    made.shape.format, job.exact());
    CHECK(reference::worst_difference(made.codes(), exact) <= 1);
  }
}

TEST_CASE("a frame becomes another as the definitions say", "[video]") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    dice random{seed};
    const frame_job job{random};
    const test_frame source = noisy_frame({job.from, random_frame_format(random)}, random);
    test_frame made{{job.to, random.one_in(3) ? source.shape.format : random_frame_format(random)}};
    INFO("seed " << seed << ": " << in_words(source.shape) << " to " << in_words(made.shape));
    job.run(source, made, random);
    constexpr auto curve = pb::transfer_curve::bt709;
    const reference::frame exact =
        source.shape.format.matrix == made.shape.format.matrix
            ? reference::resample(source.codes(), curve, made.shape, job.exact(), job.setting())
            : reference::picture_to_frame(reference::frame_to_picture(source.codes(), curve, job.to,
                                                                      job.exact(), job.setting()),
                                          curve, made.shape.format, job.exact());
    CHECK(reference::worst_difference(made.codes(), exact) <= 1);
  }
}

TEST_CASE("a frame of its own size and format is copied by default", "[video]") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    dice random{seed};
    const test_frame source =
        noisy_frame({frame_job{random}.from, random_frame_format(random)}, random);
    test_frame made{source.shape};
    require_ok(pb::blit(source.view(), made.view()));
    CHECK((made.bytes == source.bytes));
  }
}

// A ramp tells where each sample lies. A quarter of a pixel would be 100 codes.
TEST_CASE("chroma lies where its siting says", "[video]") {
  constexpr std::array<std::array<double, 2>, 3> first_places{{{0.5, 1}, {1, 1}, {0.5, 0.5}}};
  for (std::size_t i = 0; i < all_sitings.size(); ++i) {
    const pb::frame_shape halved{
        {33, 31}, {.bits = 16, .range = pb::ycbcr_range::full, .siting = all_sitings[i]}};
    pb::frame_shape whole = halved;
    whole.format.layout = pb::frame_layout::planar444;
    const auto ramps = [](const pb::frame_shape& shape, std::array<double, 2> first,
                          double spacing) {
      return frame_of(shape, [&](std::size_t c, std::size_t x, std::size_t y) {
        return c == 0
                   ? 32768
                   : 26000 + 400 * (first[c - 1] + spacing * static_cast<double>(c == 1 ? x : y));
      });
    };
    const test_frame few = ramps(halved, first_places[i], 2);
    const test_frame all = ramps(whole, {0.5, 0.5}, 1);
    const auto check_middle = [](const auto& source, const test_frame& expected) {
      test_frame made{expected.shape};
      require_ok(pb::blit(source, made.view()));
      const std::size_t middle = expected.codes().codes[1].size() / 2 + 7;
      for (const std::size_t c : {1U, 2U}) {
        check_near(made.codes().codes[c][middle], expected.codes().codes[c][middle], 1);
      }
    };
    check_middle(few.view(), all);
    check_middle(all.view(), few);
    test_image colours{whole.size, pb::formats::rgb32f};
    require_ok(pb::blit(few.view(), colours.view()));
    check_middle(colours.view(), all);
    require_ok(pb::blit(all.view(), colours.view()));
    check_middle(colours.view(), few);
  }
}

TEST_CASE("red has the codes that the standards list", "[video]") {
  using enum pb::ycbcr_matrix;
  const test_image red = make_flat({2, 2}, pb::formats::rgb8_srgb, {255, 0, 0});
  for (const auto& [format, codes] :
       {std::pair{pb::formats::nv12, std::vector{63.0, 102.0, 240.0}},
        {{.matrix = bt601}, {81, 90, 240}},
        {{.matrix = bt601, .range = pb::ycbcr_range::full}, {76, 85, 255}},
        {{.bits = 10, .matrix = bt2020}, {294, 387, 960}}}) {
    test_frame made{{red.size, format}};
    require_ok(pb::blit(red.view(), made.view()));
    const reference::frame found = made.codes();
    CHECK(std::vector{found.codes[0][3], found.codes[1][0], found.codes[2][0]} == codes);
  }
}

TEST_CASE("a frame in PQ shows reference white as white, and keeps its light as floats",
          "[video]") {
  // 573 is 203 cd/m², as ITU-R BT.2408 lists it.
  const test_frame white = frame_of({{5, 3}, pb::formats::hdr10},
                                    [](std::size_t c, auto...) { return c == 0 ? 573 : 512; });
  test_image shown{{3, 2}, pb::formats::rgb8_srgb};
  require_ok(pb::blit(white.view(), shown.view()));
  check_same_bytes(shown, make_flat(shown.size, shown.format, {255, 255, 255}));
  test_image light{{1, 1}, pb::formats::rgba32f};
  require_ok(pb::blit(white.view(), light.view()));
  check_near(light.samples(), {0.0203, 0.0203, 0.0203, 1}, 1e-4);
  test_frame again{white.shape};
  require_ok(pb::blit(shown.view(), again.view()));
  CHECK((again.bytes == white.bytes));
}

TEST_CASE("a frame's planes may lie anywhere, with any row stride", "[video]") {
  dice random{1};
  const test_frame packed = noisy_frame({{37, 21}, pb::formats::i420}, random);
  const auto upside_down = [](std::vector<std::byte>& plane, std::size_t rows) {
    plane.resize(64 * rows);
    return pb::frame_view::plane{&plane[64 * (rows - 1)], -64};
  };
  std::array<std::vector<std::byte>, 3> planes;
  const pb::frame_view scattered{
      {upside_down(planes[0], 21), upside_down(planes[1], 11), upside_down(planes[2], 11)},
      {37, 21},
      pb::formats::i420};
  std::vector<std::byte> padded(std::size_t{48} * (21 + 11));
  const pb::frame_view pitched{padded.data(), {37, 21}, pb::formats::nv12, 48};
  test_frame again{packed.shape};
  require_ok(pb::blit(packed.view(), scattered));
  require_ok(pb::blit(scattered, pitched));
  require_ok(pb::blit(pitched, again.view()));
  CHECK((again.bytes == packed.bytes));
  CHECK(planes[2][0] == packed.bytes[packed.bytes.size() - 19]);
  CHECK(padded[48 * 31 + 37] == packed.bytes.back());
}

TEST_CASE("dither keeps the mean of a frame's finer codes", "[video]") {
  const test_frame source = frame_of({{128, 128}, pb::formats::p010}, [](auto...) { return 401; });
  test_frame made{{source.shape.size, pb::formats::nv12}};
  require_ok(pb::blit(source.view(), made.view(), {.dither = pb::dither_mode::blue_noise}));
  for (const std::vector<double>& plane : made.codes().codes) {
    const auto share = [&](double wanted) {
      return static_cast<double>(std::count(plane.begin(), plane.end(), wanted)) /
             static_cast<double>(plane.size());
    };
    check_near({share(100), share(101)}, {0.75, 0.25}, 0.01);
  }
}

TEST_CASE("a frame that cannot be used is refused with the cause, and nothing is written",
          "[video]") {
  test_frame frame{{{8, 6}, pb::formats::nv12}};
  test_image image = make_noise({8, 6}, pb::formats::rgb8, 1);
  std::byte* bytes = frame.bytes.data();
  const auto to = [&](const pb::frame_view& made) { return pb::blit(image.view(), made); };
  check_refused(to({bytes, {8, 6}, {.bits = 7}}), code::invalid_format, "destination");
  check_refused(to({bytes, {0, 6}, {}}), code::invalid_extent, "destination");
  check_refused(to({{{{bytes}, {}, {}}}, {8, 6}, {}}), code::null_data, "destination");
  check_refused(to({{{{bytes}, {bytes + 40}, {}}}, {8, 6}, {}}), code::overlap, "luma and chroma");
  check_refused(to({{{{bytes}, {bytes + 16, 2}, {bytes + 32, 4}}}, {4, 4}, pb::formats::i420}),
                code::invalid_stride, "Cb and Cr");
  check_refused(pb::blit(frame.view(), frame.view()), code::overlap, "overlap");
  check_refused(pb::blit(make_noise({8, 6, 2}, image.format, 1).view(), frame.view()),
                code::invalid_extent, "depth");
  const auto plan = pb::make_plan(image.view().shape(), frame.shape);
  check_refused(plan->run(image.view(), frame.view(), {pb::rect{1, 0, 2, 2}}), code::invalid_option,
                "chroma");
  check_refused(plan->run(image.view(), pb::frame_view{bytes, {8, 6}, pb::formats::i420}),
                code::shape_mismatch, "destination");
  CHECK((frame.bytes == test_frame{frame.shape}.bytes));
}

TEST_CASE("a texture file in YCbCr is loaded once its decoder is named", "[video]") {
  const test_image red{1, pb::formats::rgba8_srgb, {81, 90, 81, 240}};
  const pb::file_bytes written = *pb::write_dds(pb::texture_view{red.view()});
  std::vector<std::byte> file(written.bytes().begin(), written.bytes().end());
  file[128] = std::byte{107}; // DXGI_FORMAT_YUY2
  check_refused(pb::load_dds(file).status(), code::unsupported_file, "decode_frame");
  const auto loaded = pb::load_dds(file, {.frame_decoder = pb::decode_frame});
  require_ok(loaded.status());
  check_near(samples_of(loaded->level(0)), {255, 0, 0}, 1);
}
