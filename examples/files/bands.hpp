// Pictures that are read a band of rows at a time, and so need never be whole in memory.
#pragma once

#include "input_file.hpp"
#include "picture.hpp"

/// A file whose header has been read. Its failures give the cause alone.
class row_decoder {
public:
  row_decoder() = default;
  row_decoder(const row_decoder&) = delete;
  row_decoder& operator=(const row_decoder&) = delete;
  virtual ~row_decoder() = default;

  /// Fills `out`, which is all zeros, with the pixels from (`left`, `top`) on. Calls go down the
  /// picture.
  virtual void read(std::size_t left, std::size_t top, const pb::image_view& out) = 0;
  /// The first row from `y` on at which a band can end, with no strip or tile decoded twice.
  [[nodiscard]] virtual std::size_t end_of_band(std::size_t y) const { return y; }
  /// Checks what follows the rows that were read, and returns any doubts.
  virtual warnings finish() { return {}; }
};

/// For a file that can only be read a whole row at a time, from the top.
class sequential_decoder : public row_decoder {
public:
  void read(std::size_t left, std::size_t top, const pb::image_view& out) override;

protected:
  /// Call it before any row is read.
  void set_shape(const pb::image_shape& whole) { whole_ = whole; }
  void skip_to(std::size_t row);
  virtual void decode_row(unsigned char* row) = 0;

private:
  unsigned char* spare_row();

  pb::image_shape whole_;
  std::size_t next_ = 0;
  byte_string spare_;
};

/// Something was found after the first rows that changes how they should have been taken.
struct needs_whole_picture {};

/// What a picture has in place of its pixels, until they are read.
struct unread_pixels {
  struct change {
    description before;
    picture_change apply;
  };

  std::filesystem::path path;
  /// The decoder reads it.
  std::shared_ptr<input_file> file;
  std::shared_ptr<row_decoder> decoder;
  pb::format stored;
  /// The picture's first pixel in the file.
  std::size_t left = 0;
  std::size_t top = 0;
  std::vector<change> changes = {};
};

/// For a reader. Its pixels are read at once, unless `how` leaves them unread.
picture decoded(std::shared_ptr<row_decoder> decoder, const pb::image_shape& shape,
                const read_options& how);

/// Makes the change now, or else to each band as it is read. It must treat every row alike.
void change_pixels(picture& image, picture_change change);
/// Of the first level, as it is stored.
void crop(picture& image, const pb::rect& area);

/// Takes over the unread pixels of a picture. Its failures name the file.
class band_reader {
public:
  explicit band_reader(picture& image);

  [[nodiscard]] bool is_done() const { return next_ == image_.pixels().height(); }
  /// At least so many rows, if they are left.
  picture next(std::size_t rows);
  /// Once it is done: the doubts that reading and changing the pixels raised.
  warnings finish();

private:
  picture image_;
  std::size_t next_ = 0;
  warnings doubts_;
};

/// It does nothing if the pixels have been read.
void load(picture& image);
