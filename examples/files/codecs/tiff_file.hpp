// A TIFF file that libtiff has opened on one of our streams.
#pragma once

#include "codecs.hpp"

#include <tiffio.h>

#include <memory>

inline constexpr auto tiff_texts = std::to_array<std::pair<std::uint32_t, std::string metadata::*>>(
    {{TIFFTAG_ARTIST, &metadata::author},
     {TIFFTAG_COPYRIGHT, &metadata::copyright},
     {TIFFTAG_IMAGEDESCRIPTION, &metadata::caption},
     {TIFFTAG_DATETIME, &metadata::changed}});

class tiff_file {
public:
  explicit tiff_file(input_file& file);
  /// A BigTIFF file can pass 4 GB, but fewer programs read it.
  tiff_file(std::ostream& out, bool is_big);
  tiff_file(const tiff_file&) = delete;
  tiff_file& operator=(const tiff_file&) = delete;
  ~tiff_file() = default;

  [[nodiscard]] TIFF* get() const { return handle_.get(); }

  /// Throws libtiff's last error unless `is_done`.
  void check(bool is_done) const;

  /// The tag's value, or else its default, or else `otherwise`. `Value` is the tag's own type.
  template <std::unsigned_integral Value = std::uint16_t>
  [[nodiscard]] std::size_t tag(std::uint32_t number, Value otherwise = 0) const {
    TIFFGetFieldDefaulted(get(), number, &otherwise);
    return otherwise;
  }

  /// Each is empty if the tag is not there.
  [[nodiscard]] std::string_view text(std::uint32_t number) const;
  [[nodiscard]] byte_string bytes(std::uint32_t number) const;

private:
  void open(const char* mode, TIFFReadWriteProc move_bytes, TIFFSeekProc seek, TIFFSizeProc size);

  input_file* in_ = nullptr;
  std::ostream* out_ = nullptr;
  bool passed_end_ = false;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> handle_{nullptr, TIFFClose};
};
