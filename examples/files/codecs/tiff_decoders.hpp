// The pixels of a TIFF file. Only the strips or the tiles under what is asked for are read.
#pragma once

#include "tiff_samples.hpp"

#include <array>

/// For gray, RGB, CMYK and Lab, at their own depth.
class tiff_decoder final : public row_decoder {
public:
  /// A strip is read a row at a time, since one strip may be the whole picture. So its `tile` is
  /// one row.
  tiff_decoder(std::shared_ptr<const tiff_file> file, const tiff_samples& samples, pb::extent tile)
      : file_(std::move(file)), samples_(samples), tile_(tile),
        is_tiled_(TIFFIsTiled(file_->get()) != 0),
        pitch_(static_cast<std::size_t>(is_tiled_ ? TIFFTileRowSize(file_->get())
                                                  : TIFFScanlineSize(file_->get()))),
        strip_rows_(
            is_tiled_ ? tile.height
                      : std::max<std::size_t>(file_->tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), 1)),
        stored_(std::max(pitch_ * tile.height,
                         static_cast<std::size_t>(is_tiled_ ? TIFFTileSize(file_->get()) : 0))) {
    file_->check(!stored_.empty());
  }

  void read(std::size_t left, std::size_t top, const pb::image_view& out) override {
    const std::size_t right = left + out.width();
    const std::size_t bottom = top + out.height();
    for (std::size_t plane = 0; plane < (samples_.is_planar ? samples_.kept() : 1); ++plane) {
      // A compressed strip can be read only from its start, or on from the last row that was read.
      const bool goes_on = !is_tiled_ && !samples_.is_planar && top == next_row_;
      for (std::size_t y = goes_on ? top : top - top % strip_rows_; y < bottom; y += tile_.height) {
        for (std::size_t x = left - left % tile_.width; x < right; x += tile_.width) {
          decode(x, y, plane);
          const std::size_t first = std::max(x, left);
          for (std::size_t row = std::max(y, top); row < std::min(y + tile_.height, bottom);
               ++row) {
            samples_.store(
                &stored_[(row - y) * pitch_], first - x, plane,
                out.sub({first - left, row - top, std::min(x + tile_.width, right) - first, 1}));
          }
        }
      }
    }
    next_row_ = bottom;
  }

  [[nodiscard]] std::size_t end_of_band(std::size_t y) const override {
    return is_tiled_ || samples_.is_planar ? (y + strip_rows_ - 1) / strip_rows_ * strip_rows_ : y;
  }

private:
  void decode(std::size_t x, std::size_t y, std::size_t plane) {
    const auto row = static_cast<std::uint32_t>(y);
    const auto sample = static_cast<std::uint16_t>(plane);
    file_->check(is_tiled_ ? TIFFReadTile(file_->get(), stored_.data(),
                                          static_cast<std::uint32_t>(x), row, 0, sample) >= 0
                           : TIFFReadScanline(file_->get(), stored_.data(), row, sample) >= 0);
  }

  std::shared_ptr<const tiff_file> file_;
  tiff_samples samples_;
  pb::extent tile_;
  bool is_tiled_;
  std::size_t pitch_;
  std::size_t strip_rows_;
  byte_string stored_;
  std::size_t next_row_ = 0;
};

/// libtiff turns all other kinds into 8-bit RGBA. It does so rightly only for whole strips and
/// tiles.
class converting_tiff_decoder final : public row_decoder {
public:
  converting_tiff_decoder(std::shared_ptr<const tiff_file> file, pb::extent size, pb::extent tile)
      : file_(std::move(file)), size_(size), unit_(tile) {
    if (TIFFIsTiled(file_->get()) == 0) {
      unit_.height =
          std::clamp<std::size_t>(file_->tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), 1, size.height);
    }
    std::array<char, 1024> cause{};
    if (TIFFRGBAImageOK(file_->get(), cause.data()) == 0 ||
        TIFFRGBAImageBegin(&state_, file_->get(), 1, cause.data()) == 0) {
      throw std::runtime_error{"the TIFF file is damaged or unsupported: " +
                               printable(cause.data())};
    }
    // Asking for the file's own orientation leaves the rows as they are stored.
    state_.req_orientation = state_.orientation;
  }
  ~converting_tiff_decoder() override { TIFFRGBAImageEnd(&state_); }

  void read(std::size_t left, std::size_t top, const pb::image_view& out) override {
    const pb::rect wanted{left % unit_.width, top % unit_.height, out.width(), out.height()};
    const std::size_t right =
        std::min((left + out.width() + unit_.width - 1) / unit_.width * unit_.width, size_.width);
    const pb::extent size{right - left + wanted.x,
                          std::min(end_of_band(top + out.height()), size_.height) - top + wanted.y};
    const picture_level whole_units =
        size == out.size() ? picture_level{out, nullptr} : picture_level{size, out.format()};
    state_.col_offset = static_cast<int>(left - wanted.x);
    state_.row_offset = static_cast<int>(top - wanted.y);
    file_->check(TIFFRGBAImageGet(&state_, static_cast<std::uint32_t*>(whole_units.pixels.data()),
                                  static_cast<std::uint32_t>(size.width),
                                  static_cast<std::uint32_t>(size.height)) != 0);
    if (size != out.size()) {
      convert_pixels(whole_units.pixels.sub(wanted), out);
    }
  }

  [[nodiscard]] std::size_t end_of_band(std::size_t y) const override {
    return (y + unit_.height - 1) / unit_.height * unit_.height;
  }

private:
  std::shared_ptr<const tiff_file> file_;
  pb::extent size_;
  /// A tile or a strip.
  pb::extent unit_;
  TIFFRGBAImage state_{};
};
