// What the command line asks for.
#pragma once

#include "../files/picture.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

/// A mistake in the command line, as against one in a file.
struct usage_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// 800x600, 800x, x600 or 50%.
class size_spec {
public:
  /// The source's own size.
  size_spec() = default;
  /// With `fit`, both sides are a box for the image to fit in.
  size_spec(const std::string& text, bool fit);

  [[nodiscard]] pb::extent of(double width, double height) const;

private:
  /// 0 follows from the other.
  double width_ = 0;
  double height_ = 0;
  double share_ = 1;
  bool fit_ = false;
};

enum class command { resize, mip, normal };

struct settings {
  command task = command::resize;
  std::vector<std::filesystem::path> paths;
  std::optional<std::filesystem::path> out_dir;
  /// The extension of the outputs in `out_dir`, without its dot.
  std::string type;

  std::optional<pb::filter> filter;
  std::optional<pb::edge_modes> edge;
  pb::colour border;
  bool anti_ringing = false;
  bool is_data = false;

  std::optional<pb::format> format;
  bool premultiply = false;
  pb::dither_mode dither = pb::dither_mode::none;
  int quality = 92;
  int threads = 0;
  std::size_t max_pixels = default_max_pixels;

  size_spec size;
  double degrees = 0;

  /// Of these, only the fields that a blit lacks are set.
  pb::mip_options mip;
  /// Set if the inputs are the slices of one texture.
  std::optional<pb::slice_kind> slices;

  float height_scale = 8;
  pb::y_axis green = pb::y_axis::up;
};

/// Empty if the command is done, as with --help, and `exit_code` is set.
std::optional<settings> read_command_line(int argc, char** argv, int& exit_code);

void print_kernels();
