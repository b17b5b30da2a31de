// Makes the pictures of docs/textures.md. Each sets a careless chain above the recipe's.
#include "files/simple.hpp"
#include "support/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iostream>
#include <numbers>

namespace {

constexpr double tau = 2 * std::numbers::pi;
constexpr std::size_t cell = 160;
constexpr std::size_t gap = 4;

/// The same bytes, taken for another format.
pb::const_image_view as(const pb::const_image_view& view, pb::format format) {
  return {view.data(), view.size(), format, view.steps()};
}

using painter = std::function<void(const pb::const_image_view& level, const pb::image_view& into)>;

void enlarge(const pb::const_image_view& level, const pb::image_view& into) {
  expect(pb::blit(level, into, pb::nearest{}));
}

/// Five levels of each chain, all shown at one size.
void compare(const pb::mip_chain& careless, const pb::mip_chain& careful, const painter& show,
             const std::filesystem::path& path) {
  pb::image sheet = paint({5 * cell + 4 * gap, 2 * cell + gap}, pb::formats::rgb8_srgb,
                          [](double, double, std::size_t) {
                            return pb::colour{1, 1, 1, 1};
                          });
  for (std::size_t i = 0; i < 10; ++i) {
    show((i < 5 ? careless : careful).level(i % 5),
         sheet.view().sub({i % 5 * (cell + gap), i / 5 * (cell + gap), cell, cell}));
  }
  save_png(sheet.view(), path);
}

void albedo(const std::filesystem::path& path) {
  const pb::image cloth =
      paint({cell, cell}, pb::formats::rgb8_srgb, [](double x, double y, std::size_t) {
        const bool thread =
            std::sin(tau * 40 * (std::sin(tau * y * 2) * std::sin(tau * x * 2) > 0 ? x : y)) > 0;
        return thread ? pb::colour{1, 0.85F, 0.4F, 1}
                      : pb::colour{0, 0, std::sin(tau * x) > 0 ? 0.2F : 0, 1};
      });
  compare(
      expect(pb::make_mipmaps(as(cloth.view(), pb::formats::rgb8), pb::box{})),
      expect(pb::make_mipmaps(cloth.view(), pb::kaiser{}, {.edge = pb::edge_mode::repeat})),
      [](const pb::const_image_view& level, const pb::image_view& into) {
        enlarge(as(level, pb::formats::rgb8_srgb), into);
      },
      path);
}

void foliage(const std::filesystem::path& path) {
  const pb::image fern =
      paint({cell, cell}, pb::formats::rgba8_srgb, [](double x, double y, std::size_t) {
        const double from_stem = std::abs(x - 0.5);
        const double needle = std::sin(tau * 16 * (y + 0.7 * from_stem)) - 0.3;
        const double inside =
            std::min(0.46 * std::sin(2.2 * y) - from_stem, 0.97 - y - 0.7 * from_stem);
        const double alpha = std::min(std::max(3 * needle, 60 * (0.02 - from_stem)), 60 * inside);
        return pb::colour{0.03F, static_cast<float>(0.15 + 0.5 * from_stem), 0.02F,
                          static_cast<float>(alpha)};
      });
  const auto alpha_tested = [](const pb::const_image_view& level, const pb::image_view& into) {
    for (std::size_t i = 0; i < cell * cell; ++i) {
      const std::byte* texel =
          level.at(i % cell * level.width() / cell, i / cell * level.height() / cell);
      if (texel[3] > std::byte{127}) {
        std::memcpy(into.at(i % cell, i / cell), texel, 3);
      }
    }
  };
  compare(expect(pb::make_mipmaps(fern.view())),
          expect(pb::make_mipmaps(fern.view(), {.alpha_coverage = 0.5F})), alpha_tested, path);
}

void normals(const std::filesystem::path& path) {
  const pb::image heights =
      paint({cell, cell}, pb::formats::r32f, [](double x, double y, std::size_t) {
        const double dome = std::max(std::sin(tau * x) * std::sin(tau * y), 0.0);
        return pb::colour{
            static_cast<float>(dome > 0 ? 14 * dome : 1.2 * std::sin(tau * 24 * (x + y)))};
      });
  pb::image map =
      expect(pb::make_image({cell, cell}, pb::formats::rgba8.with(pb::alpha_mode::independent)));
  expect(pb::height_to_normal_map(heights.view(), map.view(), {.edge = pb::edge_mode::repeat}));
  for (std::size_t i = 3; i < map.bytes().size(); i += 4) {
    map.bytes()[i] = std::byte{40};
  }
  // The lower right half of each cell shows roughness.
  const auto show = [](const pb::const_image_view& level, const pb::image_view& into) {
    for (std::size_t i = 0; i < cell * cell; ++i) {
      const std::byte* texel =
          level.at(i % cell * level.width() / cell, i / cell * level.height() / cell);
      for (std::size_t c = 0; c < 3; ++c) {
        into.at(i % cell, i / cell)[c] = texel[i % cell + i / cell < cell ? c : 3];
      }
    }
  };
  compare(expect(pb::make_mipmaps(map.view(), pb::mitchell{}, {.edge = pb::edge_mode::repeat})),
          expect(pb::make_mipmaps(
              map.view(), pb::mitchell{},
              {.normal_map = {{.roughness_in_alpha = true}}, .edge = pb::edge_mode::repeat})),
          show, path);
}

void hdr(const std::filesystem::path& path) {
  const pb::image dusk =
      paint({cell, cell}, pb::formats::rgb16f, [](double x, double y, std::size_t) {
        const bool lamp =
            std::hypot(x - 0.33, y - 0.36) < 0.02 || std::hypot(x - 0.72, y - 0.7) < 0.008;
        return lamp ? pb::colour{900, 700, 400, 1}
                    : pb::colour{static_cast<float>(0.1 + 0.4 * y), 0.2F,
                                 static_cast<float>(0.5 - 0.3 * y), 1};
      });
  compare(expect(pb::make_mipmaps(dusk.view())),
          expect(pb::make_mipmaps(dusk.view(), pb::composite(pb::box{}, pb::box{}))), enlarge,
          path);
}

void cube(const std::filesystem::path& path) {
  // A lamp on +Z, close to its edge with +X.
  const pb::image sky =
      paint({64, 64, 6}, pb::formats::rgb16f, [](double x, double y, std::size_t face) {
        const bool lamp = face == 4 && std::hypot(x - 0.9, y - 0.5) < 0.09;
        return lamp ? pb::colour{3, 2, 0.6F, 1}
                    : pb::colour{0.02F, static_cast<float>(0.04 + 0.1 * y), 0.25F, 1};
      });
  const auto across_the_edge = [](const pb::const_image_view& level, const pb::image_view& into) {
    const std::size_t half = level.width() / 2;
    enlarge(level.slice(4).sub({half, 0, half, level.height()}), into.sub({0, 0, cell / 2, cell}));
    enlarge(level.slice(0).sub({0, 0, half, level.height()}),
            into.sub({cell / 2, 0, cell / 2, cell}));
  };
  compare(expect(pb::make_mipmaps(sky.view(), pb::b_spline{}, {.slices = pb::slice_kind::array})),
          expect(pb::make_mipmaps(sky.view(), pb::b_spline{}, {.slices = pb::slice_kind::cube})),
          across_the_edge, path);
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: texture_recipes OUTPUT_FOLDER\n";
    return 2;
  }
  try {
    const std::filesystem::path folder = argv[1];
    std::filesystem::create_directories(folder);
    albedo(folder / "albedo.png");
    foliage(folder / "foliage.png");
    normals(folder / "normals.png");
    hdr(folder / "hdr.png");
    cube(folder / "cube.png");
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "texture_recipes: " << error.what() << '\n';
    return 1;
  }
}
