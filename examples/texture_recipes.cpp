// Makes the pictures of the docs' recipes. Each sets a careless chain above the recipe's.
#include "support/save_png.hpp"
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
void compare(const pb::texture_view& careless, const pb::texture_view& careful, const painter& show,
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
      expect(pb::make_mipmaps(cloth.view(), {.edge = pb::edge_mode::repeat})),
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
  compare(expect(pb::make_mipmaps(dusk.view(), pb::kaiser{})),
          expect(pb::make_mipmaps(dusk.view())), enlarge, path);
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

void environment(const std::filesystem::path& path) {
  // A window and a small sun, over a tiled floor.
  const pb::image room =
      paint({1024, 512}, pb::formats::rgb32f, [](double x, double y, std::size_t) {
        if (std::hypot(2 * (x - 0.55), y - 0.4) < 0.004) {
          return pb::colour{4000, 3000, 1500, 1};
        }
        const bool is_window = std::abs(x - 0.44) < 0.035 && std::abs(y - 0.41) < 0.06;
        const float tile = std::sin(tau * 24 * x) * std::sin(tau * 12 * y) > 0 ? 0.3F : 0.03F;
        return y > 0.5 ? pb::colour{tile, tile / 2, 0.02F, 1}
                       : pb::colour{is_window ? 0.5F : 0.02F, is_window ? 1 : 0.04F,
                                    is_window ? 2 : 0.1F, 1};
      });
  const pb::owned_texture glossy =
      expect(pb::prefilter_environment({room.view()}, {.size = 128, .levels = 5}));
  compare(
      expect(pb::make_mipmaps(glossy.view().level(0), pb::box{}, {.slices = pb::slice_kind::cube})),
      glossy,
      [](const pb::const_image_view& level, const pb::image_view& into) {
        expect(pb::blit(level.slice(0), into, pb::tent{}));
      },
      path);
}

/// As a GPU samples it, with colour and alpha each on their own, and then blends it over white.
void blend_bilinearly(const pb::const_image_view& level, const pb::image_view& into) {
  pb::image sampled =
      expect(pb::make_image(into.size(), pb::formats::rgba32f.with(pb::alpha_mode::independent)));
  expect(pb::blit(as(level, level.format().with(pb::alpha_mode::independent)), sampled.view(),
                  pb::tent{}));
  for (pb::colour& c : std::span{static_cast<pb::colour*>(sampled.view().data()), cell * cell}) {
    c = {std::lerp(1.0F, c.r, c.a), std::lerp(1.0F, c.g, c.a), std::lerp(1.0F, c.b, c.a), 1};
  }
  expect(pb::convert(sampled.view(), into));
}

void bleed(const std::filesystem::path& path) {
  const pb::image flower =
      paint({64, 64}, pb::formats::rgba8_srgb, [](double x, double y, std::size_t) {
        const bool is_petal =
            std::hypot(x - 0.5, y - 0.5) < 0.3 + 0.12 * std::cos(5 * std::atan2(x - 0.5, 0.5 - y));
        return is_petal ? pb::colour{1, 0.8F, 0.3F, 1} : pb::colour{0, 0, 0, 0};
      });
  pb::mip_chain bled = expect(pb::make_mipmaps(flower.view(), pb::box{}));
  for (std::size_t i = 0; i < bled.size(); ++i) {
    expect(pb::bleed_colour(bled.level(i)));
  }
  compare(expect(pb::make_mipmaps(flower.view(), pb::box{})), bled, blend_bilinearly, path);
}

void packed(const std::filesystem::path& path) {
  const auto gray = [](std::size_t side, const std::function<double(double, double)>& shade) {
    return paint({side, side}, pb::formats::r16, [&](double x, double y, std::size_t) {
      return pb::colour{static_cast<float>(shade(x, y))};
    });
  };
  const pb::image occlusion =
      gray(cell / 4, [](double x, double y) { return 0.7 - std::hypot(x - 0.5, y - 0.5); });
  const pb::image roughness = gray(cell, [](double, double y) { return 0.1 + 0.2 * y; });
  const pb::image heights = gray(cell, [](double x, double y) {
    return std::sin(tau * 1.5 * x) > 0 ? 0.5 + 0.5 * std::sin(tau * 24 * (x + y)) : 0.5;
  });
  pb::image normals = expect(pb::make_image({cell, cell}, pb::formats::rg16));
  expect(pb::height_to_normal_map(heights.view(), normals.view(), {.height_scale = 2}));
  pb::image material = expect(pb::make_image({cell, cell}, pb::formats::rgb8));
  expect(pb::pack_channels({{{occlusion.view()}, {roughness.view()}, {.constant = 0.3F}}},
                           material.view()));
  pb::mip_chain widened = expect(pb::make_mipmaps(material.view(), pb::mitchell{}));
  expect(pb::widen_roughness(widened, pb::channel::g, normals.view(), pb::mitchell{}));
  compare(
      expect(pb::make_mipmaps(material.view(), pb::mitchell{})), widened,
      [](const pb::const_image_view& level, const pb::image_view& into) {
        enlarge(as(level, pb::formats::rgb8_srgb), into);
      },
      path);
}

void atlas(const std::filesystem::path& path) {
  const pb::image tiles =
      paint({64, 64}, pb::formats::rgb8_srgb, [](double x, double y, std::size_t) {
        const auto ripple = static_cast<float>(0.8 + 0.2 * std::sin(tau * 5 * (x + y)));
        return pb::colour{x < 0.5 ? ripple : 0, y < 0.5 ? ripple * 0.7F : 0,
                          x > 0.5 && y > 0.5 ? ripple : 0, 1};
      });
  const std::array<pb::rect, 4> parts{
      {{0, 0, 32, 32}, {32, 0, 32, 32}, {0, 32, 32, 32}, {32, 32, 32, 32}}};
  compare(expect(pb::make_mipmaps(tiles.view())),
          expect(pb::make_atlas_mipmaps(tiles.view(), parts)), enlarge, path);
}

/// The pages of one texture, in order.
void pages(const std::filesystem::path& path) {
  const pb::image rings =
      paint({200, 120}, pb::formats::rgb8_srgb, [](double x, double y, std::size_t) {
        const auto ring = static_cast<float>(
            0.55 + 0.45 * std::sin(tau * 3 * std::hypot(5 * x - 2.5, 3 * y - 1.5)));
        return pb::colour{ring * static_cast<float>(x), ring * 0.5F, ring * static_cast<float>(y),
                          1};
      });
  const pb::page_set set = expect(pb::make_pages(rings.view(), {.size = 112, .border = 4}));
  std::vector<labelled_image> cells;
  for (std::size_t level = 0; cells.size() < set.pages().depth(); ++level) {
    const pb::page_placement& place = set.placement(level);
    while (cells.size() < place.first_page + place.columns * place.rows) {
      cells.push_back({place.in_tail ? "tail" : "level " + std::to_string(level),
                       converted(set.pages().slice(cells.size()), pb::formats::rgb8_srgb)});
    }
  }
  save_png(labelled_sheet(cells, cells.size()).view(), path);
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
    environment(folder / "environment.png");
    bleed(folder / "bleed.png");
    packed(folder / "packed.png");
    atlas(folder / "atlas.png");
    pages(folder / "pages.png");
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "texture_recipes: " << error.what() << '\n';
    return 1;
  }
}
