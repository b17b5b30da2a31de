// Written against 1.1, and never to be edited: bakes and ships a material, a sky and a terrain.
#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>
#include <phaseblit/texture/compress.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <vector>

namespace pb = phaseblit;
namespace formats = pb::formats;

namespace {

void expect(bool holds, const char* what) {
  if (!holds) {
    std::fprintf(stderr, "Wrong: %s\n", what);
    std::abort();
  }
}

void need(const pb::status& outcome) { expect(static_cast<bool>(outcome), outcome.message()); }

template <std::move_constructible Value>
Value need(pb::result<Value> outcome) {
  need(outcome.status());
  return *std::move(outcome);
}

using texel = std::array<float, 4>;

pb::image flat(pb::extent size, const pb::format& f, const texel& value) {
  pb::image made = need(pb::make_image(size, f));
  need(pb::blit({value.data(), {1, 1}, formats::rgba32f}, made.view(), pb::nearest{}));
  return made;
}

/// Whether one channel of the first texel is near `value`.
bool starts_with(const pb::const_image_view& view, std::size_t channel, float value) {
  texel found{};
  need(pb::convert(view.slice(0).sub({0, 0, 1, 1}), {found.data(), {1, 1}, formats::rgba32f}));
  return std::abs(found.at(channel) - value) < 0.02F;
}

void enlarges_exactly() {
  const std::array in{0.25F, 1.0F, 0.0F, 0.5F};
  std::array<float, 12> out{};
  for (const pb::filter& with :
       {pb::filter{pb::cardinal(pb::omoms{})}, pb::filter{pb::cardinal(pb::quintic_omoms{})},
        pb::filter{pb::cardinal(pb::quintic_b_spline{})},
        need(pb::parse_filter("cardinal(b_spline)"))}) {
    need(pb::blit({in.data(), {4, 1}, formats::r32f}, {out.data(), {12, 1}, formats::r32f}, with));
    expect(std::abs(out[4] - in[1]) < 1e-4F, "a cardinal kernel interpolates");
  }
  const pb::image gray = flat({8, 8}, formats::r16, {0.5F});
  for (const pb::any_kernel& k :
       {pb::any_kernel{pb::least_squares(pb::tent{})}, pb::any_kernel{pb::magic_kernel_sharp{}},
        pb::any_kernel{pb::magic_kernel_sharp_2013{}},
        pb::any_kernel{pb::sharpened(pb::mitchell{}, 0.5)}}) {
    expect(starts_with(need(pb::make_mipmaps(gray.view(), k)).level(2), 0, 0.5F),
           "gray stays gray");
  }
  expect(pb::any_kernel{pb::least_squares(pb::tent{})}.traits().needs_base, "needs_base");

  std::array<float, 9> weights{};
  float confidence = 0;
  need(pb::jitter_weights(pb::tent{}, {0, 0}, weights, {}, &confidence));
  expect(std::abs(confidence - 1) < 1e-5F, "the confidence of a sample at the centre");
}

void bakes_a_material() {
  std::array<unsigned char, 8> cut_out{0, 0, 0, 0, 255, 0, 0, 255};
  need(pb::bleed_colour({cut_out.data(), {2, 1}, formats::rgba8_srgb}, pb::edge_mode::repeat));
  expect(cut_out[0] == 255 && cut_out[3] == 0, "bleeding");

  const pb::image rough = flat({4, 4}, formats::rg8, {0, 0.4F});
  pb::image packed = need(pb::make_image({8, 8}, formats::rgba8));
  const pb::packed_channel one{.constant = 1};
  need(pb::pack_channels({one, {.image = rough.view(), .which = pb::channel::g}, one, one},
                         packed.view(), pb::tent{}, {.threads = 2}));
  pb::mip_chain chain = need(pb::make_mipmaps(packed.view()));
  need(pb::widen_roughness(chain, pb::channel::g, flat({8, 8}, formats::rg16, {0.5F, 0.5F}).view(),
                           pb::box{}, {.edge = pb::edge_mode::repeat}));
  expect(starts_with(chain.level(3), 1, 0.4F), "flat normals add no roughness");

  const std::array<pb::const_image_view, 2> own{packed.view(), rough.view()};
  expect(starts_with(need(pb::assemble_mipmaps(own, pb::box{})).level(3), 0, 0), "own levels");
  const std::array<pb::rect, 2> parts{{{0, 0, 4, 8}, {4, 0, 4, 8}}};
  expect(need(pb::make_atlas_mipmaps(packed.view(), parts, pb::tent{}, {.max_levels = 2})).size() ==
             2,
         "an atlas");
  const std::array holed{0.5F, std::numeric_limits<float>::quiet_NaN()};
  const pb::mip_chain filled = need(pb::make_mipmaps({holed.data(), {2, 1}, formats::r32f},
                                                     pb::box{}, {.skip_non_finite = true}));
  expect(starts_with(filled.level(1), 0, 0.5F), "a missing texel");
}

void compresses() {
  using effort = pb::compression_effort;
  const pb::image source = flat({4, 4}, formats::rgba16f, {0.5F, 0.25F, 0, 1});
  std::array<std::byte, 16> block{};
  for (const pb::format& f :
       {formats::bc6h, formats::bc6h_signed, formats::bc7, formats::bc7_srgb}) {
    for (const effort each : {effort::fast, effort::normal, effort::best}) {
      need(pb::compress(source.view(), {block.data(), {4, 4}, f},
                        {.effort = each,
                         .swizzle = {.r = pb::channel::g},
                         .threads = 1,
                         .simd = pb::simd_level::best,
                         .memory = {}}));
      expect(starts_with({block.data(), {4, 4}, f}, 0, 0.25F), "a flat block");
    }
  }
  block = {};
  for (const pb::format& f : {formats::etc2, formats::etc2_a1, formats::etc2_a8, formats::etc2_srgb,
                              formats::etc2_a1_srgb, formats::etc2_a8_srgb, formats::eac_r11,
                              formats::eac_r11_snorm, formats::eac_rg11, formats::eac_rg11_snorm}) {
    expect(starts_with({block.data(), {4, 4}, f}, 0, 0), "a block of zeros is nearly black");
  }
  using s = pb::sample_type;
  std::size_t area = 0;
  for (const s astc :
       {s::astc4x4,       s::astc5x4,       s::astc5x5,      s::astc6x5,      s::astc6x6,
        s::astc8x5,       s::astc8x6,       s::astc8x8,      s::astc10x5,     s::astc10x6,
        s::astc10x8,      s::astc10x10,     s::astc12x10,    s::astc12x12,    s::astc4x4_hdr,
        s::astc5x4_hdr,   s::astc5x5_hdr,   s::astc6x5_hdr,  s::astc6x6_hdr,  s::astc8x5_hdr,
        s::astc8x6_hdr,   s::astc8x8_hdr,   s::astc10x5_hdr, s::astc10x6_hdr, s::astc10x8_hdr,
        s::astc10x10_hdr, s::astc12x10_hdr, s::astc12x12_hdr}) {
    area += formats::rgba8.with(astc).block_side() * formats::rgba8.with(astc).block_height();
  }
  expect(area == 1666, "the sizes of ASTC's blocks");
}

template <pb::compressor Compress, pb::decompressor Decompress>
pb::owned_texture through_zstd(const pb::texture_view& texture, Compress pack, Decompress unpack) {
  const pb::file_bytes file = need(pb::write_ktx2_zstd(texture, pack));
  return need(
      pb::load_ktx2(file.bytes(), unpack, pb::load_options{.max_pixels = 64, .memory = {}}));
}

void ships() {
  const pb::image leaf = flat({8, 8}, formats::rgba8_srgb, {0, 1, 0, 1});
  pb::owned_texture texture = need(pb::compress_texture(
      need(pb::make_mipmaps(leaf.view())), formats::bc1_srgb, {.alpha_coverage = 0.5F}));
  texture.metadata() = pb::texture_metadata{.swizzle = {.a = pb::channel::one},
                                            .runs_left = true,
                                            .runs_up = true,
                                            .runs_out = false,
                                            .is_1d = false,
                                            .primaries = pb::colour_primaries::display_p3,
                                            .curve = pb::curve_statement::stated,
                                            .holds_integers = false};
  // The library does not look inside a frame, so a copy can stand for one.
  const auto copy = [](std::span<const std::byte> in, std::span<std::byte> out) {
    std::copy(in.begin(), in.end(), out.begin());
    return in.size();
  };
  const pb::owned_texture loaded =
      through_zstd(texture, copy, [&](pb::supercompression scheme, auto in, auto out) {
        return scheme == pb::supercompression::zstd && scheme != pb::supercompression::zlib
                   ? copy(in, out)
                   : 0;
      });
  expect(loaded.view().metadata() == texture.metadata() &&
             starts_with(loaded.view().level(3), 1, 1),
         "a supercompressed file");

  std::vector<std::byte> file;
  const pb::byte_sink auto append = [&](std::span<const std::byte> piece) {
    std::copy(piece.begin(), piece.end(), std::back_inserter(file));
  };
  need(pb::stream_ktx2(texture, append));
  expect(need(pb::read_ktx2(file)).size() == 4 && !pb::read_ktx1(file), "KTX2 is not KTX 1");
  file.clear();
  pb::owned_texture plain = need(pb::make_texture(texture, formats::rgba8));
  plain.metadata() = {};
  for (std::size_t i = 0; i < plain.view().size(); ++i) {
    need(pb::convert(texture.level(i), plain.level(i)));
  }
  need(pb::stream_dds(plain, append));
  const pb::curve_statement curve = need(pb::read_dds(file)).metadata().curve;
  expect(curve == pb::curve_statement::unstated && curve != pb::curve_statement::unsupported,
         "DDS");

  using p = pb::colour_primaries;
  int number = 0;
  for (const p each :
       {p::unspecified, p::bt709, p::bt601_ebu, p::bt601_smpte, p::bt2020, p::cie_xyz, p::aces,
        p::aces_cc, p::ntsc1953, p::pal525, p::display_p3, p::adobe_rgb}) {
    expect(static_cast<int>(each) == number++, "Khronos's numbers");
  }
}

void bakes_a_sky() {
  using layout = pb::environment_layout;
  const pb::environment_options options{.swizzle = {},
                                        .dither = pb::dither_mode::none,
                                        .threads = 2,
                                        .simd = pb::simd_level::best,
                                        .memory = {}};
  const pb::image cube =
      need(pb::cube_from_cross(flat({16, 12}, formats::rgb32f, {2, 1, 0}).view()));
  pb::image round = need(pb::make_image({16, 8}, formats::rgb16f));
  pb::image square = need(pb::make_image({8, 8}, formats::rgb16f));
  need(
      pb::resample_environment({cube.view(), layout::cube}, round.view(), layout::equirectangular));
  need(pb::resample_environment({round.view()}, square.view(), layout::octahedral, options));
  const pb::environment_view sky{.pixels = square.view(), .layout = layout::octahedral};
  pb::owned_texture glossy = need(pb::prefilter_environment(
      sky, pb::prefiltered_shape{.size = 4, .levels = 2, .format = formats::rgba32f}, options));
  pb::image matte = need(pb::make_image({2, 2, 6}, formats::rgb32f));
  need(pb::make_irradiance(sky, matte.view(), options));
  const pb::spherical_harmonics harmonics = need(pb::make_harmonics(sky, options));
  expect(starts_with(glossy.level(1), 0, 2) && starts_with(matte.view(), 1, 1) &&
             std::abs(harmonics.at(0, 1, 0).r - 2) < 0.02F &&
             std::abs(harmonics.coefficients[0][1] - 3.545F) < 0.04F,
         "an even sky stays even");
}

void pages_a_terrain() {
  const pb::page_set set =
      need(pb::make_pages(flat({64, 32}, formats::r8, {1}).view(), {.size = 32, .border = 2}));
  pb::page_table table = need(pb::make_page_table(4, set.layout()));
  const pb::page_address at = table.locate(need(table.add(set)), 0, 0.75, 0.5);
  expect(at.page == 1 && at.x == 18 && at.y == 18, "an address");
  expect(table.textures() == 1 && table.pages() == set.pages().depth() && table.side() == 4 &&
             table.levels() == 3 && table.entries(0).back() == pb::page_table::no_page &&
             table.records().size() == pb::page_table::record_words,
         "a page table");
}

void plans_for_a_gpu() {
  const pb::gpu_plan plan =
      need(pb::make_gpu_plan({{4096, 4096}, formats::rgba8}, {{2, 2}, formats::rgba8}, pb::box{},
                             {.source = pb::window{0, 0, 4000, 4000},
                              .swizzle = {.r = pb::channel::b},
                              .dither = pb::dither_mode::ordered,
                              .may_split = true}));
  expect(plan.partial_texels() > 4 && plan.joining_constants().flags != plan.constants().flags,
         "a split plan");
}

} // namespace

int main() {
  enlarges_exactly();
  bakes_a_material();
  compresses();
  ships();
  bakes_a_sky();
  pages_a_terrain();
  plans_for_a_gpu();
}
