// What the flags that several subcommands share ask for.
#pragma once

#include "files/picture.hpp"
#include "sizes.hpp"

#include <phaseblit/texture/compress_options.hpp>

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

/// A mistake in the command line, as against one in a file.
struct usage_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct flip_axes {
  bool x = false;
  bool y = false;

  friend bool operator==(const flip_axes&, const flip_axes&) = default;
};

struct batch_settings {
  std::vector<std::string> paths;
  std::optional<std::filesystem::path> out_dir;
  /// The extension of the outputs in `out_dir`, without its dot; or the type of a lone output.
  std::string type;
  int threads = 0;
  std::size_t max_pixels = default_max_pixels;
  bool is_quiet = false;
  /// An output that is up to date is not made again.
  bool updates = false;
  std::optional<std::filesystem::path> depfile;
  /// The subcommand, and the flags that can change an output, in a fixed order.
  std::vector<std::string> flags;
};

/// How to take each input.
struct input_settings {
  std::optional<pb::rect> crop = {};
  flip_axes flip = {};
  std::optional<pb::swizzle> swizzle = {};
  std::optional<pb::transfer_curve> curve = {};
  std::optional<pb::alpha_mode> alpha = {};
  /// Of red, green, blue and alpha.
  std::array<bool, 4> inverts = {};
  /// In stops.
  float exposure = 0;
  bool is_data = false;
  /// It is data from which something else is made, so no profile is carried either.
  bool is_only_numbers = false;
  /// Its texels are unit vectors.
  bool is_normal_map = false;
  /// How floats hold signed values, in the output too.
  std::optional<pb::vector_encoding> encoding = {};
  /// The output is signed, so unsigned codes stand for x / 2 + 1 / 2.
  bool is_for_signed_format = false;
};

struct filter_settings {
  std::optional<pb::filter> filter;
  std::optional<pb::edge_modes> edge;
  /// As codes from 0 to 1.
  std::optional<pb::colour> border;
  bool anti_ringing = false;
  /// Those that the filter's spec names.
  std::vector<std::filesystem::path> files;
};

/// The kind of GPU that picks the format.
enum class gpu_target { none, desktop, mobile };

struct output_settings {
  std::optional<pb::format> format;
  gpu_target target = gpu_target::none;
  /// It applies after filtering.
  std::optional<pb::swizzle> swizzle;
  /// The reference of the alpha test whose coverage is kept.
  std::optional<float> alpha_coverage;
  bool premultiplies = false;
  /// As codes from 0 to 1.
  std::optional<pb::colour> background;
  pb::dither_mode dither = pb::dither_mode::none;
  pb::compression_effort effort = pb::compression_effort::normal;
  std::optional<int> quality;
  unsigned tile = 0;
  /// 0 for none.
  int zstd_level = 0;
  metadata_choice metadata = metadata_choice::basic;
};

/// Each subcommand's settings start with these, and are constant once they are parsed.
struct common_settings {
  batch_settings batch;
  input_settings input;
  size_spec sizing;
  filter_settings filtering;
  output_settings output;
};

/// A normal map whose spread widens a channel of a chain.
struct roughness_settings {
  std::optional<std::filesystem::path> normals;
  pb::channel channel = pb::channel::r;
};
