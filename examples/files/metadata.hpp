// What a file says beside its pixels and their meaning. Text is UTF-8.
#pragma once

#include "bytes.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

/// Pixels to the inch.
struct resolution {
  double across;
  double down;
  /// Only their ratio is known.
  bool is_relative = false;

  /// Empty unless the numbers are plausible, and say more than that pixels are square.
  static std::optional<resolution> of(double across, double down, bool is_relative = false) {
    const auto is_plausible = [](double each) { return each > 1e-3 && each < 1e7; };
    return is_plausible(across) && is_plausible(down) && (!is_relative || across != down)
               ? std::optional{resolution{across, down, is_relative}}
               : std::nullopt;
  }

  /// TIFF and EXIF number their units: 1 for none, 3 for centimetres, and otherwise inches.
  static std::optional<resolution> in_tiff_unit(double across, double down, std::size_t unit) {
    const double scale = unit == 3 ? 2.54 : 1;
    return of(scale * across, scale * down, unit == 1);
  }

  /// For a file that cannot state a ratio alone. 72 is what programs assume.
  [[nodiscard]] std::pair<double, double> per_inch() const {
    return is_relative ? std::pair{72.0, 72 * down / across} : std::pair{across, down};
  }
};

inline constexpr double inches_per_metre = 1 / 0.0254;

enum class metadata_choice {
  none,
  /// The author, the copyright, the description, the dates and the resolution.
  basic,
  all,
};

/// The first place in a file to give a field has the last word.
struct metadata {
  std::string author;
  std::string copyright;
  std::string caption;
  /// As EXIF writes them, "2001:12:31 23:59:59", unless they came as free text.
  std::string taken;
  std::string changed;
  std::optional<resolution> density;

  /// These may tell where a picture was taken, and with which camera.
  byte_string exif;
  std::string xmp;
  std::vector<std::pair<std::string, std::string>> other_texts;

  /// It is a WebP file without loss.
  bool is_lossless = false;
  /// It is an environment, laid out as OpenEXR defines.
  enum class exr_layout { none, latitudes, cube };
  exr_layout environment = exr_layout::none;

  /// Also takes the author, the copyright and the description from it.
  void set_xmp(std::string_view packet);
  [[nodiscard]] metadata keeping(metadata_choice choice) const;
};

/// Gives `field` the `text` without the blanks round it, unless it has one already.
void fill_in(std::string& field, std::string_view text);
