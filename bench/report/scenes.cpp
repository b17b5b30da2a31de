#include "scenes.hpp"

#include "suns.hpp"
#include "support/lettering.hpp"
#include "support/pixel_formats.hpp"
#include "support/sheet.hpp"
#include "trials.hpp"

#include <cmath>
#include <memory>
#include <numbers>

namespace {

constexpr std::size_t crop_side = 160;
using std::numbers::pi;

/// Each pixel is the mean of `fineness` by `fineness` samples.
pb::image render(std::size_t side, std::size_t fineness,
                 const std::function<double(double, double)>& shade) {
  const pb::image fine = paint({side * fineness, side * fineness}, pb::formats::r32f,
                               [&](double x, double y, std::size_t) {
                                 return pb::colour{static_cast<float>(shade(x, y)), 0, 0, 1};
                               });
  return resized(fine.view(), {side, side}, pb::box{});
}

scene resizing(const std::string& title, const std::string& about, pb::image source) {
  return {title, about,
          [kept = std::make_shared<pb::image>(std::move(source))](const pb::filter& with) {
            return resized(kept->view(), {crop_side, crop_side}, with);
          }};
}

/// Its frequency grows evenly from the top left corner, to twice the crop's Nyquist at each side.
double zone_plate(double x, double y) {
  return 0.4 + 0.3 * std::cos(pi * crop_side * (x * x + y * y));
}

double siemens_star(double x, double y) {
  return std::sin(72 * std::atan2(y - 0.5, x - 0.5)) > 0 ? 0.8 : 0.05;
}

double receding_checkerboard(double x, double y) {
  const double distance = 1 / (y + 0.06);
  return std::sin(18 * distance) * std::sin(28 * (x - 0.5) * distance) > 0 ? 0.8 : 0.05;
}

pb::colour fern(double x, double y, std::size_t /*z*/) {
  const double side = std::abs(x - 0.5 - 0.06 * std::sin(3 * y));
  const double reach = 0.42 * std::sin(pi * std::pow(y, 1.5));
  const bool is_leaf =
      side < 0.008 || (side < reach && std::sin(100 * (y + 0.6 * side)) > 1.2 * side / reach - 0.3);
  return {0.05F + static_cast<float>(0.5 * side), 0.35F, 0.04F, is_leaf ? 1.0F : 0.0F};
}

/// The chain as an alpha test at one half draws it.
pb::image cut_out_chain(const pb::const_image_view& source, const pb::filter& with) {
  const pb::mip_chain chain =
      expect(pb::make_mipmaps(source, with, {.alpha_coverage = 0.5F, .max_levels = 6}));
  const pb::image sheet = converted(
      mip_sheet(chain).view().sub({source.width(), 0, source.width() / 2, source.height()}),
      pb::formats::rgba32f);
  // Level 1 on the left, and the column of smaller ones beside it.
  const std::size_t side = source.width() / 2;
  return paint({side * 3 / 2, side}, pb::formats::rgb8_srgb, [&](double u, double v, std::size_t) {
    const auto x = static_cast<std::size_t>(u * 1.5 * static_cast<double>(side));
    const auto y = static_cast<std::size_t>(v * static_cast<double>(side));
    const auto& texel =
        *reinterpret_cast<const pb::colour*>(sheet.view().at(x % side, y + x / side * side));
    return texel.a > 0.5F ? texel : pb::colour{0.75F, 0.82F, 0.9F, 1};
  });
}

} // namespace

pb::image page_of_text(std::size_t side, std::size_t zoom) {
  pb::image page = expect(pb::make_image({side, side}, pb::formats::r32f));
  fill(page.view(), {0.85F, 0, 0, 1});
  const std::string words = "Quick wax jigs vex; 47% of lazy kernels blur & ring. ";
  const std::string twice = words + words;
  for (std::size_t line = 0; line * line_height * zoom < side; ++line) {
    draw_text(page.view(), 2, 2 + line * line_height * zoom, twice.substr(line * 11 % words.size()),
              {0.02F, 0, 0, 1}, zoom);
  }
  return page;
}

pb::const_image_view middle_of(const pb::const_image_view& view, std::size_t side) {
  const pb::extent size{std::min(view.width(), side), std::min(view.height(), side)};
  return view.sub({(view.width() - size.width) / 2, (view.height() - size.height) / 2, size.width,
                   size.height});
}

std::vector<scene> standard_scenes() {
  const auto leaf = std::make_shared<pb::image>(paint({256, 256}, pb::formats::rgba8_srgb, fern));
  return {
      resizing("Zone plate",
               "Shrunk by 4. Ideally, rings fill the top left quarter and the rest is plain. Rings "
               "elsewhere are aliasing.",
               render(4 * crop_side, 1, zone_plate)),
      resizing("Siemens star",
               "Shrunk by 4. The gray centre grows with blur, and curls round it are aliasing.",
               render(4 * crop_side, 2, siemens_star)),
      resizing("Receding checkerboard",
               "Shrunk by 4. The distance should fade evenly, without moire.",
               render(4 * crop_side, 3, receding_checkerboard)),
      resizing("Text", "Shrunk by 2.5. Look for even strokes.", page_of_text(crop_side * 5 / 2, 2)),
      resizing("Text, enlarged", "Enlarged by 4. Look for halos, and for steps along diagonals.",
               page_of_text(crop_side / 4, 1)),
      resizing("Lights at night",
               "HDR, shrunk by 2.5. Look for black rings, and for moire in the sky.",
               night_lights(crop_side * 5 / 2)),
      {"A cut-out's mip chain",
       "Levels 1 to 5, with coverage kept, under an alpha test at one half.",
       [leaf](const pb::filter& with) { return cut_out_chain(leaf->view(), with); }}};
}

std::vector<scene> scenes_of(const std::string& name, const pb::const_image_view& picture) {
  const pb::const_image_view large = middle_of(picture, 3 * crop_side);
  const pb::extent third{large.width() / 3, large.height() / 3};
  const pb::const_image_view small = middle_of(picture, crop_side / 4);
  return {{name + ", shrunk", "Its middle, shrunk by 3.",
           [=](const pb::filter& with) {
             return resized(large.sub({0, 0, 3 * third.width, 3 * third.height}), third, with);
           }},
          {name + ", enlarged", "Its middle, enlarged by 4.", [=](const pb::filter& with) {
             return resized(small, {4 * small.width(), 4 * small.height()}, with);
           }}};
}
