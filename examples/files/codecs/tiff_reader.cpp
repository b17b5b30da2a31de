// Gray, RGB, CMYK and Lab are read at their own depth. libtiff turns all other kinds into 8-bit
// RGB.
#include "exif.hpp"
#include "files/colour/inks.hpp"
#include "files/rewrite.hpp"
#include "tiff_decoders.hpp"
#include "tiff_exif.hpp"

#include <algorithm>
#include <cfloat>
#include <cstdlib>

namespace {

using shared_tiff = std::shared_ptr<const tiff_file>;

void invert(picture& image) {
  change_stored_values(image, image.format(), [](std::span<pb::colour> row) {
    for (pb::colour& pixel : row) {
      pixel.r = pixel.g = pixel.b = 1 - pixel.r;
    }
  });
}

picture read_samples(const shared_tiff& file, const tiff_samples& samples, pb::extent size,
                     pb::extent tile, const read_options& how) {
  if (samples.count < samples.colours) {
    throw std::runtime_error{"the TIFF file is damaged: it has too few samples for its colours"};
  }
  const pb::image_shape shape{size, samples.format()};
  picture image = decoded(std::make_shared<tiff_decoder>(file, samples, tile), shape, how);
  if (samples.photometric == PHOTOMETRIC_MINISWHITE) {
    change_pixels(image, invert);
  }
  return image;
}

picture read_converted(const shared_tiff& file, pb::extent size, pb::extent tile,
                       const read_options& how) {
  picture image = decoded(std::make_shared<converting_tiff_decoder>(file, size, tile),
                          {size, pb::formats::rgba8_srgb}, how);
  ignore_alpha(image);
  if (file->tag(TIFFTAG_BITSPERSAMPLE) > 8) {
    image.doubts.emplace_back("its kind of colour is read with only eight bits");
  }
  return image;
}

bool is_reduced(const tiff_file& file) {
  return (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
}

/// Where the directories of whole pictures lie: not those of thumbnails, nor of a pyramid's levels.
/// A thumbnail may come first, and hold the picture as a directory of its own.
std::vector<toff_t> find_pages(const tiff_file& file) {
  std::vector<toff_t> pages;
  std::vector<toff_t> within;
  do {
    std::uint16_t count = 0;
    const toff_t* offsets = nullptr;
    if (!is_reduced(file)) {
      pages.push_back(TIFFCurrentDirOffset(file.get()));
    } else if (TIFFGetField(file.get(), TIFFTAG_SUBIFD, &count, &offsets) != 0) {
      within.insert(within.end(), offsets, offsets + count);
    }
  } while (TIFFReadDirectory(file.get()) != 0);
  for (const toff_t offset : within) {
    if (TIFFSetSubDirectory(file.get(), offset) != 0 && !is_reduced(file)) {
      pages.push_back(offset);
    }
  }
  return pages;
}

/// Of the directory that comes first in the file.
metadata read_tiff_metadata(const tiff_file& file) {
  metadata notes;
  for (const auto& [tag, field] : tiff_texts) {
    fill_in(notes.*field, file.text(tag));
  }
  float across = 0;
  float down = 0;
  TIFFGetField(file.get(), TIFFTAG_XRESOLUTION, &across);
  TIFFGetField(file.get(), TIFFTAG_YRESOLUTION, &down);
  notes.density = resolution::in_tiff_unit(across, down, file.tag(TIFFTAG_RESOLUTIONUNIT));
  notes.set_xmp(byte_view{file.bytes(TIFFTAG_XMLPACKET)}.text());
  return notes;
}

/// GDAL names the value that stands for no sample in a tag of its own.
std::optional<float> read_missing_mark(const tiff_file& file, const tiff_samples& samples) {
  const std::string text{file.text(TIFFTAG_GDAL_NODATA)};
  char* end = nullptr;
  const double code = std::strtod(text.c_str(), &end);
  const auto value =
      static_cast<float>(std::clamp(samples.as_read(code), -double{FLT_MAX}, double{FLT_MAX}));
  const pb::sample_type sample = samples.format().sample;
  const bool is_in_range =
      is_float(sample) || (value <= 1 && value >= (is_snorm(sample) ? -1.01F : 0));
  if (end == text.c_str() || !std::isfinite(code) || !is_in_range) {
    return std::nullopt;
  }
  return value;
}

picture read_page(const shared_tiff& owner, const read_options& limits) {
  const tiff_file& file = *owner;
  const auto length = [&](std::uint32_t tag) { return file.tag<std::uint32_t>(tag); };
  const pb::extent size{length(TIFFTAG_IMAGEWIDTH), length(TIFFTAG_IMAGELENGTH)};
  const pb::extent tile = TIFFIsTiled(file.get()) != 0
                              ? pb::extent{length(TIFFTAG_TILEWIDTH), length(TIFFTAG_TILELENGTH)}
                              : pb::extent{size.width, 1};
  limits.check(size);
  check_sides(size);
  check_pixel_limit(tile, std::max<std::size_t>(limits.max_pixels, 1 << 20), "each of its tiles");
  const tiff_samples samples{file};
  picture image = samples.colours != 0 ? read_samples(owner, samples, size, tile, limits)
                                       : read_converted(owner, size, tile, limits);
  if (samples.colours == 4) {
    convert_cmyk(image, file.bytes(TIFFTAG_ICCPROFILE),
                 {.are_premultiplied = samples.is_premultiplied});
  } else if (samples.is_lab()) {
    convert_lab(image, samples.photometric == PHOTOMETRIC_CIELAB);
  } else {
    image.take_profile(file.bytes(TIFFTAG_ICCPROFILE));
    image.means.missing = samples.colours != 0 ? read_missing_mark(file, samples) : std::nullopt;
  }
  if (samples.extras > (samples.has_alpha ? 1 : 0)) {
    image.unread = "extra channels";
    image.doubts.emplace_back("its extra channels were dropped");
  }
  constexpr std::uint32_t layers_of_photoshop = 37724;
  if (!file.bytes(layers_of_photoshop).empty()) {
    image.note_flattened();
  }
  image.note_dropped(length(TIFFTAG_IMAGEDEPTH), "slices");
  return image;
}

} // namespace

picture read_tiff(input_file& bytes, const read_options& limits) {
  const auto owner = std::make_shared<const tiff_file>(bytes);
  const tiff_file& file = *owner;
  const toff_t first = TIFFCurrentDirOffset(file.get());
  const std::size_t first_orientation = file.tag(TIFFTAG_ORIENTATION);
  const metadata notes = read_tiff_metadata(file);
  const std::vector<toff_t> pages = find_pages(file);
  file.check(TIFFSetSubDirectory(file.get(), pages.empty() ? first : pages[0]) != 0);
  picture image = read_page(owner, limits);
  image.notes = notes;
  read_exif(image, exif_of_tiff(bytes));
  image.take_orientation(first_orientation);
  image.note_dropped(pages.size(), "pages");
  return image;
}
