// Cube maps, with the geometry taken from Vulkan's table of face directions.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace {

using direction = std::array<double, 3>;

/// Of texel number `index`, counting through all six faces.
direction direction_of(std::size_t index, std::size_t side) {
  const std::size_t row = index / side;
  const double s = (2 * static_cast<double>(index % side) + 1) / static_cast<double>(side) - 1;
  const double t = (2 * static_cast<double>(row % side) + 1) / static_cast<double>(side) - 1;
  const std::array<direction, 6> faces{
      {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}};
  return faces[row / side];
}

test_image make_cube(std::size_t side, const std::function<double(direction)>& sky) {
  std::vector<double> samples(6 * side * side);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = sky(direction_of(i, side));
  }
  return {{side, side, 6}, pb::formats::r32f, samples};
}

std::size_t index_of(const direction& d, std::size_t side) {
  std::size_t i = 0;
  while (std::hypot(direction_of(i, side)[0] - d[0], direction_of(i, side)[1] - d[1],
                    direction_of(i, side)[2] - d[2]) > 1e-9) {
    ++i;
  }
  return i;
}

constexpr pb::mip_options cube{.slices = pb::slice_kind::cube};

} // namespace

TEST_CASE("light crosses the edges of a face, and only those", "[cube]") {
  const pb::mip_chain chain =
      mipmapped(make_cube(8, [](direction d) { return d[0] == 1 ? 1 : 0; }), pb::tent{}, cube);
  const std::vector<double> level = samples_of(chain.level(1));
  for (std::size_t i = 16; i < level.size(); ++i) {
    const direction d = direction_of(i, 4);
    // The tent's outer tap weighs 1/8. At a corner, half of its own outer tap is +X too.
    const bool at_corner = std::min(std::abs(d[1]), std::abs(d[2])) > 0.7;
    check_near(level[i], d[0] > 0.7 ? (at_corner ? 7.5 / 64 : 1.0 / 8) : 0, 1e-7);
  }
}

TEST_CASE("a smooth sky has no seams", "[cube]") {
  const auto sky = [](direction d) {
    return (d[0] + 2 * d[1] + 4 * d[2]) / std::hypot(d[0], d[1], d[2]);
  };
  for (const pb::filter& with : {pb::filter{pb::kaiser{}}, pb::radial(pb::jinc_lanczos{})}) {
    const pb::mip_chain chain = mipmapped(make_cube(96, sky), with, cube);
    check_near(samples_of(chain.level(1)), make_cube(48, sky).samples(), 0.006);
  }
}

TEST_CASE("turning the cube turns every level, down to one texel", "[cube]") {
  const auto sky = [](direction d) {
    return std::sin(5 * d[0] + 2) * std::cos(7 * d[1] + 3 * d[2]) + d[2];
  };
  const std::vector<std::function<direction(direction)>> turns{
      [](direction d) {
        return direction{d[1], d[2], d[0]};
      },
      [](direction d) {
        return direction{-d[1], d[0], d[2]};
      }};
  const pb::mip_chain chain = mipmapped(make_cube(11, sky), pb::lanczos{}, cube);
  for (const auto& turn : turns) {
    const pb::mip_chain turned =
        mipmapped(make_cube(11, [&](direction d) { return sky(turn(d)); }), pb::lanczos{}, cube);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const std::size_t side = chain.level(i).width();
      const std::vector<double> level = samples_of(chain.level(i));
      check_near(
          samples_of(turned.level(i)),
          make_cube(side, [&](direction d) { return level[index_of(turn(d), side)]; }).samples(),
          2e-6);
    }
  }
}

TEST_CASE("each six faces are a cube of their own", "[cube]") {
  const test_image two = make_noise({20, 20, 12}, pb::formats::rgba8_srgb, 1);
  const auto second = [](const pb::const_image_view& all) {
    return copy_of({all.at(0, 0, 6), {all.width(), all.height(), 6}, all.format()});
  };
  const pb::mip_chain both =
      mipmapped(two, pb::kaiser{}, {.slices = pb::slice_kind::cube, .threads = 2});
  const pb::mip_chain alone = mipmapped(second(two.view()), pb::kaiser{}, cube);
  for (std::size_t i = 0; i < alone.size(); ++i) {
    check_same_bytes(second(both.level(i)), copy_of(alone.level(i)));
  }
}

TEST_CASE("anti-ringing takes each face's bounds from that face", "[cube]") {
  std::vector<double> values;
  for (int face = 0; face < 6; ++face) {
    values.insert(values.end(), std::size_t{64} * 64, face);
  }
  const pb::mip_chain chain = mipmapped({{64, 64, 6}, pb::formats::r32f, values}, pb::lanczos{},
                                        {.slices = pb::slice_kind::cube, .anti_ringing = true});
  for (std::size_t face = 0; face < 6; ++face) {
    check_near(samples_of(chain.level(2).slice(face))[8 * 16 + 8], static_cast<double>(face), 1e-5);
  }
}
