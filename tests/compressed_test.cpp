// Block-compressed sources. other_decoders.py checks whole random images against other programs.
#include "support/images.hpp"

#include <cstring>

namespace {

std::vector<double> first_pixels(pb::format format, const std::vector<std::uint64_t>& block,
                                 std::size_t count) {
  test_image made{{count, count <= 4 ? 1 : 2}, format.with(pb::sample_type::f32)};
  made = {{std::min<std::size_t>(count, 4), made.size.height}, made.format};
  require_ok(pb::convert({block.data(), made.size, format}, made.view()));
  return made.samples();
}

/// Two endpoints, and the first eight pixels picking entries 0 to 7.
std::uint64_t channel_block(std::uint8_t a, std::uint8_t b) {
  return std::uint64_t{076543210} << 16 | unsigned{b} << 8 | a;
}

} // namespace

TEST_CASE("BC1 has a mode of thirds and one with transparency", "[compressed]") {
  constexpr std::uint64_t picks = std::uint64_t{0b11100100} << 32;
  check_near(first_pixels(pb::formats::bc1, {picks | 0x001f'f800}, 4),
             {1, 0, 0, 1, 0, 0, 1, 1, 2.0 / 3, 0, 1.0 / 3, 1, 1.0 / 3, 0, 2.0 / 3, 1}, 1e-7);
  check_near(first_pixels(pb::formats::bc1, {picks | 0x07e0'001f}, 4),
             {0, 0, 1, 1, 0, 1, 0, 1, 0, 0.5, 0.5, 1, 0, 0, 0, 0}, 1e-7);
  // The others always use thirds.
  check_near(first_pixels(pb::formats::bc2, {0xf530, picks | 0x07e0'001f}, 4),
             {0, 0, 1, 0, 0, 1, 0, 0.2, 0, 1.0 / 3, 2.0 / 3, 1.0 / 3, 0, 2.0 / 3, 1.0 / 3, 1},
             1e-7);
}

TEST_CASE("BC4 has a mode of sevenths and one of fifths, signed or not", "[compressed]") {
  check_near(first_pixels(pb::formats::bc4, {channel_block(255, 0)}, 8),
             {1, 0, 6.0 / 7, 5.0 / 7, 4.0 / 7, 3.0 / 7, 2.0 / 7, 1.0 / 7}, 1e-7);
  check_near(first_pixels(pb::formats::bc4, {channel_block(51, 255)}, 8),
             {0.2, 1, 0.36, 0.52, 0.68, 0.84, 0, 1}, 1e-7);
  check_near(first_pixels(pb::formats::bc4_snorm, {channel_block(0x80, 127)}, 8),
             {-1, 1, -0.6, -0.2, 0.2, 0.6, -1, 1}, 1e-7);
  check_near(
      first_pixels(pb::formats::bc5_snorm, {channel_block(127, 0), channel_block(0, 0x81)}, 3),
      {1, 0, 0, -1, 6.0 / 7, -1.0 / 7}, 1e-7);
}

TEST_CASE("a compressed source filters as its decoded pixels do", "[compressed]") {
  const pb::format format = GENERATE(
      as<pb::format>{}, pb::formats::bc1, pb::formats::bc2_srgb, pb::formats::bc3_srgb,
      pb::formats::bc4, pb::formats::bc5_snorm, pb::formats::bc6h_signed, pb::formats::bc7_srgb,
      pb::formats::etc2, pb::formats::etc2_a1_srgb, pb::formats::eac_rg11_snorm);
  const std::size_t blocks = std::size_t{18} * 10;
  const test_image bytes = make_noise({blocks * format.pixel_size(), 1}, pb::formats::r8, 1);
  const pb::const_image_view source{bytes.bytes.data(), {70, 37}, format};
  test_image decoded{source.size(),
                     format.with(pb::sample_type::f32).with(pb::transfer_curve::linear)};
  require_ok(pb::convert(source, decoded.view()));
  for (const pb::edge_mode edge : all_edges) {
    test_image made{{41, 50}, decoded.format};
    require_ok(pb::blit(source, made.view(), pb::lanczos{}, {.edge = edge}));
    check_same_bytes(made, resized(decoded, made.size, pb::lanczos{}, {.edge = edge}));
  }
  test_image part{{9, 6}, decoded.format};
  require_ok(pb::convert(source.sub({8, 4, 9, 6}), part.view()));
  check_same_bytes(part, copy_of(decoded.view().sub({8, 4, 9, 6})));
  check_refused(pb::convert(source.sub({7, 4, 9, 6}), part.view()), code::shape_mismatch, "size");

  const pb::result<pb::mip_chain> chain = pb::make_mipmaps(source, pb::tent{});
  require_ok(chain.status());
  const bool is_deep = format == pb::formats::bc6h_signed || format == pb::formats::eac_rg11_snorm;
  CHECK(chain->level(1).format().pixel_size() == format.channels() * (is_deep ? 2 : 1));
  check_contract(chain->level(1),
                 reference::resample(reference::decode(decoded.view()), {35, 18},
                                     {reference::kernel_named("tent")}),
                 format == pb::formats::bc6h_signed ? 65504 : 1);
}
