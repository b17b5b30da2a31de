// Written against 1.1, and never to be edited: opens the textures that 1.0.0 stored.
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

namespace pb = phaseblit;

namespace {

struct stored {
  std::string name;
  pb::extent size;
  pb::format format;
  /// Of a pixel, or of a block.
  std::size_t unit_bytes;
  pb::slice_kind slices;
  std::size_t levels;
};

bool level_is_whole(const pb::const_image_view& level, std::size_t m, const stored& expected) {
  const auto halved = [&](std::size_t side) { return std::max<std::size_t>(side >> m, 1); };
  const pb::extent size{halved(expected.size.width), halved(expected.size.height),
                        expected.slices == pb::slice_kind::volume ? halved(expected.size.depth)
                                                                  : expected.size.depth};
  bool is_whole = level.size() == size && level.format() == expected.format;
  const std::size_t side = expected.format.block_side();
  const std::size_t across = (size.width + side - 1) / side;
  const std::size_t down = (size.height + side - 1) / side;
  for (std::size_t i = 0; is_whole && i < across * down * size.depth * expected.unit_bytes; ++i) {
    const std::size_t unit = i / expected.unit_bytes;
    const std::byte* found = level.at(unit % across, unit / across % down, unit / across / down);
    is_whole =
        std::to_integer<std::size_t>(found[i % expected.unit_bytes]) == (7 * i + 31 * m) % 113;
  }
  return is_whole;
}

bool opens(const stored& expected, const std::string& extension) {
  const std::string here = __FILE__;
  std::ifstream file{here.substr(0, here.rfind('.')) + "/" + expected.name + extension,
                     std::ios::binary};
  const std::vector<char> contents{std::istreambuf_iterator<char>{file}, {}};
  const auto bytes = std::as_bytes(std::span{contents});
  const auto texture = extension == ".dds" ? pb::read_dds(bytes) : pb::read_ktx2(bytes);
  bool is_whole =
      texture && texture->size() == expected.levels && texture->slices() == expected.slices;
  for (std::size_t m = 0; is_whole && m < expected.levels; ++m) {
    is_whole = level_is_whole(texture->level(m), m, expected);
  }
  if (!is_whole) {
    std::printf("%s%s: %s\n", expected.name.c_str(), extension.c_str(),
                texture ? "it has changed" : texture.message());
  }
  return is_whole;
}

} // namespace

int main() {
  namespace f = pb::formats;
  using kind = pb::slice_kind;
  int faults = 0;
  for (const stored& each : {stored{"chain", {11, 6}, f::rgba8_srgb, 4, kind::volume, 4},
                             {"cube", {4, 4, 6}, f::rgba16f, 8, kind::cube, 3},
                             {"cubes", {2, 2, 12}, f::r11g11b10f, 4, kind::cube, 2},
                             {"array", {5, 3, 3}, f::rg8_snorm, 2, kind::array, 3},
                             {"volume", {4, 3, 5}, f::r16, 2, kind::volume, 3},
                             {"row", {9, 1}, f::r8, 1, kind::volume, 4},
                             {"blocks", {10, 7}, f::bc3_srgb, 16, kind::volume, 4}}) {
    faults += (opens(each, ".ktx2") ? 0 : 1) + (opens(each, ".dds") ? 0 : 1);
  }
  return faults;
}
