// A TIFF file that libtiff has opened on one of our streams.
#pragma once

#include "codecs.hpp"

#include <tiffio.h>

#include <memory>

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

private:
  void open(const char* mode, TIFFReadWriteProc move_bytes, TIFFSeekProc seek, TIFFSizeProc size);

  input_file* in_ = nullptr;
  std::ostream* out_ = nullptr;
  bool passed_end_ = false;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> handle_{nullptr, TIFFClose};
};
