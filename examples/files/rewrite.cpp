#include "rewrite.hpp"

#include <array>
#include <cstdlib>

namespace {

/// Counting through all the slices.
template <class View>
requires std::convertible_to<View, pb::const_image_view> View row_of(const View& view,
                                                                     std::size_t i) {
  return view.slice(i / view.height()).sub({0, i % view.height(), view.width(), 1});
}

/// Moves the pixels to the start of their storage, and gives that room for pixels of `bytes`.
void pack_and_grow(picture& image, std::size_t bytes) {
  const pb::extent size = image.pixels.size();
  const pb::format format = image.format();
  const pb::image_view packed{image.storage.get(), size, format};
  if (image.pixels.at(size.width, size.height - 1, size.depth - 1) !=
      packed.at(size.width, size.height - 1, size.depth - 1)) {
    convert_in_place(image, format);
  }
  // A large block grows without being copied, so the old pixels and the new never both take memory.
  unsigned char* old = image.storage.release();
  void* grown = std::realloc(old, size.width * size.height * size.depth * bytes);
  image.storage.reset(grown != nullptr ? static_cast<unsigned char*>(grown) : old);
  image.pixels = {grown != nullptr ? grown : throw std::bad_alloc{}, size, format};
}

} // namespace

void for_each_row(const pb::const_image_view& view, const pb::format& working,
                  const row_change& visit) {
  pb::image row = expect(pb::make_image({view.width(), 1}, working));
  for (std::size_t i = 0; i < view.height() * view.depth(); ++i) {
    convert_pixels(row_of(view, i), row.view());
    visit(row.view());
  }
}

void rewrite(picture& image, const pb::format& working, const pb::format& to,
             const row_change& change) {
  const bool grows = static_cast<std::ptrdiff_t>(to.pixel_size()) > image.pixels.pixel_stride();
  if (grows) {
    pack_and_grow(image, to.pixel_size());
  }
  const pb::image_view result{image.storage.get(), image.pixels.size(), to};
  pb::image row = expect(pb::make_image({result.width(), 1}, working));
  const std::size_t rows = result.height() * result.depth();
  for (std::size_t done = 0; done < rows; ++done) {
    const std::size_t i =
        grows ? rows - 1 - done : done; // No row is overwritten before it is read.
    convert_pixels(row_of(image.pixels, i), row.view());
    change(row.view());
    convert_pixels(row.view(), row_of(result, i));
  }
  image.pixels = result;
}

void convert_in_place(picture& image, const pb::format& to) {
  rewrite(image, to, to, [](const pb::image_view&) {});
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
