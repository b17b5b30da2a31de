// Draws one scene with each way of anti-aliasing, and labels each with its error.
#include "scene.hpp"
#include "support/save_png.hpp"
#include "support/sheet.hpp"

#include <cmath>
#include <cstdio>
#include <iostream>

namespace {

using scene_view = std::span<const triangle>;

pb::image blank(std::size_t slices = 1) {
  return expect(pb::make_image({screen.width, screen.height, slices}, pb::formats::rgba32f));
}

std::vector<pb::point> pattern(pb::sample_pattern kind, std::size_t count) {
  std::vector<pb::point> points(count);
  expect(pb::make_pattern(kind, points));
  return points;
}

pb::image one_sample(scene_view scene, pb::point offset = {0.5, 0.5}) {
  pb::image frame = blank();
  rasterise(scene, sky, offset, frame.view());
  return frame;
}

pb::image multisampled(scene_view scene, std::span<const pb::point> positions,
                       const pb::filter& with) {
  pb::image samples = blank(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    rasterise(scene, sky, positions[i], samples.view().slice(i));
  }
  pb::image resolved = blank();
  expect(pb::resolve_multisampled(samples.view(), positions, resolved.view(), with));
  return resolved;
}

/// 576 samples in each pixel, through a film.
pb::image reference(scene_view scene, const pb::filter& with) {
  pb::film film = expect(pb::make_film(screen, with));
  for (const pb::point offset : pattern(pb::sample_pattern::jittered, 576)) {
    const pb::image frame = one_sample(scene, offset);
    for (std::size_t y = 0; y < screen.height; ++y) {
      for (std::size_t x = 0; x < screen.width; ++x) {
        film.add({static_cast<double>(x) + offset.x, static_cast<double>(y) + offset.y},
                 *reinterpret_cast<const pb::colour*>(frame.view().at(x, y)));
      }
    }
  }
  pb::image resolved = blank();
  expect(film.resolve(resolved.view()));
  return resolved;
}

pb::image accumulated(scene_view scene, bool clamps) {
  pb::image history = blank();
  pb::image next = blank();
  float count = 0;
  for (const pb::point offset : pattern(pb::sample_pattern::halton, 64)) {
    const pb::image frame = one_sample(scene, offset);
    const std::optional<pb::const_image_view> last =
        ++count > 1 ? std::optional{history.view()} : std::nullopt;
    expect(pb::accumulate_frame({frame.view(), {offset.x - 0.5, offset.y - 0.5}}, last, next.view(),
                                {.blend = 1 / count, .clamp_history = clamps}));
    std::swap(history, next);
  }
  return history;
}

/// The root mean square, in steps of 8-bit sRGB.
double error_of(const pb::image& made, const pb::image& ideal) {
  const pb::image a = converted(made.view(), pb::formats::rgb8_srgb);
  const pb::image b = converted(ideal.view(), pb::formats::rgb8_srgb);
  double sum = 0;
  for (std::size_t i = 0; i < a.bytes().size(); ++i) {
    sum += std::pow(std::to_integer<int>(a.bytes()[i]) - std::to_integer<int>(b.bytes()[i]), 2);
  }
  return std::sqrt(sum / static_cast<double>(a.bytes().size()));
}

pb::image make_sheet() {
  const std::vector<triangle> scene = make_scene([](const fragment& at) { return checker(at.uv); });
  const pb::image squares =
      paint({64, 64}, pb::formats::rgba16f, [](double u, double v, std::size_t) {
        return checker({u, v});
      });
  const pb::mip_chain chain =
      expect(pb::make_mipmaps(squares.view(), {.edge = pb::edge_mode::repeat}));
  const pb::sampler texture =
      expect(pb::make_sampler(chain, pb::radial(pb::robidoux{}), {.edge = pb::edge_mode::repeat}));
  const pb::blackman_harris usual;
  const pb::image ideal = reference(scene, usual);

  std::vector<labelled_image> cells;
  const auto add = [&](const std::string& name, pb::image made, const pb::image& against) {
    std::array<char, 32> error{};
    std::snprintf(error.data(), error.size(), "error %.1f", error_of(made, against));
    std::cout << name << ": " << error.data() << '\n';
    cells.push_back({name + '\n' + error.data(), std::move(made)});
  };
  using enum pb::sample_pattern;
  add("no anti-aliasing", one_sample(scene), ideal);
  add("16 MSAA, box", multisampled(scene, pattern(msaa, 16), pb::box{}),
      reference(scene, pb::box{}));
  add("16 MSAA, Blackman-Harris", multisampled(scene, pattern(msaa, 16), usual), ideal);
  add("16 MSAA, Lanczos", multisampled(scene, pattern(msaa, 16), pb::lanczos{}),
      reference(scene, pb::lanczos{}));
  for (const auto& [name, kind] : {std::pair{"16 regular", regular},
                                   {"16 on a rotated grid", rotated_grid},
                                   {"16 jittered", jittered},
                                   {"16 Poisson disc", poisson_disc},
                                   {"16 Halton", halton}}) {
    add(name, multisampled(scene, pattern(kind, 16), usual), ideal);
  }
  add("1 sample, trilinear floor", one_sample(make_scene([&](const fragment& at) {
        return texture.trilinear(at.uv, at.along_x, at.along_y);
      })),
      ideal);
  add("1 sample, mipmapped EWA floor", one_sample(make_scene([&](const fragment& at) {
        return texture.ewa(at.uv, at.along_x, at.along_y);
      })),
      ideal);
  add("TAA, 64 frames, history clamped", accumulated(scene, true), ideal);
  add("TAA, 64 frames, not clamped", accumulated(scene, false), ideal);
  cells.push_back({"the reference: 576 samples", converted(ideal.view(), pb::formats::rgba32f)});
  return labelled_sheet(cells, 4);
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: antialiasing OUTPUT.png\n";
    return 2;
  }
  try {
    save_png(make_sheet().view(), argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "antialiasing: " << error.what() << '\n';
    return 1;
  }
}
