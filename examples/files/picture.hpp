// The pixels of an image file, what they mean, and what else the file says.
#pragma once

#include "colour/meaning.hpp"
#include "metadata.hpp"

#include <phaseblit/texture/texture_view.hpp>

#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

using warnings = std::vector<std::string>;

/// How to walk stored pixels to see them upright. The stored axes are reversed before they swap.
struct orientation {
  bool from_right = false;
  bool from_bottom = false;
  bool swaps_axes = false;
  bool from_back = false;

  friend bool operator==(const orientation&, const orientation&) = default;
};

pb::const_image_view oriented(const pb::const_image_view& view, const orientation& turn);

/// The same bytes, as `format` says to take them.
template <std::convertible_to<pb::const_image_view> View>
View taken_as(const View& view, const pb::format& format) {
  return {view.data(), view.size(), format, view.steps()};
}

struct free_bytes {
  void operator()(unsigned char* bytes) const { std::free(bytes); }
};
using owned_bytes = std::unique_ptr<unsigned char, free_bytes>;

/// They take no memory and no time until they are written. A `pb::image` is cleared at once, and in
/// huge pages, which a virtual machine can take longer to supply than a JPEG takes to decode.
owned_bytes zero_bytes(std::size_t count, std::size_t each = 1);

/// One level of a picture, with whatever keeps its bytes alive.
struct picture_level {
  picture_level() = default;
  /// All zeros.
  picture_level(pb::extent size, const pb::format& layout);
  picture_level(const pb::image_view& view, std::shared_ptr<void> owner)
      : pixels(taken_as(view, as_data(view.format()))), storage(std::move(owner)) {}

  /// In the order of the file, with strides that are not negative. Its format is that of data.
  pb::image_view pixels;
  std::shared_ptr<void> storage;
};

/// The levels of a texture file, as it stores them.
struct stored_texture {
  pb::texture_view view;
  /// It keeps their bytes alive.
  std::shared_ptr<void> storage;
};

struct unread_pixels;

/// At the file's own depth and channels, and not compressed.
struct picture {
  picture() = default;
  /// Its format's curve and alpha become its meaning.
  picture(const pb::image_view& view, std::shared_ptr<void> owner);
  /// Likewise, and all zeros.
  picture(pb::extent size, const pb::format& format);

  /// The largest comes first.
  std::vector<picture_level> levels;
  /// While it is set, the one level has a size and a format but no data. See bands.hpp.
  std::shared_ptr<::unread_pixels> unread_pixels;
  /// How many the file holds, or 0 if it has every level down to one texel.
  std::size_t stored_levels = 1;
  /// Set only if the reader was asked to keep it.
  std::optional<stored_texture> as_stored;
  orientation turn;
  pb::slice_kind slices = pb::slice_kind::volume;
  bool is_1d = false;
  meaning means;
  metadata notes;
  /// The layout that also shows a last channel which varies, but which the file says is not alpha.
  std::optional<pb::format> with_spare_channel;
  /// What else the file holds that was not read, such as "frames". Empty if there is nothing.
  std::string unread;
  warnings doubts;
  /// More about the file, as names and values for people to read.
  std::vector<std::pair<std::string, std::string>> facts;

  /// The stored values of the first level.
  [[nodiscard]] const pb::image_view& pixels() const { return levels[0].pixels; }
  [[nodiscard]] unsigned char* row(std::size_t y) const {
    return reinterpret_cast<unsigned char*>(pixels().at(0, y));
  }
  [[nodiscard]] description described() const { return {pixels().format(), means}; }
  [[nodiscard]] pb::format format() const { return described().format(); }
  [[nodiscard]] pb::const_image_view upright(std::size_t level = 0) const {
    return oriented(taken_as(levels[level].pixels, format()), turn);
  }

  /// Shows more or fewer of each pixel's channels. No byte moves.
  void show_channels(const pb::format& layout);
  /// For a file that holds `count` of `things`, such as frames, of which this is the first.
  void note_dropped(std::size_t count, const std::string& things);
  /// For a file that holds layers beside the picture that they make.
  void note_flattened();
  /// It adds a doubt if the profile cannot be used. Empty bytes change nothing.
  void take_profile(byte_string bytes);
  /// From a value of the EXIF and TIFF tag, which runs from 1 to 8.
  void take_orientation(std::size_t value);
};

using picture_change = std::function<void(picture&)>;

inline constexpr const char* unusable_profile =
    "its colour profile is damaged, or is for other kinds of pixel, so it was neither applied nor "
    "carried over";

inline constexpr std::size_t default_max_pixels = std::size_t{1} << 28;

/// "640x480", or "64x64x6".
std::string size_in_words(pb::extent size);
/// Throws unless the library could take a picture of that size.
void check_sides(pb::extent size);
/// Throws if `size` has more than `max_pixels`.
void check_pixel_limit(pb::extent size, std::size_t max_pixels, const std::string& what);

struct read_options {
  std::size_t max_pixels = default_max_pixels;
  /// It may throw too, if the job could not succeed with a picture of this size.
  std::function<void(pb::extent)> check_job = {};
  /// A reader that can go a band at a time then reads only the header.
  bool leaves_unread = false;
  pb::executor workers = {};
  bool keeps_stored_texture = false;
  /// Unless it is null, this is the file, and its path only names it.
  const byte_string* contents = nullptr;

  /// A reader asks this before it decodes any pixel.
  void check(pb::extent size) const;
};
