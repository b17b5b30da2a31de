// Gray, RGB and CMYK are read at their own depth. libtiff turns all other kinds into 8-bit RGB.
#include "files/colour/profile.hpp"
#include "files/rewrite.hpp"
#include "tiff_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace {

template <std::regular Value>
Value load(const unsigned char* at) {
  Value value{};
  std::memcpy(&value, at, sizeof value);
  return value;
}

/// What the samples of a pixel are, and how each becomes one of the picture's.
class tiff_samples {
public:
  explicit tiff_samples(const tiff_file& file)
      : photometric(file.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
        count(file.tag(TIFFTAG_SAMPLESPERPIXEL)),
        is_planar(file.tag(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE),
        bits_(file.tag(TIFFTAG_BITSPERSAMPLE)), kind_(file.tag(TIFFTAG_SAMPLEFORMAT)) {
    const bool is_cmyk = photometric == PHOTOMETRIC_SEPARATED &&
                         file.tag(TIFFTAG_INKSET) == INKSET_CMYK && is_unsigned() && bits_ <= 16;
    if (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_MINISWHITE) {
      colours = 1;
    } else if (photometric == PHOTOMETRIC_RGB || is_cmyk) {
      colours = is_cmyk ? 4 : 3;
    }
    std::uint16_t* kinds = nullptr;
    TIFFGetFieldDefaulted(file.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    // Many writers do not say what their one extra sample is.
    has_alpha = (colours == 1 || colours == 3) && extras > 0 && count > colours &&
                (extras == 1 || kinds[0] != EXTRASAMPLE_UNSPECIFIED);
    is_premultiplied_ = has_alpha && kinds[0] == EXTRASAMPLE_ASSOCALPHA;
  }

  [[nodiscard]] std::size_t kept() const { return colours + (has_alpha ? 1 : 0); }

  [[nodiscard]] pb::format format() const {
    pb::format made = colour_format(sample(), kept());
    made.transfer = is_unsigned() ? pb::transfer_curve::srgb : pb::transfer_curve::linear;
    return is_premultiplied_ ? made.with(pb::alpha_mode::premultiplied) : made;
  }

  /// One stored row, of one plane if the file has planes.
  void store(const unsigned char* in, std::size_t plane, const pb::image_view& row) const {
    const std::size_t bytes = row.format().pixel_size() / kept();
    if (!is_planar && count == kept() && bits_ == 8 * bytes && (is_floats() || bytes <= 2)) {
      std::memcpy(row.data(), in, row.width() * count * bytes);
      return;
    }
    for (std::size_t x = 0; x < row.width(); ++x) {
      for (std::size_t c = plane; c < (is_planar ? plane + 1 : kept()); ++c) {
        store_sample(in, is_planar ? x : x * count + c, bytes, row.at(x) + c * bytes);
      }
    }
  }

  std::size_t photometric;
  std::size_t count;
  bool is_planar;
  /// 0 for the kinds that libtiff converts.
  std::size_t colours = 0;
  std::uint16_t extras = 0;
  bool has_alpha = false;

private:
  [[nodiscard]] bool is_floats() const { return kind_ == SAMPLEFORMAT_IEEEFP; }
  [[nodiscard]] bool is_unsigned() const {
    return kind_ == SAMPLEFORMAT_UINT || kind_ == SAMPLEFORMAT_VOID;
  }

  [[nodiscard]] pb::sample_type sample() const {
    using enum pb::sample_type;
    if (is_floats() && (bits_ == 16 || bits_ == 32 || bits_ == 64)) {
      return bits_ == 16 ? f16 : f32;
    }
    if (is_unsigned() && bits_ >= 1 && bits_ <= 16) {
      return bits_ <= 8 ? u8 : u16;
    }
    if (kind_ == SAMPLEFORMAT_INT && (bits_ == 8 || bits_ == 16)) {
      return bits_ == 8 ? snorm8 : snorm16;
    }
    if (bits_ == 32 && (is_unsigned() || kind_ == SAMPLEFORMAT_INT)) {
      return f32;
    }
    throw std::runtime_error{"the TIFF file's samples are unsupported: " + std::to_string(bits_) +
                             " bits in sample format " + std::to_string(kind_)};
  }

  void store_sample(const unsigned char* in, std::size_t i, std::size_t bytes,
                    std::byte* out) const {
    if (bytes == 4) {
      const auto value = static_cast<float>(wide_sample(in + i * bits_ / 8));
      std::memcpy(out, &value, 4);
    } else if (bits_ == 8 * bytes) {
      std::memcpy(out, in + i * bytes, bytes);
    } else {
      const std::size_t most = (std::size_t{1} << bits_) - 1;
      const std::size_t code =
          (packed_sample(in, i, bits_) * (bytes == 1 ? 255 : 65535) + most / 2) / most;
      std::memcpy(out, &code, bytes);
    }
  }

  [[nodiscard]] double wide_sample(const unsigned char* at) const {
    if (is_floats()) {
      return bits_ == 64 ? load<double>(at) : double{load<float>(at)};
    }
    return is_unsigned() ? load<std::uint32_t>(at) / (0x1p32 - 1) : load<std::int32_t>(at) / 0x1p31;
  }

  std::size_t bits_;
  std::size_t kind_;
  bool is_premultiplied_ = false;
};

/// A strip is read a row at a time, since one strip may be the whole picture.
void read_plane(const tiff_file& file, const tiff_samples& samples, std::size_t plane,
                pb::extent tile, const pb::image_view& image) {
  TIFF* tiff = file.get();
  const bool is_tiled = TIFFIsTiled(tiff) != 0;
  const auto pitch =
      static_cast<std::size_t>(is_tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff));
  byte_string stored(
      std::max(pitch * tile.height, static_cast<std::size_t>(is_tiled ? TIFFTileSize(tiff) : 0)));
  file.check(!stored.empty());
  const auto sample = static_cast<std::uint16_t>(plane);
  for (std::size_t top = 0; top < image.height(); top += tile.height) {
    for (std::size_t left = 0; left < image.width(); left += tile.width) {
      const auto y = static_cast<std::uint32_t>(top);
      file.check(is_tiled ? TIFFReadTile(tiff, stored.data(), static_cast<std::uint32_t>(left), y,
                                         0, sample) >= 0
                          : TIFFReadScanline(tiff, stored.data(), y, sample) >= 0);
      for (std::size_t i = 0; i < std::min(tile.height, image.height() - top); ++i) {
        samples.store(&stored[i * pitch], plane,
                      image.sub({left, top + i, std::min(tile.width, image.width() - left), 1}));
      }
    }
  }
}

picture read_samples(const tiff_file& file, const tiff_samples& samples, pb::extent size,
                     pb::extent tile) {
  if (samples.count < samples.colours) {
    throw std::runtime_error{"the TIFF file is damaged: it has too few samples for its colours"};
  }
  picture image{size, samples.format()};
  for (std::size_t plane = 0; plane < (samples.is_planar ? samples.kept() : 1); ++plane) {
    read_plane(file, samples, plane, tile, image.pixels);
  }
  if (samples.photometric == PHOTOMETRIC_MINISWHITE) {
    change_stored_values(image, image.format(), [](const pb::image_view& row) {
      for (pb::colour& pixel : colours_of(row)) {
        pixel.r = pixel.g = pixel.b = 1 - pixel.r;
      }
    });
  }
  return image;
}

picture read_converted(const tiff_file& file, pb::extent size) {
  picture image{size, pb::formats::rgba8_srgb};
  // Asking for the file's own orientation leaves the rows as they are stored.
  file.check(TIFFReadRGBAImageOriented(file.get(), static_cast<std::uint32_t>(size.width),
                                       static_cast<std::uint32_t>(size.height),
                                       static_cast<std::uint32_t*>(image.pixels.data()),
                                       static_cast<int>(file.tag(TIFFTAG_ORIENTATION)), 1) != 0);
  ignore_alpha(image);
  if (file.tag(TIFFTAG_BITSPERSAMPLE) > 8) {
    image.doubts.emplace_back("its kind of colour is read with only eight bits");
  }
  return image;
}

/// Leaves out thumbnails and the levels of a pyramid.
std::size_t count_pages(const tiff_file& file) {
  std::size_t pages = 1;
  while (TIFFReadDirectory(file.get()) != 0) {
    pages += (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0 ? 1U : 0U;
  }
  return pages;
}

} // namespace

picture read_tiff(input_file& bytes, std::size_t max_pixels) {
  const tiff_file file{bytes};
  const auto length = [&](std::uint32_t tag) { return file.tag<std::uint32_t>(tag); };
  const pb::extent size{length(TIFFTAG_IMAGEWIDTH), length(TIFFTAG_IMAGELENGTH)};
  const pb::extent tile = TIFFIsTiled(file.get()) != 0
                              ? pb::extent{length(TIFFTAG_TILEWIDTH), length(TIFFTAG_TILELENGTH)}
                              : pb::extent{size.width, 1};
  check_pixel_limit(size, max_pixels, "it");
  check_pixel_limit(tile, std::max<std::size_t>(max_pixels, 1 << 20), "each of its tiles");
  const tiff_samples samples{file};
  picture image =
      samples.colours != 0 ? read_samples(file, samples, size, tile) : read_converted(file, size);

  std::uint32_t profile_size = 0;
  const unsigned char* profile = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &profile_size, &profile) != 0) {
    image.tags.profile.assign(profile, profile + profile_size);
  }
  if (samples.colours == 4) {
    convert_cmyk(image, ink_codes::plain);
  }
  if (samples.extras > (samples.has_alpha ? 1 : 0)) {
    image.doubts.emplace_back("its extra channels were dropped");
  }
  if (TIFFGetField(file.get(), 37724, &profile_size, &profile) != 0) { // Photoshop's layers.
    image.doubts.emplace_back("only its flattened picture was read, and its layers were dropped");
  }
  set_orientation(image, file.tag(TIFFTAG_ORIENTATION));
  image.note_dropped(length(TIFFTAG_IMAGEDEPTH), "slices");
  image.note_dropped(count_pages(file), "pages");
  return image;
}
