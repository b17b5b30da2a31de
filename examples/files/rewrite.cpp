#include "rewrite.hpp"

#include <algorithm>
#include <array>

namespace {

constexpr pb::format four_floats = as_data(pb::formats::rgba32f);

/// Loads `view` as floats, some rows at a time, and gives `visit` each band with its place.
/// Planning a conversion costs about as much as running it on two rows.
template <std::invocable<std::span<pb::colour>, std::size_t, pb::rect> Visit>
void for_each_band(const pb::const_image_view& view, bool is_dithered, const Visit& visit) {
  constexpr std::size_t period_of_dither = 64;
  const std::size_t band =
      is_dithered ? period_of_dither : std::clamp<std::size_t>((1 << 17) / view.width(), 1, 64);
  std::vector<pb::colour> colours(view.width() * std::min(band, view.height()));
  for (std::size_t z = 0; z < view.depth(); ++z) {
    for (std::size_t y = 0; y < view.height(); y += band) {
      const pb::rect rows{0, y, view.width(), std::min(band, view.height() - y)};
      convert_pixels(view.slice(z).sub(rows),
                     {colours.data(), {rows.width, rows.height}, four_floats});
      visit(std::span{colours}.first(rows.width * rows.height), z, rows);
    }
  }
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

  for_each_band(from, route.dither != pb::dither_mode::none,
                [&](std::span<pb::colour> band, std::size_t z, pb::rect rows) {
                  change(band);
                  const pb::const_image_view floats{band.data(),
                                                    {rows.width, rows.height},
                                                    keeps_alpha ? four_floats
                                                                : four_floats.with(route.alpha)};
                  expect(pb::convert(floats, to.slice(z).sub(rows), {.dither = route.dither}));
                });
  level = made;
}

} // namespace

void for_each_row(const picture& image, const colour_change& visit) {
  for (const picture_level& level : image.levels) {
    for_each_band(level.pixels, false,
                  [&](std::span<pb::colour> band, std::size_t, pb::rect) { visit(band); });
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

void invert_channels(picture& image, const std::array<bool, 4>& marked) {
  const pb::format format = image.format();
  const bool is_weighed = format.alpha == pb::alpha_mode::premultiplied;
  if (marked[3] && (!format.has_alpha() || is_weighed)) {
    throw std::runtime_error{is_weighed
                                 ? "its alpha cannot be inverted, since its colour is premultiplied"
                                 : "it has no alpha to invert"};
  }
  const bool inverts_red = marked[0] || (is_gray(format) && (marked[1] || marked[2]));
  const float top = image.means.signs == pb::vector_encoding::plain ? 0 : 1;
  change_stored_values(image, image.pixels().format(), [&](std::span<pb::colour> row) {
    for (pb::colour& c : row) {
      const float white = is_weighed ? c.a : top;
      c = {inverts_red ? white - c.r : c.r, marked[1] ? white - c.g : c.g,
           marked[2] ? white - c.b : c.b,
           marked[3] ? (is_snorm(format.sample) ? 0 : 1) - c.a : c.a};
    }
  });
  if (image.means.missing && inverts_red) {
    image.means.missing = top - *image.means.missing;
  }
}
