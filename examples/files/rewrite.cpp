#include "rewrite.hpp"

#include <array>

void for_each_row(const pb::const_image_view& view, const pb::format& working,
                  const row_change& visit) {
  pb::image row = expect(pb::make_image({view.width(), 1}, working));
  for (std::size_t z = 0; z < view.depth(); ++z) {
    for (std::size_t y = 0; y < view.height(); ++y) {
      convert_pixels(view.slice(z).sub({0, y, view.width(), 1}), row.view());
      visit(row.view());
    }
  }
}

void rewrite(picture& image, const pb::format& working, const pb::format& to,
             const row_change& change) {
  const pb::extent size = image.pixels.size();
  // In place, each packed row ends before the next row to be read begins.
  const bool fits = static_cast<std::ptrdiff_t>(to.pixel_size()) <= image.pixels.pixel_stride();
  picture larger = fits ? picture{} : picture{size, to};
  const pb::image_view result =
      fits ? pb::image_view{image.pixels.data(), size, to} : larger.pixels;
  std::size_t done = 0;
  for_each_row(image.pixels, working, [&](const pb::image_view& row) {
    change(row);
    convert_pixels(row,
                   result.slice(done / size.height).sub({0, done % size.height, size.width, 1}));
    ++done;
  });
  image.pixels = result;
  if (!fits) {
    image.storage = std::move(larger.storage);
  }
}

void change_stored_values(picture& image, const pb::format& to, const row_change& change) {
  image.relabel(as_data(image.format()));
  rewrite(image, as_data(pb::formats::rgba32f), as_data(to), change);
  image.relabel(to);
}

void apply_swizzle(picture& image, const pb::swizzle& picks, bool gray) {
  const pb::format from = image.format();
  const bool is_opaque =
      picks.a == pb::channel::one || (picks.a == pb::channel::a && !from.has_alpha());
  pb::format to = colour_format(unpacked(from.sample), (gray ? 1U : 3U) + (is_opaque ? 0U : 1U));
  to.transfer = from.transfer;
  if (picks.a == pb::channel::a && !is_opaque) {
    to.alpha = from.alpha;
  }
  change_stored_values(image, to, [&](const pb::image_view& row) {
    for (pb::colour& pixel : colours_of(row)) {
      const std::array values{pixel.r, pixel.g, pixel.b, pixel.a, 0.0F, 1.0F};
      const auto pick = [&](pb::channel which) { return values[static_cast<std::size_t>(which)]; };
      pixel = {pick(picks.r), pick(picks.g), pick(picks.b), pick(picks.a)};
    }
  });
}
