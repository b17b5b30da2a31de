// The block encoders. Other programs judge the decoders that read their blocks back.
#include "support/images.hpp"

#include <phaseblit/texture/compress.hpp>

#include <cmath>
#include <numeric>

namespace {

constexpr std::array all_efforts{pb::compression_effort::fast, pb::compression_effort::normal,
                                 pb::compression_effort::best};
constexpr std::array encoded_formats{
    pb::formats::bc1,       pb::formats::bc3,         pb::formats::bc4,
    pb::formats::bc4_snorm, pb::formats::bc5,         pb::formats::bc5_snorm,
    pb::formats::bc6h,      pb::formats::bc6h_signed, pb::formats::bc7};

pb::image encoded(const pb::const_image_view& source, const pb::format& to,
                  const pb::compress_options& options = {}) {
  pb::image blocks = *pb::make_image(source.size(), to);
  require_ok(pb::compress(source, blocks.view(), options));
  return blocks;
}

/// As stored values, from 0 or -1 to 1.
std::vector<double> values_in(const pb::const_image_view& view) {
  const pb::format data =
      view.format().with(pb::transfer_curve::linear).with(pb::alpha_mode::independent);
  test_image floats{view.size(), data.with(pb::sample_type::f32)};
  require_ok(pb::convert({view.data(), view.size(), data, view.steps()}, floats.view()));
  return floats.samples();
}

/// In 255ths.
double root_mean_square(const pb::const_image_view& a, const pb::const_image_view& b) {
  const std::vector<double> first = values_in(a);
  const std::vector<double> second = values_in(b);
  REQUIRE(first.size() == second.size());
  double sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    sum += (first[i] - second[i]) * (first[i] - second[i]);
  }
  return 255 * std::sqrt(sum / static_cast<double>(first.size()));
}

bool is_same_image(const pb::image& a, const pb::image& b) {
  return std::equal(a.bytes().begin(), a.bytes().end(), b.bytes().begin(), b.bytes().end());
}

/// Each block has one of the pixels.
test_image flat_blocks(const test_image& pixels) {
  return resized(pixels, {4 * pixels.size.width, 4}, pb::nearest{});
}

/// Smooth and sharp parts, with alpha on the right only, and gray along the bottom.
test_image varied_picture(pb::extent size) {
  test_image made =
      resized(make_noise({size.width / 3 + 1, size.height / 5 + 1}, independent_rgba8, 3), size,
              pb::tent{});
  for (std::size_t i = 0; i < size.width * size.height; ++i) {
    std::byte* pixel = &made.bytes[4 * i];
    pixel[3] = 2 * (i % size.width) < size.width ? std::byte{255} : pixel[3];
    if (i / size.width + 5 >= size.height) {
      pixel[1] = pixel[2] = pixel[0];
    }
  }
  made.format = pb::formats::rgba8;
  return made;
}

} // namespace

TEST_CASE("flat blocks are as exact as the format allows", "[compress]") {
  std::vector<double> codes;
  for (int i = 0; i < 256; ++i) {
    codes.insert(codes.end(), {1.0 * i, 255.0 - i, 1.0 * (i * 7 % 256), 1.0 * (i * 3 % 256)});
  }
  const test_image flat = flat_blocks({{256, 1}, independent_rgba8, codes});
  const auto decoded = [&](const pb::format& to, const pb::swizzle& picks = {}) {
    return values_in(
        encoded(flat.view(), to.with(pb::alpha_mode::independent), {.swizzle = picks}).view());
  };
  const std::vector<double> wanted = values_in(flat.view());
  check_near(decoded(pb::formats::bc7), wanted, 1e-6);
  const std::vector<double> bc3 = decoded(pb::formats::bc3);
  const std::vector<double> bc1 = decoded(pb::formats::bc1, {.a = pb::channel::one});
  for (std::size_t i = 0; i < wanted.size(); i += 16) {
    // In bytes: the nearest colour among the thirds, or the halves, of five and six bits.
    const auto squared_miss = [&](double value, std::size_t c) {
      return std::pow(std::round(255 * value) - std::round(255 * wanted[i + c]), 2);
    };
    const auto least = [&](double parts) {
      double sum = 0;
      for (std::size_t c = 0; c < 3; ++c) {
        const double steps = parts * (c == 1 ? 63 : 31);
        sum += squared_miss(std::round(wanted[i + c] * steps) / steps, c);
      }
      return sum;
    };
    const auto found = [&](const std::vector<double>& got) {
      return squared_miss(got[i], 0) + squared_miss(got[i + 1], 1) + squared_miss(got[i + 2], 2);
    };
    check_near({found(bc3), bc3[i + 3], bc1[i + 3]}, {least(3), wanted[i + 3], 1}, 1e-6);
    // Halves are passed over where a decoder that rounds down would be two steps out.
    CHECK(found(bc1) <= (least(2) == 0 ? 0 : least(3)));
  }

  const test_image fine = flat_blocks(make_noise({100, 1}, pb::formats::rg16, 1));
  check_near(values_in(encoded(fine.view(), pb::formats::bc5).view()), values_in(fine.view()),
             (0.5 / 7 + 0.02) / 255);
  const test_image bytes = flat_blocks(make_noise({100, 1}, pb::formats::rg8_snorm, 1));
  check_near(values_in(encoded(bytes.view(), pb::formats::bc5_snorm).view()),
             values_in(bytes.view()), 1e-6);
  const test_image light = flat_blocks(
      {{3, 1}, pb::formats::rgb16f, {0, 1, 65504, 0.1, 0x1p-24, 3000, -2.5, -65504, 7}});
  std::vector<double> halves = values_in(light.view());
  check_near(values_in(encoded(light.view(), pb::formats::bc6h_signed).view()), halves, 0);
  std::replace_if(
      halves.begin(), halves.end(), [](double value) { return value < 0; }, 0);
  check_near(values_in(encoded(light.view(), pb::formats::bc6h).view()), halves, 0);
}

TEST_CASE("a ramp is kept to within the spacing of its indices", "[compress]") {
  // Evenly spread values, rounded to steps of s, are s / sqrt(12) out. Endpoints add some more.
  const auto [format, steps, rounding] =
      GENERATE(table<pb::format, double, double>({{pb::formats::bc1, 3, 1.2},
                                                  {pb::formats::bc3, 3, 1.2},
                                                  {pb::formats::bc4, 7, 0.1},
                                                  {pb::formats::bc5_snorm, 7, 0.2},
                                                  {pb::formats::bc7, 15, 0.4},
                                                  {pb::formats::bc6h, 15, 0.5},
                                                  {pb::formats::bc6h_signed, 15, 1}}));
  const bool is_signed = format == pb::formats::bc5_snorm || format == pb::formats::bc6h_signed;
  const pb::extent size{GENERATE(3U, 13U), GENERATE(1U, 6U), 2};
  std::vector<double> values;
  for (std::size_t i = 0; i < size.width * size.height * size.depth * format.channels(); ++i) {
    const std::size_t pixel = i / format.channels();
    const std::size_t c = i % format.channels();
    const auto place =
        static_cast<double>(pixel % size.width + 4 * (pixel / size.width % size.height));
    const double byte = c == 3 ? 255 : (c == 1 ? 250 - 3 * place : 130 + 3 * place);
    values.push_back(byte / (is_signed && c == 1 ? -255 : 255));
  }
  const test_image ramp{size, format.with(pb::sample_type::f32), values};
  for (const pb::compression_effort effort : all_efforts) {
    CHECK(root_mean_square(encoded(ramp.view(), format, {.effort = effort}).view(), ramp.view()) <
          45 / steps / std::sqrt(12) + rounding);
  }
}

TEST_CASE("blocks that a format can hold are found again", "[compress]") {
  // Two colours on the grid of BC7's coarsest mode for each subset of a partition.
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::bc7, pb::formats::bc6h);
  const bool has_three = format == pb::formats::bc7;
  const std::string shape = has_three ? "0011001102212222" : "0001001100110111";
  std::vector<double> values;
  for (std::size_t i = 0; i < 16; ++i) {
    for (std::size_t c = 0; c < format.channels(); ++c) {
      const bool is_own = c == static_cast<std::size_t>(shape[i] - '0');
      values.push_back(c == 3 || (is_own && i % 2 == 0)
                           ? 1
                           : (has_three ? (is_own ? 132 : 66) / 255.0 : (is_own ? 0.5 : 0.25)));
    }
  }
  const test_image block{{4, 4}, format.with(pb::sample_type::f32), values};
  check_near(
      values_in(encoded(block.view(), format, {.effort = pb::compression_effort::best}).view()),
      values, has_three ? 1e-6 : 0.04);

  const test_image mask{{4, 2}, pb::formats::r8, {0, 255, 100, 110, 102, 104, 106, 108}};
  check_near(values_in(encoded(mask.view(), pb::formats::bc4).view()), values_in(mask.view()),
             1e-6);
}

TEST_CASE("more effort leaves less error, and opaque pixels stay opaque", "[compress]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::bc3, pb::formats::bc7);
  const test_image source = varied_picture({16, 12});
  double last = 255;
  for (const pb::compression_effort effort : all_efforts) {
    const pb::image blocks = encoded(source.view(), format, {.effort = effort});
    const double error = root_mean_square(blocks.view(), source.view());
    CHECK(error < last);
    last = error;
    const std::vector<double> left = values_in(blocks.view().sub({0, 0, 8, 12}));
    for (std::size_t i = 3; i < left.size(); i += 4) {
      CHECK(left[i] == 1);
    }
  }
}

TEST_CASE("the blocks depend on neither threads nor the instruction set", "[compress]") {
  const pb::format format = GENERATE(from_range(encoded_formats)).with(pb::alpha_mode::independent);
  const pb::compression_effort effort = GENERATE(from_range(all_efforts));
  test_image source = varied_picture(effort == pb::compression_effort::best ? pb::extent{9, 9}
                                                                            : pb::extent{43, 29});
  source.format.alpha =
      pb::alpha_mode::independent; // So that converting it is exact at every level.
  const pb::image first = encoded(source.view(), format, {.effort = effort, .threads = 3});
  for (const pb::simd_level level : simd_levels()) {
    CHECK(is_same_image(encoded(source.view(), format, {.effort = effort, .simd = level}), first));
  }
}

TEST_CASE("any view is converted first, as by convert", "[compress]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::bc3_srgb,
                                     pb::formats::bc7_srgb.with(pb::alpha_mode::premultiplied));
  const test_image source =
      make_noise({11, 9}, pb::formats::rgba16.with(pb::channel_order::bgra), 2);
  const pb::const_image_view part = source.view().sub({1, 2, 9, 7}).upside_down();
  const pb::swizzle picks{pb::channel::g, pb::channel::r, pb::channel::one};
  test_image ready{part.size(), format.with(pb::sample_type::u8)};
  require_ok(pb::convert(part, ready.view(), {.swizzle = picks}));
  CHECK(is_same_image(encoded(part, format, {.swizzle = picks}), encoded(ready.view(), format)));
}

TEST_CASE("an image that is converted in several parts is whole", "[compress]") {
  const test_image rows = make_noise({1, 3}, pb::formats::r8, 1);
  const test_image wide = resized(rows, {100000, 12}, pb::nearest{});
  test_image tall{{100000, 14}, pb::formats::r8};
  require_ok(pb::copy_padded(wide.view(), tall.view(), 0, 0, {.edge = pb::edge_mode::repeat}));
  const pb::image blocks = encoded(tall.view(), pb::formats::bc4, {.threads = 2});
  check_near(values_in(blocks.view().sub({99996, 0, 4, 14})),
             values_in(tall.view().sub({99996, 0, 4, 14})), 1e-6);
}

TEST_CASE("every texel of a chain stays on its side of the alpha test", "[compress]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::bc1_srgb, pb::formats::bc3_srgb,
                                     pb::formats::bc7_srgb);
  const float reference = GENERATE(0.0F, 0.5F, 0.9F);
  const pb::mip_chain chain = mipmapped(make_noise({22, 18}, pb::formats::rgba8_srgb, 5),
                                        pb::kaiser{}, {.alpha_coverage = reference});
  const pb::result<pb::owned_texture> blocks =
      pb::compress_texture(chain, format, {.alpha_coverage = reference});
  require_ok(blocks.status());
  REQUIRE(blocks->view().size() == chain.size());
  std::size_t crossed = 0;
  for (std::size_t level = 0; level < chain.size(); ++level) {
    const std::vector<double> before = values_in(chain.level(level));
    const std::vector<double> after = values_in(blocks->view().level(level));
    REQUIRE(before.size() == after.size());
    for (std::size_t i = 3; i < before.size(); i += 4) {
      crossed += (before[i] > double{reference}) != (after[i] > double{reference}) ? 1U : 0U;
    }
  }
  CHECK(crossed == 0);
}

TEST_CASE("BC6H keeps the light of blocks with a very wide range", "[compress]") {
  dice random{4};
  std::vector<double> values;
  for (std::size_t i = 0; i < std::size_t{64} * 4; ++i) {
    const double light = std::exp2(20 * random.unit() - 6);
    values.insert(values.end(), {light, light / 2, light / 3});
  }
  const test_image source{{64, 4}, pb::formats::rgb32f, values};
  const pb::image blocks = encoded(source.view(), pb::formats::bc6h);
  double missed = 0;
  for (int x = 0; x < 64; x += 4) {
    const auto total = [&](const pb::const_image_view& view) {
      const std::vector<double> all = values_in(view.sub({x, 0, 4, 4}));
      return std::accumulate(all.begin(), all.end(), 0.0);
    };
    missed += std::abs(total(blocks.view()) / total(source.view()) - 1) / 16;
  }
  // Two lines of eight indices over 20 stops lie more than a stop apart.
  CHECK(missed < 0.04);
}

TEST_CASE("a clear block stays clear, whatever colour it hides", "[compress]") {
  test_image source = varied_picture({64, 64});
  for (std::size_t i = 3; i < source.bytes.size(); i += 4) {
    source.bytes[i] = std::byte{0};
  }
  for (const pb::format format : {pb::formats::bc3, pb::formats::bc7}) {
    for (const pb::compression_effort effort : all_efforts) {
      const pb::image blocks = encoded(source.view(), format, {.effort = effort});
      const std::vector<double> values = values_in(blocks.view());
      double most = 0;
      for (std::size_t i = 3; i < values.size(); i += 4) {
        most = std::max(most, values[i]);
      }
      CHECK(most == 0);
      CHECK(root_mean_square(blocks.view(), source.view()) < 16);
    }
  }
}

TEST_CASE("noise in a channel too faint to see costs BC6H's others nothing", "[compress]") {
  for (const pb::format format : {pb::formats::bc6h, pb::formats::bc6h_signed}) {
    dice random{1};
    const double lowest = format == pb::formats::bc6h ? 0 : -1;
    std::vector<double> values;
    for (std::size_t i = 0; i < std::size_t{32} * 32; ++i) {
      const double lit = random.one_in(2) ? 1 : 0;
      const double faint = 2e-4 * std::max(2 * random.unit() - 1, lowest);
      values.insert(values.end(), {4 * lit, 2 * lit, faint * lit});
    }
    const test_image source{{32, 32}, pb::formats::rgb32f, values};
    check_near(values_in(encoded(source.view(), format).view()), values, 0.2);
  }
}

TEST_CASE("BC1 cuts out what is less than half there, and fits the rest alone", "[compress]") {
  const test_image source{
      {4, 1}, pb::formats::rgba8, {255, 0, 0, 128, 9, 200, 77, 127, 0, 0, 255, 255, 0, 0, 0, 0}};
  check_near(values_in(encoded(source.view(), pb::formats::bc1).view()),
             {1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0}, 0);
}

TEST_CASE("compression refuses what it cannot do", "[compress]") {
  const test_image source = make_noise({5, 5}, pb::formats::rgba8, 1);
  const auto attempt = [&](const pb::format& to, const pb::compress_options& options = {}) {
    return pb::compress_texture(pb::texture_view{source.view()}, to, options).status();
  };
  for (const pb::format& to : {pb::formats::rgba8, pb::formats::bc2, pb::formats::etc2}) {
    check_refused(attempt(to), code::invalid_format, "BC1");
  }
  check_refused(attempt(pb::formats::bc7, {.effort = static_cast<pb::compression_effort>(3)}),
                code::invalid_option, "effort");
  check_refused(attempt(pb::formats::bc7, {.alpha_coverage = 1}), code::invalid_option, "coverage");
  check_refused(attempt(pb::formats::bc5, {.alpha_coverage = 0.5F}), code::invalid_option, "alpha");
  check_refused(attempt(pb::formats::bc7, {.threads = -1}), code::invalid_option, "threads");
  pb::image one_block = *pb::make_image({4, 4}, pb::formats::bc7);
  check_refused(pb::compress(source.view(), one_block.view()), code::shape_mismatch, "size");
  counting_allocator all;
  require_ok(attempt(pb::formats::bc7, {.memory = all.get()}));
  for (std::size_t call = 0; call < all.calls; ++call) {
    counting_allocator few{.fails_at = call};
    check_refused(attempt(pb::formats::bc7, {.memory = few.get()}), code::out_of_memory, "memory");
    CHECK(few.held == 0);
  }
}
