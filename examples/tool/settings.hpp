// What the command line asks for.
#pragma once

#include "files/picture.hpp"

#include <phaseblit/texture/compress_options.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

/// A mistake in the command line, as against one in a file.
struct usage_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What a size with both sides means for an image of another shape.
enum class size_rule { stretch, fit, cover };

/// 800x600, 800x, x600 or 50%.
class size_spec {
public:
  /// The source's own size.
  size_spec() = default;
  size_spec(const std::string& text, size_rule rule);

  /// A 1D texture stays one pixel high, unless a height is given.
  [[nodiscard]] pb::extent of(double width, double height, bool is_1d) const;
  /// The part of the source that the output shows. Empty for all of it.
  [[nodiscard]] std::optional<pb::window> shown_part(double width, double height) const;

private:
  /// 0 follows from the other.
  double width_ = 0;
  double height_ = 0;
  double share_ = 1;
  size_rule rule_ = size_rule::stretch;
};

/// 800x600+10+20, 800x600, or 10,20,800,600.
pb::rect area_from(const std::string& flag, const std::string& text);

struct flip_axes {
  bool x = false;
  bool y = false;

  friend bool operator==(const flip_axes&, const flip_axes&) = default;
};

/// A channel of a file, or else a constant.
struct channel_spec {
  std::filesystem::path path = {};
  pb::channel which = pb::channel::r;
  float constant = 0;
};

struct environment_settings {
  std::optional<pb::environment_layout> from;
  pb::environment_layout to = pb::environment_layout::cube;
  std::optional<std::size_t> size;
  std::optional<std::filesystem::path> irradiance;
  std::size_t irradiance_size = 32;
  std::optional<std::filesystem::path> harmonics;
};

struct page_settings {
  pb::page_layout layout;
  std::optional<std::size_t> table_side;
};

enum class command { resize, mip, normal, environment, pack, pages, info };

struct settings {
  command task = command::resize;
  std::vector<std::filesystem::path> paths;
  std::optional<std::filesystem::path> out_dir;
  /// The extension of the outputs in `out_dir`, without its dot.
  std::string type;

  std::optional<pb::transfer_curve> input_curve;
  std::optional<pb::swizzle> swizzle;
  std::optional<pb::rect> crop;
  flip_axes flip;

  std::optional<pb::filter> filter;
  std::optional<pb::edge_modes> edge;
  pb::colour border;
  bool anti_ringing = false;
  bool is_data = false;
  std::optional<pb::vector_encoding> normal_encoding;

  std::optional<pb::format> format;
  bool premultiply = false;
  std::optional<pb::colour> background;
  pb::dither_mode dither = pb::dither_mode::none;
  int quality = 92;
  unsigned tile = 0;
  pb::compression_effort effort = pb::compression_effort::normal;
  /// 0 for none.
  int zstd_level = 0;
  int threads = 0;
  std::size_t max_pixels = default_max_pixels;

  size_spec size;
  double degrees = 0;

  /// Of these, only the fields that a blit lacks are set.
  pb::mip_options mip;
  /// Level 0 keeps NaN and infinity, which are otherwise replaced before the chain is made.
  bool keeps_non_finite = false;
  /// Set if the inputs are the slices of one texture.
  std::optional<pb::slice_kind> slices;

  /// The inputs are the first levels of one texture.
  bool has_levels = false;
  std::vector<pb::rect> atlas;
  bool bleed = false;
  /// The normal map that widens the channel `roughness`.
  std::optional<std::filesystem::path> normals;
  pb::channel roughness = pb::channel::r;

  /// Red, green, blue and alpha.
  std::array<std::optional<channel_spec>, 4> packed;
  environment_settings environment;
  page_settings pages;

  float height_scale = 8;
  pb::y_axis green = pb::y_axis::up;
};

/// Empty if the command is done, as with --help, and `exit_code` is set.
std::optional<settings> read_command_line(int argc, char** argv, int& exit_code);

void print_kernels();
/// Describes each of the paths. Returns how many could not be read.
std::size_t print_info(const settings& asked);
