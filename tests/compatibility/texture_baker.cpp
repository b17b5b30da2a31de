// Written against 1.0, and never to be edited: bakes foliage, a normal map and a sky, and reads
// them back.
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

namespace pb = phaseblit;

namespace {

template <std::move_constructible Value>
Value need(pb::result<Value> outcome) {
  if (!outcome) {
    std::fprintf(stderr, "%s\n", outcome.message());
    std::abort();
  }
  return *std::move(outcome);
}

bool bakes_foliage() {
  std::vector<unsigned char> leaves;
  for (unsigned i = 0; i < 96 * 64; ++i) {
    leaves.insert(leaves.end(),
                  {20, 160, 30, static_cast<unsigned char>((i * i * 2654435761U) >> 24)});
  }
  const pb::const_image_view source{leaves.data(), {96, 64}, pb::formats::rgba8_srgb};
  const pb::file_bytes file = need(pb::write_ktx2(need(pb::make_mipmaps(
      source, {.alpha_coverage = 0.75F, .edge = pb::edge_mode::repeat, .threads = 2}))));
  const pb::texture_view texture = need(pb::read_ktx2(file.bytes()));
  int passing = 0;
  for (std::size_t i = 0; i < std::size_t{24} * 16; ++i) {
    passing += texture.level(2).at(i % 24, i / 24)[3] > std::byte{191} ? 1 : 0;
  }
  return texture.size() == 7 && std::abs(passing - 96) < 12 &&
         need(pb::cut_into_pages(texture, {.size = 32, .border = 2})).placement(0).columns == 3;
}

bool bakes_normals() {
  std::vector<float> ramp(1024);
  for (std::size_t i = 0; i < ramp.size(); ++i) {
    ramp[i] = static_cast<float>(i % 32) / 32;
  }
  pb::image normals = need(pb::make_image({32, 32}, pb::formats::rg8_snorm));
  if (!pb::height_to_normal_map({ramp.data(), {32, 32}, pb::formats::r32f}, normals.view(),
                                {.height_scale = 24})) {
    return false;
  }
  const pb::file_bytes file = need(pb::write_dds(need(
      pb::make_mipmaps(normals.view(), pb::mitchell{}, {.normal_map = pb::normal_map_options{}}))));
  // A slope of 3/4 has a normal whose x is -3/5.
  return static_cast<signed char>(*need(pb::read_dds(file.bytes())).level(5).at(0)) == -76;
}

bool bakes_sky() {
  const std::vector<float> light(std::size_t{16} * 16 * 6 * 3, 40);
  const pb::mip_plan plan =
      need(pb::make_mip_plan({{16, 16, 6}, pb::formats::rgb32f}, pb::b_spline{},
                             {.slices = pb::slice_kind::cube, .output = pb::formats::rgba16f}));
  const pb::file_bytes file =
      need(pb::write_dds(need(plan.run({light.data(), {16, 16, 6}, pb::formats::rgb32f}))));
  const pb::texture_view sky = need(pb::read_dds(file.bytes()));
  std::uint16_t last = 0;
  std::memcpy(&last, sky.level(4).at(0, 0, 5), sizeof last);
  return sky.slices() == pb::slice_kind::cube && last == pb::to_half(40) &&
         pb::write_ktx2(pb::texture_view{sky.level(0).slice(2)});
}

} // namespace

int main() { return (bakes_foliage() ? 0 : 1) | (bakes_normals() ? 0 : 2) | (bakes_sky() ? 0 : 4); }
