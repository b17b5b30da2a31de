// The samples of a TIFF file's pixels.
#pragma once

#include "tiff_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

template <std::regular Value>
Value load_unaligned(const unsigned char* at) {
  Value value{};
  std::memcpy(&value, at, sizeof value);
  return value;
}

/// Adobe's: a sign, seven bits of exponent and sixteen of fraction.
inline double from_float24(std::uint32_t word) {
  const auto exponent = static_cast<int>(word >> 16 & 127);
  const double fraction = (word & 0xffff) / 65536.0;
  const double endless = fraction == 0 ? HUGE_VAL : std::nan("");
  const double size =
      exponent == 127 ? endless
                      : std::ldexp(fraction + (exponent != 0 ? 1 : 0), std::max(exponent, 1) - 63);
  return word >> 23 != 0 ? -size : size;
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
    } else if (photometric == PHOTOMETRIC_RGB || is_cmyk || is_lab()) {
      colours = is_cmyk ? 4 : 3;
    }
    std::uint16_t* kinds = nullptr;
    TIFFGetFieldDefaulted(file.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    // Many writers do not say what their one extra sample is.
    has_alpha = colours != 0 && extras > 0 && count > colours &&
                (extras == 1 || kinds[0] != EXTRASAMPLE_UNSPECIFIED);
    is_premultiplied = has_alpha && kinds[0] == EXTRASAMPLE_ASSOCALPHA;
  }

  [[nodiscard]] std::size_t kept() const { return colours + (has_alpha ? 1 : 0); }

  [[nodiscard]] bool is_lab() const {
    return (photometric == PHOTOMETRIC_CIELAB || photometric == PHOTOMETRIC_ICCLAB) && count >= 3 &&
           is_unsigned() && (bits_ == 8 || bits_ == 16);
  }

  /// What a number in the file's own type of sample is read as.
  [[nodiscard]] double as_read(double code) const {
    if (is_floats()) {
      return code;
    }
    const double signs = is_unsigned() ? 1 : 2;
    return code / (std::ldexp(1, static_cast<int>(bits_)) / signs - 1);
  }

  [[nodiscard]] pb::format format() const {
    if (colours == 4) {
      return pb::formats::independent(sample(), static_cast<std::uint16_t>(kept()));
    }
    pb::format made = colour_format(sample(), kept());
    made.transfer = is_unsigned() ? pb::transfer_curve::srgb : pb::transfer_curve::linear;
    return is_premultiplied ? made.with(pb::alpha_mode::premultiplied) : made;
  }

  /// One stored row from pixel `first` on, of one plane if the file has planes.
  void store(const unsigned char* in, std::size_t first, std::size_t plane,
             const pb::image_view& row) const {
    const std::size_t bytes = row.format().pixel_size() / kept();
    if (!is_planar && count == kept() && bits_ == 8 * bytes && (is_floats() || bytes <= 2)) {
      std::memcpy(row.data(), in + first * count * bytes, row.width() * count * bytes);
      return;
    }
    for (std::size_t x = 0; x < row.width(); ++x) {
      for (std::size_t c = plane; c < (is_planar ? plane + 1 : kept()); ++c) {
        store_sample(in, is_planar ? first + x : (first + x) * count + c, bytes,
                     row.at(x) + c * bytes);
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
  bool is_premultiplied = false;

private:
  [[nodiscard]] bool is_floats() const { return kind_ == SAMPLEFORMAT_IEEEFP; }
  [[nodiscard]] bool is_unsigned() const {
    return kind_ == SAMPLEFORMAT_UINT || kind_ == SAMPLEFORMAT_VOID;
  }

  [[nodiscard]] pb::sample_type sample() const {
    using enum pb::sample_type;
    if (is_floats() && (bits_ == 16 || bits_ == 24 || bits_ == 32 || bits_ == 64)) {
      return bits_ == 16 ? f16 : f32;
    }
    if (is_unsigned() && bits_ >= 1 && bits_ <= 16) {
      return bits_ <= 8 ? u8 : u16;
    }
    if (kind_ == SAMPLEFORMAT_INT && (bits_ == 8 || bits_ == 16)) {
      return bits_ == 8 ? snorm8 : snorm16;
    }
    if ((bits_ == 24 || bits_ == 32) && (is_unsigned() || kind_ == SAMPLEFORMAT_INT)) {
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
    if (is_floats() && bits_ != 24) {
      return bits_ == 64 ? load_unaligned<double>(at) : double{load_unaligned<float>(at)};
    }
    std::uint32_t word = 0;
    std::memcpy(&word, at, bits_ / 8);
    if (is_floats()) {
      return from_float24(word);
    }
    const std::size_t spare = 32 - bits_;
    return as_read(is_unsigned()
                       ? word
                       : static_cast<double>(static_cast<std::int32_t>(word << spare) >> spare));
  }

  std::size_t bits_;
  std::size_t kind_;
};
