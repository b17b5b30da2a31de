// The pixels of an image file, and what the file says about them.
#pragma once

#include "files/colour/primaries.hpp"
#include "support/expect.hpp"

#include <cstdlib>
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

struct free_bytes {
  void operator()(unsigned char* bytes) const { std::free(bytes); }
};
using owned_bytes = std::unique_ptr<unsigned char, free_bytes>;

/// They take no memory and no time until they are written. A `pb::image` is cleared at once, and in
/// huge pages, which a virtual machine can take longer to supply than a JPEG takes to decode.
owned_bytes zero_bytes(std::size_t count, std::size_t each = 1);

/// How the curve of a picture's format is known.
enum class curve_source {
  stated,
  /// Integers are sRGB, and floats are linear.
  usual,
  /// As `usual`, but files of this kind often hold another curve.
  guessed,
};

/// At the file's own depth and channels. Of a texture file it is the first level, decompressed.
/// Premultiplied colour whose curve is not stated was multiplied as it is stored, and not as light.
struct picture {
  picture() = default;
  /// All zeros.
  picture(pb::extent size, const pb::format& format);

  /// In the order of the file, with strides that are not negative. It points into `storage`.
  pb::image_view pixels;
  owned_bytes storage;
  orientation turn;
  pb::slice_kind slices = pb::slice_kind::volume;
  bool is_1d = false;
  /// It holds whole numbers, and not colour.
  bool is_data = false;
  /// Its file holds floats, PQ or HLG. Its format cannot tell, since others are converted to floats
  /// too.
  bool has_high_range = false;
  curve_source curve = curve_source::usual;
  colour_tags tags;
  /// The format that also shows a last channel which varies, but which the file says is not alpha.
  std::optional<pb::format> with_spare_channel;
  warnings doubts;
  /// More about the file, as names and values for people to read.
  std::vector<std::pair<std::string, std::string>> facts;

  [[nodiscard]] pb::format format() const { return pixels.format(); }
  [[nodiscard]] pb::const_image_view upright() const { return oriented(pixels, turn); }
  [[nodiscard]] unsigned char* row(std::size_t y, std::size_t z = 0) const {
    return reinterpret_cast<unsigned char*>(pixels.at(0, y, z));
  }
  /// The same bytes, with another meaning.
  void relabel(const pb::format& as) {
    pixels = {pixels.data(), pixels.size(), as, pixels.steps()};
  }
  /// For a file that holds `count` of `things`, such as frames, of which this is the first.
  void note_dropped(std::size_t count, const std::string& things);
};

inline constexpr std::size_t default_max_pixels = std::size_t{1} << 28;

/// "640x480", or "64x64x6".
std::string size_in_words(pb::extent size);
/// Throws if `size` has more than `max_pixels`.
void check_pixel_limit(pb::extent size, std::size_t max_pixels, const std::string& what);
