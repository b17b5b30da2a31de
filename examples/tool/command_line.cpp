// Flags, and their help.
#include "../files/file_types.hpp"
#include "../support/specs.hpp"
#include "names.hpp"
#include "settings.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <cmath>

namespace {

template <std::regular Value>
Value look_up(const names<Value>& known, const std::string& flag, const std::string& given) {
  std::string word = CLI::detail::to_lower(given);
  std::replace(word.begin(), word.end(), '_', '-');
  const auto found = known.find(word);
  return found != known.end()
             ? found->second
             : throw usage_error{flag + " " + given + ": it must be one of " + list_of(known)};
}

pb::edge_modes edges_from(const std::string& text) {
  const std::size_t comma = text.find(',');
  const pb::edge_mode first = look_up(edge_names, "--edge", text.substr(0, comma));
  return comma == std::string::npos
             ? pb::edge_modes{first}
             : pb::edge_modes{first, look_up(edge_names, "--edge", text.substr(comma + 1))};
}

pb::swizzle swizzle_from(const std::string& text) {
  const std::string known = "rgba01";
  const std::string letters = CLI::detail::to_lower(text) + (text.size() == 3 ? "a" : "");
  if (letters.size() != 4 || letters.find_first_not_of(known) != std::string::npos) {
    throw usage_error{"--swizzle " + text +
                      ": give three or four of r, g, b, a, 0 and 1, such as bgra"};
  }
  const auto at = [&](std::size_t i) { return static_cast<pb::channel>(known.find(letters[i])); };
  return {at(0), at(1), at(2), at(3)};
}

pb::colour colour_from(const std::string& flag, const std::string& text, bool takes_alpha,
                       bool is_data) {
  std::string digits = text.substr(text.starts_with('#') ? 1 : 0);
  digits += digits.size() == 6 || !takes_alpha ? "ff" : "";
  if (digits.size() != 8 ||
      digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
    throw usage_error{flag + " " + text + ": give a colour as RRGGBB" +
                      (takes_alpha ? " or RRGGBBAA" : "") + ", in hexadecimal"};
  }
  const auto word = static_cast<std::uint32_t>(std::stoul(digits, nullptr, 16));
  const pb::format stored =
      (is_data ? pb::formats::rgba8 : pb::formats::rgba8_srgb).with(pb::channel_order::abgr);
  pb::colour colour;
  expect(pb::convert({&word, 1, stored}, {&colour, 1, pb::formats::rgba32f}));
  return colour;
}

/// Unlike CLI::Range, it refuses NaN.
CLI::Validator between(double low, double high, const std::string& words) {
  return {[=](const std::string& text) {
            double value = 0;
            return CLI::detail::lexical_cast(text, value) && value >= low && value <= high
                       ? ""
                       : text + " is not " + words;
          },
          ""};
}

/// As CLI11 takes them. "--zstd 19" becomes "--zstd=19", since an optional value would swallow a
/// path.
std::vector<std::string> reversed_words(int argc, char** argv) {
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (!words.empty() && words.back() == "--zstd" && !word.empty() &&
        word.find_first_not_of("0123456789") == std::string::npos) {
      words.back() += "=" + word;
    } else {
      words.push_back(word);
    }
  }
  return {words.rbegin(), words.rend()};
}

class command_line {
public:
  command_line() {
    app_.set_version_flag("--version", "phaseblit " + std::to_string(PHASEBLIT_VERSION_MAJOR) +
                                           "." + std::to_string(PHASEBLIT_VERSION_MINOR) + "." +
                                           std::to_string(PHASEBLIT_VERSION_PATCH));
    app_.require_subcommand(0, 1);
    app_.get_formatter()->column_width(28);
    add_resize();
    add_mip();
    add_normal();
    add_info();
    app_.add_subcommand("kernels", "List the kernels, and what else --filter takes")->footer("");
    app_.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x600 --filter lanczos
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit normal height.png normal.png
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit
  phaseblit info sky.exr

It reads )" + std::string{type_names} +
                R"(, and writes all but KTX 1.
It exits with 1 if a file failed, and with 2 for a mistake in the command.
`phaseblit SUBCOMMAND --help` lists the flags.)");
  }

  std::optional<settings> read(int argc, char** argv, int& exit_code) {
    try {
      app_.parse(reversed_words(argc, argv));
    } catch (const CLI::Success& asked) {
      exit_code = app_.exit(asked);
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw usage_error{error.what()};
    }
    if (app_.get_subcommands().empty()) {
      throw usage_error{"give a subcommand: resize, mip, normal, info or kernels"};
    }
    if (app_.got_subcommand("kernels")) {
      print_kernels();
      exit_code = 0;
      return std::nullopt;
    }
    finish();
    return asked_;
  }

private:
  template <class Value, class Target>
  requires std::assignable_from<Target&, Value>
  static void add_choice(CLI::App& to, const std::string& flag, const names<Value>& known,
                         Target& target, const std::string& help) {
    to.add_option_function<std::string>(
          flag,
          [flag, &known, &target](const std::string& word) { target = look_up(known, flag, word); },
          help)
        ->type_name("NAME");
  }

  CLI::App& add_command(command task, const std::string& name, const std::string& about,
                        const std::string& default_filter) {
    CLI::App& sub =
        *app_.add_subcommand(name, about)->callback([this, task] { asked_.task = task; });
    sub.add_option("files", paths_, "INPUT OUTPUT; or, with --out-dir, any number of inputs")
        ->required()
        ->type_name("");
    CLI::Option* folder = sub.add_option("--out-dir", asked_.out_dir,
                                         "Write each output here, under its input's name")
                              ->type_name("DIR");
    sub.add_option("--type", asked_.type,
                   "The outputs' extension there: " + std::string{type_extensions})
        ->type_name("EXT")
        ->needs(folder);
    add_input_flags(sub);
    sub.add_option("--filter", filter_, "See `phaseblit kernels`. Default: " + default_filter)
        ->type_name("SPEC");
    sub.add_option("--edge", edge_, "One mode, or X,Y: " + list_of(edge_names))->type_name("MODE");
    sub.add_option("--border", border_, "What lies beyond a border edge. Default: 00000000")
        ->type_name("RRGGBBAA");
    add_choice(sub, "--format", format_names, asked_.format,
               "The output's pixels, such as rgba8, r16, rgba16f, rg8-snorm or rgb565; "
               "or its blocks: bc1, bc3, bc4, bc5, bc6h, bc7, astc4x4, astc6x6 or astc8x8");
    add_choice(sub, "--effort", effort_names, asked_.effort,
               "Of block compression: fast, normal or best. Default: normal");
    sub.add_flag("--zstd{12}", asked_.zstd_level,
                 "Supercompress KTX2 with Zstandard. --zstd=LEVEL takes 1 to 22")
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->check(between(1, 22, "between 1 and 22"));
    add_choice(sub, "--dither", dither_names, asked_.dither, list_of(dither_names));
    sub.add_option("--quality", asked_.quality,
                   "Of JPEG and WebP output. 100 makes WebP lossless. Default: 92")
        ->check(between(1, 100, "between 1 and 100"));
    sub.add_option("--tile", asked_.tile, "Write OpenEXR in tiles of this side, and not in rows")
        ->check(between(1, 4096, "between 1 and 4096"));
    sub.add_option("--threads", asked_.threads, "Default: one for each processor")
        ->check(between(0, pb::max_threads, "between 0 and 256"));
    add_pixel_limit(sub);
    return sub;
  }

  void add_pixel_limit(CLI::App& sub) {
    sub.add_option("--max-pixels", asked_.max_pixels,
                   "Refuse a larger image. Default: " + std::to_string(default_max_pixels))
        ->check(between(1, 1e18, "a positive number"));
  }

  void add_input_flags(CLI::App& sub) {
    sub.add_option_function<std::string>(
           "--crop", [this](const std::string& text) { asked_.crop = crop_from(text); },
           "Take only this part of the input: WxH+X+Y, or X,Y,W,H")
        ->type_name("AREA");
    add_choice(sub, "--flip", flip_names, asked_.flip,
               "Mirror the input, after --crop: x or horizontal, y or vertical, xy or both");
    sub.add_option_function<std::string>(
           "--swizzle", [this](const std::string& text) { asked_.swizzle = swizzle_from(text); },
           "The input's channels to take as red, green, blue and alpha, such as bgra or aaa1")
        ->type_name("RGBA");
    add_choice(sub, "--normal-encoding", encoding_names, asked_.normal_encoding,
               "How floats hold vectors: plain, or biased as x/2 + 1/2. It implies --data");
  }

  void add_colour_flags(CLI::App& sub) {
    sub.add_flag("--data", asked_.is_data,
                 "It is not colour: no sRGB curve, and alpha is a channel like any other");
    sub.add_flag("--premultiply", asked_.premultiply, "Store colour times alpha, in KTX2 or DDS")
        ->excludes("--data");
    add_choice(
        sub, "--input-curve", curve_names, asked_.input_curve,
        "The input's curve, whatever its file says: srgb, linear, gamma22, bt709, pq or hlg");
    sub.add_option("--background", background_,
                   "What shows through, if the output has no alpha. Default: ffffff")
        ->type_name("RRGGBB")
        ->excludes("--data");
    sub.add_flag("--anti-ringing", asked_.anti_ringing, "Leave no halo round edges");
  }

  void add_size_flags(CLI::App& sub) {
    CLI::Option* size =
        sub.add_option("--size", size_, "800x600; 800x or x600, which keep the shape; or 50%")
            ->type_name("SIZE");
    CLI::Option* fit = sub.add_flag_callback(
                              "--fit", [this] { size_rule_ = size_rule::fit; },
                              "Keep the shape, as large as fits in --size")
                           ->needs(size);
    sub.add_flag_callback(
           "--cover", [this] { size_rule_ = size_rule::cover; },
           "Keep the shape, fill --size, and crop the rest")
        ->needs(size)
        ->excludes(fit);
  }

  void add_resize() {
    CLI::App& sub =
        add_command(command::resize, "resize", "Resize, rotate or convert images", "lanczos");
    add_size_flags(sub);
    sub.add_option("--rotate", asked_.degrees, "Turn clockwise. --size is that of the turned image")
        ->type_name("DEGREES")
        ->check(between(-1e6, 1e6, "an angle"));
    add_colour_flags(sub);
    sub.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x --filter 'radial(jinc_lanczos)'
  phaseblit resize scan.jpg straight.png --rotate -1.5
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit)");
  }

  void add_mip() {
    CLI::App& sub = add_command(
        command::mip, "mip", "Make a mip chain: one KTX2 or DDS file, or an image for each level",
        "kaiser, or area for float colour");
    add_colour_flags(sub);
    sub.add_option("--alpha-coverage", asked_.mip.alpha_coverage,
                   "Keep the share of texels whose alpha is above this")
        ->check(between(0, 0.99999, "at least 0 and below 1"));
    sub.add_flag_callback(
        "--normal-map",
        [this] {
          asked_.mip.normal_map.emplace();
          asked_.is_data = true;
        },
        "Filter unit vectors. It implies --data");
    add_choice(sub, "--rounding", rounding_names, asked_.mip.rounding,
               "Of odd sizes: " + list_of(rounding_names) +
                   ". KTX2 and DDS need floor, the default");
    sub.add_option("--levels", asked_.mip.max_levels, "The most levels. Default: all")
        ->check(between(1, 64, "between 1 and 64"));
    sub.add_flag("--from-base", asked_.mip.from_base, "Filter each level from the input");
    sub.add_flag("--skip-non-finite", asked_.mip.skip_non_finite,
                 "Filter round texels that are NaN or infinite");
    const auto add_slices = [&](const std::string& flag, pb::slice_kind kind,
                                const std::string& help) {
      return sub
          .add_flag_callback(
              flag, [this, kind] { asked_.slices = kind; }, help)
          ->excludes("--out-dir");
    };
    CLI::Option* cube = add_slices("--cube", pb::slice_kind::cube,
                                   "The inputs are faces +X -X +Y -Y +Z -Z, or strips of six");
    CLI::Option* array =
        add_slices("--array", pb::slice_kind::array, "The inputs are layers")->excludes(cube);
    add_slices("--volume", pb::slice_kind::volume, "The inputs are slices of a 3D texture")
        ->excludes(cube, array);
    sub.footer(R"(Examples:
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit mip albedo.png albedo.ktx2 --format bc7 --effort best --zstd
  phaseblit mip brick.png brick.png --edge repeat        # brick_0.png, brick_1.png, ...
  phaseblit mip px.hdr nx.hdr py.hdr ny.hdr pz.hdr nz.hdr sky.dds --cube
  phaseblit mip masks/*.png --out-dir baked --type ktx2 --data)");
  }

  void add_normal() {
    CLI::App& sub = add_command(command::normal, "normal", "Make normal maps from height maps",
                                "composite(catmull_rom, tent)");
    add_size_flags(sub);
    sub.add_option("--height", asked_.height_scale,
                   "How far white stands above black, in input pixels. Default: 8")
        ->check(between(-1e9, 1e9, "a number"));
    add_choice(sub, "--green", green_names, asked_.green,
               "up as in OpenGL and glTF, the default; or down as in Direct3D");
    sub.footer(R"(Examples:
  phaseblit normal height.png normal.png --height 20
  phaseblit normal brick.png brick.dds --edge repeat --green down    # with its mip chain)");
  }

  void add_info() {
    CLI::App& sub = *app_.add_subcommand("info", "Describe image files")->callback([this] {
      asked_.task = command::info;
    });
    sub.add_option("files", paths_, "Any number of inputs")->required()->type_name("");
    add_pixel_limit(sub);
    sub.footer("");
  }

  /// Reads what depends on other flags.
  void finish() {
    asked_.paths.assign(paths_.begin(), paths_.end());
    asked_.is_data = asked_.is_data || asked_.task == command::normal || asked_.normal_encoding;
    if (asked_.is_data &&
        asked_.input_curve.value_or(pb::transfer_curve::linear) != pb::transfer_curve::linear) {
      throw usage_error{"--input-curve does not go with data, which has no curve"};
    }
    asked_.size = size_ ? size_spec{*size_, size_rule_} : size_spec{};
    asked_.edge = edge_ ? std::optional{edges_from(*edge_)} : std::nullopt;
    if (background_) {
      asked_.background = colour_from("--background", *background_, false, false);
    }
    if (border_) {
      asked_.border = colour_from("--border", *border_, true, asked_.is_data);
      asked_.edge = asked_.edge.value_or(pb::edge_mode::border);
    }
    if (asked_.anti_ringing && std::fmod(asked_.degrees, 90) != 0) {
      throw usage_error{"--anti-ringing works with --rotate only at right angles"};
    }
    try {
      asked_.filter = filter_ ? std::optional{filter_from(*filter_)} : std::nullopt;
    } catch (const std::runtime_error& error) {
      throw usage_error{error.what()};
    }
  }

  CLI::App app_{"Resizes images, and bakes mip chains and normal maps.", "phaseblit"};
  settings asked_;
  std::vector<std::string> paths_;
  std::optional<std::string> filter_;
  std::optional<std::string> edge_;
  std::optional<std::string> border_;
  std::optional<std::string> size_;
  std::optional<std::string> background_;
  size_rule size_rule_ = size_rule::stretch;
};

} // namespace

std::optional<settings> read_command_line(int argc, char** argv, int& exit_code) {
  return command_line{}.read(argc, argv, exit_code);
}
