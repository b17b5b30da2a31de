#include "codecs.hpp"

namespace {

/// From 1 to 8.
std::size_t orientation_in(const file_reader& tiff) {
  const bool big = tiff.has(0, "MM");
  const std::size_t table = tiff.number(4, 4, big);
  for (std::size_t i = 0; i < tiff.number(table, 2, big); ++i) {
    const std::size_t entry = table + 2 + 12 * i;
    if (tiff.number(entry, 2, big) == 0x112) {
      const bool is_long = tiff.number(entry + 2, 2, big) == 4;
      const std::size_t value = tiff.number(entry + 8, is_long ? 4 : 2, big);
      return value >= 1 && value <= 8 ? value : 1;
    }
  }
  return 1;
}

} // namespace

void apply_exif(picture& image, std::span<const unsigned char> exif) {
  std::size_t orientation = 1;
  try {
    orientation = exif.empty() ? 1 : orientation_in(file_reader{exif});
  } catch (const std::runtime_error&) {
    image.doubts.emplace_back("its EXIF data is damaged, so no orientation was applied");
  }
  if (orientation == 1) {
    return;
  }
  const pb::const_image_view stored = image.pixels.view();
  const bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool from_bottom =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  pb::extent size = stored.size();
  pb::strides steps{from_right ? -stored.pixel_stride() : stored.pixel_stride(),
                    from_bottom ? -stored.row_stride() : stored.row_stride()};
  if (orientation >= 5) {
    std::swap(size.width, size.height);
    std::swap(steps.pixel, steps.row);
  }
  image.pixels = converted(
      {stored.at(from_right ? stored.width() - 1 : 0, from_bottom ? stored.height() - 1 : 0), size,
       stored.format(), steps},
      stored.format());
}
