#include "exif.hpp"
#include "tiff_exif.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace {

/// In the file's own type of sample.
std::string mark_in_words(float mark, pb::sample_type sample) {
  std::ostringstream words;
  words.precision(17);
  const double most = (is_deep(sample) ? 65536.0 : 256.0) / (is_snorm(sample) ? 2 : 1) - 1;
  words << (is_float(sample) ? double{mark} : std::round(double{mark} * most));
  return words.str();
}

void write_tiff_metadata(const tiff_file& file, const output_picture& made) {
  const auto set_bytes = [&](std::uint32_t tag, const byte_string& bytes) {
    file.check(
        bytes.empty() ||
        TIFFSetField(file.get(), tag, static_cast<std::uint32_t>(bytes.size()), bytes.data()) != 0);
  };
  const auto set_text = [&](std::uint32_t tag, const std::string& text) {
    file.check(text.empty() || TIFFSetField(file.get(), tag, text.c_str()) != 0);
  };
  metadata notes = made.notes;
  notes.changed =
      is_exif_date(notes.changed) ? notes.changed : (is_exif_date(notes.taken) ? notes.taken : "");
  for (const auto& [tag, field] : tiff_texts) {
    set_text(tag, notes.*field);
  }
  set_bytes(TIFFTAG_ICCPROFILE, made.profile());
  set_bytes(TIFFTAG_XMLPACKET, {notes.xmp.begin(), notes.xmp.end()});
  if (notes.density) {
    TIFFSetField(file.get(), TIFFTAG_XRESOLUTION, notes.density->across);
    TIFFSetField(file.get(), TIFFTAG_YRESOLUTION, notes.density->down);
    TIFFSetField(file.get(), TIFFTAG_RESOLUTIONUNIT,
                 notes.density->is_relative ? RESUNIT_NONE : RESUNIT_INCH);
  }
  if (made.means.missing) {
    set_text(TIFFTAG_GDAL_NODATA, mark_in_words(*made.means.missing, made.view().format().sample));
  }
}

} // namespace

void write_tiff(std::ostream& out, const output_picture& made, const write_options& /*options*/) {
  const pb::const_image_view view = made.view();
  const pb::format format = view.format();
  const auto row_bytes = static_cast<std::size_t>(view.row_stride());
  const std::size_t rows_per_strip = std::max<std::size_t>((1 << 18) / row_bytes, 1);
  const bool is_big = row_bytes * view.height() > 4'000'000'000;
  const tiff_file file{out, is_big};
  if (!is_big) {
    write_tiff_exif(file, out, made.notes);
  }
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
  write_tiff_metadata(file, made);
  std::vector<std::byte> strip; // libtiff may change what it is given.
  for (std::size_t y = 0; y < view.height(); y += rows_per_strip) {
    const pb::const_image_view rows = made.rows(y, std::min(rows_per_strip, view.height() - y));
    strip.assign(rows.at(0), rows.at(0, rows.height()));
    file.check(TIFFWriteEncodedStrip(file.get(), static_cast<std::uint32_t>(y / rows_per_strip),
                                     strip.data(), static_cast<tmsize_t>(strip.size())) >= 0);
  }
  file.check(TIFFFlush(file.get()) != 0);
}
