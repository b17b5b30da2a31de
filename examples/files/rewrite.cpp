#include "rewrite.hpp"

#include <array>

namespace {

constexpr pb::format four_floats = as_data(pb::formats::rgba32f);

/// Counting through all the slices.
pb::image_view row_of(const pb::image_view& view, std::size_t i) {
  return view.slice(i / view.height()).sub({0, i % view.height(), view.width(), 1});
}

void rewrite_level(picture_level& level, const row_route& route, const colour_change& change) {
  const pb::image_view from = taken_as(level.pixels, level.pixels.format().with(route.curve));
  const bool grows = static_cast<std::ptrdiff_t>(route.to.pixel_size()) > from.pixel_stride();
  const picture_level made =
      grows ? picture_level{from.size(), route.to}
            : picture_level{
                  {from.data(), from.size(), route.to, {0, from.row_stride(), from.slice_stride()}},
                  level.storage};
  // Colour is weighed or divided only if the two kinds of alpha differ.
  const bool keeps_alpha = route.alpha == route.to.alpha || !route.to.has_alpha();
  const pb::image_view to =
      taken_as(made.pixels, keeps_alpha ? route.to.with(pb::alpha_mode::independent) : route.to);

  // Dither depends on position, and its patterns repeat after this many rows.
  const std::size_t band = route.dither != pb::dither_mode::none ? 64 : 1;
  std::vector<pb::colour> colours(from.width() * std::min(band, from.height()));
  for (std::size_t z = 0; z < from.depth(); ++z) {
    for (std::size_t y = 0; y < from.height(); y += band) {
      const pb::rect rows{0, y, from.width(), std::min(band, from.height() - y)};
      const pb::image_view floats{colours.data(), {rows.width, rows.height}, four_floats};
      convert_pixels(from.slice(z).sub(rows), floats);
      change(std::span{colours}.first(rows.width * rows.height));
      expect(pb::convert(keeps_alpha ? floats : taken_as(floats, four_floats.with(route.alpha)),
                         to.slice(z).sub(rows), {.dither = route.dither}));
    }
  }
  level = made;
}

} // namespace

void for_each_row(const picture& image, const colour_change& visit) {
  for (const picture_level& level : image.levels) {
    std::vector<pb::colour> row(level.pixels.width());
    for (std::size_t i = 0; i < level.pixels.height() * level.pixels.depth(); ++i) {
      convert_pixels(row_of(level.pixels, i), {row.data(), row.size(), four_floats});
      visit(row);
    }
  }
}

void rewrite(picture& image, const row_route& route, const colour_change& change) {
  for (picture_level& level : image.levels) {
    rewrite_level(level, route, change);
  }
}

void apply_swizzle(picture& image, const pb::swizzle& picks, std::size_t colours) {
  const pb::format from = image.pixels().format();
  const bool is_opaque =
      picks.a == pb::channel::one || (picks.a == pb::channel::a && !from.has_alpha());
  const pb::format to = colours == 2
                            ? pb::formats::rg8.with(unpacked(from.sample))
                            : colour_format(unpacked(from.sample), colours + (is_opaque ? 0 : 1));
  change_stored_values(image, to, [&](std::span<pb::colour> row) {
    for (pb::colour& pixel : row) {
      const std::array values{pixel.r, pixel.g, pixel.b, pixel.a, 0.0F, 1.0F};
      const auto pick = [&](pb::channel which) { return values[static_cast<std::size_t>(which)]; };
      pixel = {pick(picks.r), pick(picks.g), pick(picks.b), pick(picks.a)};
    }
  });
  image.means.alpha = picks.a == pb::channel::a ? image.means.alpha : pb::alpha_mode::straight;
}
