#include "tiff_file.hpp"

#include <algorithm>

void write_tiff(std::ostream& out, const pb::const_image_view& view, const write_options& options) {
  const pb::format format = view.format();
  const auto row_bytes = static_cast<std::size_t>(view.row_stride());
  const std::size_t rows_per_strip = std::max<std::size_t>((1 << 18) / row_bytes, 1);
  const tiff_file file{out, row_bytes * view.height() > 4'000'000'000};
  const auto set = [&](std::uint32_t tag, std::size_t value) {
    file.check(TIFFSetField(file.get(), tag, static_cast<std::uint32_t>(value)) != 0);
  };
  set(TIFFTAG_IMAGEWIDTH, view.width());
  set(TIFFTAG_IMAGELENGTH, view.height());
  set(TIFFTAG_SAMPLESPERPIXEL, format.channels());
  set(TIFFTAG_BITSPERSAMPLE, 8 * format.pixel_size() / format.channels());
  const std::size_t integer = is_snorm(format.sample) ? SAMPLEFORMAT_INT : SAMPLEFORMAT_UINT;
  set(TIFFTAG_SAMPLEFORMAT, is_float(format.sample) ? SAMPLEFORMAT_IEEEFP : integer);
  set(TIFFTAG_PHOTOMETRIC, is_gray(format) ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_ROWSPERSTRIP, rows_per_strip);
  set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  set(TIFFTAG_PREDICTOR, is_float(format.sample) ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
  if (format.has_alpha()) {
    const std::uint16_t kind = format.alpha == pb::alpha_mode::premultiplied
                                   ? EXTRASAMPLE_ASSOCALPHA
                                   : EXTRASAMPLE_UNASSALPHA;
    file.check(TIFFSetField(file.get(), TIFFTAG_EXTRASAMPLES, 1, &kind) != 0);
  }
  if (const byte_string& profile = options.tags.profile; !profile.empty()) {
    file.check(TIFFSetField(file.get(), TIFFTAG_ICCPROFILE,
                            static_cast<std::uint32_t>(profile.size()), profile.data()) != 0);
  }
  std::vector<std::byte> strip; // libtiff may change what it is given.
  for (std::size_t y = 0; y < view.height(); y += rows_per_strip) {
    strip.assign(view.at(0, y), view.at(0, std::min(y + rows_per_strip, view.height())));
    file.check(TIFFWriteEncodedStrip(file.get(), static_cast<std::uint32_t>(y / rows_per_strip),
                                     strip.data(), static_cast<tmsize_t>(strip.size())) >= 0);
  }
  file.check(TIFFFlush(file.get()) != 0);
}
