// Flags, and their help.
#include "files/file_types.hpp"
#include "support/specs.hpp"
#include "tool/flags/values.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <cmath>

namespace {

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
    add_environment();
    add_pack();
    add_pages();
    add_info();
    app_.add_subcommand("kernels", "List the kernels, and what else --filter takes")->footer("");
    app_.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x600 --filter lanczos
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit normal height.png normal.png
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit
  phaseblit environment sky.exr sky.ktx2 --size 256 --levels 6
  phaseblit pack orm.png --r ao.png --g rough.png:g --b 1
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
      throw usage_error{
          "give a subcommand: resize, mip, normal, environment, pack, pages, info or kernels"};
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

  CLI::App& add_task(command task, const std::string& name, const std::string& about,
                     const std::string& files) {
    CLI::App& sub =
        *app_.add_subcommand(name, about)->callback([this, task] { asked_.task = task; });
    sub.add_option("files", paths_, files)->required()->type_name("");
    return sub;
  }

  /// One that makes an output from each input.
  CLI::App& add_command(command task, const std::string& name, const std::string& about) {
    CLI::App& sub =
        add_task(task, name, about, "INPUT OUTPUT; or, with --out-dir, any number of inputs");
    CLI::Option* folder = sub.add_option("--out-dir", asked_.out_dir,
                                         "Write each output here, under its input's name")
                              ->type_name("DIR");
    sub.add_option("--type", asked_.type,
                   "The outputs' extension there: " + std::string{type_extensions})
        ->type_name("EXT")
        ->needs(folder);
    add_input_flags(sub);
    add_output_flags(sub);
    return sub;
  }

  void add_filter_flags(CLI::App& sub, const std::string& default_filter) {
    sub.add_option("--filter", filter_, "See `phaseblit kernels`. Default: " + default_filter)
        ->type_name("SPEC");
    sub.add_option("--edge", edge_, "One mode, or X,Y: " + list_of(edge_names))->type_name("MODE");
    sub.add_option("--border", border_, "What lies beyond a border edge. Default: 00000000")
        ->type_name("RRGGBBAA");
  }

  void add_output_flags(CLI::App& sub) {
    add_choice(sub, "--format", format_names, asked_.format,
               "The output's pixels, such as rgba8, r16, rgba16f, rg8-snorm or rgb565; "
               "or its blocks: bc1, bc3, bc4, bc5, bc6h, bc7, astc4x4, astc6x6 or astc8x8");
    add_choice(sub, "--effort", effort_names, asked_.effort,
               "Of block compression: fast, normal or best. Default: normal");
    // If a flag is bound to a number and is absent, CLI11 2.2 and later check it as a 0.
    sub.add_flag_function(
           "--zstd{12}",
           [this](std::int64_t level) { asked_.zstd_level = static_cast<int>(level); },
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
  }

  void add_pixel_limit(CLI::App& sub) {
    sub.add_option("--max-pixels", asked_.max_pixels,
                   "Refuse a larger image. Default: " + std::to_string(default_max_pixels))
        ->check(between(1, 1e18, "a positive number"));
  }

  void add_input_flags(CLI::App& sub) {
    sub.add_option_function<std::string>(
           "--crop", [this](const std::string& text) { asked_.crop = area_from("--crop", text); },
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

  void add_curve_flag(CLI::App& sub) {
    add_choice(
        sub, "--input-curve", curve_names, asked_.input_curve,
        "The input's curve, whatever its file says: srgb, linear, gamma22, bt709, pq or hlg");
  }

  void add_bleed_flag(CLI::App& sub) {
    sub.add_flag("--bleed", asked_.bleed,
                 "Give wholly transparent texels the colour of the nearest visible ones")
        ->excludes("--premultiply");
  }

  void add_levels_flag(CLI::App& sub, const std::string& help) {
    sub.add_option("--levels", asked_.mip.max_levels, help)
        ->check(between(1, 64, "between 1 and 64"));
  }

  CLI::Option* add_roughness_flags(CLI::App& sub) {
    add_choice(sub, "--roughness", channel_names, asked_.roughness,
               "The output's channel that --normals widens: r, g, b or a");
    CLI::Option* normals =
        sub.add_option("--normals", asked_.normals,
                       "A normal map, whose spread widens roughness at each level")
            ->type_name("FILE")
            ->needs("--roughness");
    sub.get_option("--roughness")->needs(normals);
    return normals;
  }

  void add_colour_flags(CLI::App& sub) {
    sub.add_flag("--data", asked_.is_data,
                 "It is not colour: no sRGB curve, and alpha is a channel like any other");
    sub.add_flag("--premultiply", asked_.premultiply, "Store colour times alpha, in KTX2 or DDS")
        ->excludes("--data");
    add_curve_flag(sub);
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
    CLI::App& sub = add_command(command::resize, "resize", "Resize, rotate or convert images");
    add_filter_flags(sub, "defringed(lanczos), or smooth_area for HDR");
    add_size_flags(sub);
    sub.add_option("--rotate", asked_.degrees, "Turn clockwise. --size is that of the turned image")
        ->type_name("DEGREES")
        ->check(between(-1e6, 1e6, "an angle"));
    add_colour_flags(sub);
    add_bleed_flag(sub);
    sub.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x --filter 'radial(jinc_lanczos)'
  phaseblit resize scan.jpg straight.png --rotate -1.5
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit)");
  }

  void add_mip() {
    CLI::App& sub = add_command(
        command::mip, "mip", "Make a mip chain: one KTX2 or DDS file, or an image for each level");
    add_filter_flags(sub, "defringed(kaiser), or smooth_area for HDR");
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
    add_levels_flag(sub, "The most levels. Default: all");
    sub.add_flag("--from-base", asked_.mip.from_base, "Filter each level from the input");
    sub.add_flag("--skip-non-finite", asked_.keeps_non_finite,
                 "Keep NaN and infinity in level 0. The other levels are filtered round them");
    const auto add_slices = [&](const std::string& flag, pb::slice_kind kind,
                                const std::string& help) {
      return sub
          .add_flag_callback(
              flag, [this, kind] { asked_.slices = kind; }, help)
          ->excludes("--out-dir");
    };
    CLI::Option* cube =
        add_slices("--cube", pb::slice_kind::cube,
                   "The inputs are faces +X -X +Y -Y +Z -Z, or strips or crosses of six");
    CLI::Option* array =
        add_slices("--array", pb::slice_kind::array, "The inputs are layers")->excludes(cube);
    CLI::Option* volume =
        add_slices("--volume", pb::slice_kind::volume, "The inputs are slices of a 3D texture")
            ->excludes(cube, array);
    add_bleed_flag(sub);
    CLI::Option* given =
        sub.add_flag("--from-levels", asked_.has_levels,
                     "The inputs are the first levels. The rest are made from the last of them")
            ->excludes("--out-dir");
    CLI::Option* atlas =
        sub.add_option_function<std::vector<std::string>>(
               "--rect",
               [this](const std::vector<std::string>& areas) {
                 for (const std::string& area : areas) {
                   asked_.atlas.push_back(area_from("--rect", area));
                 }
               },
               "A part of an atlas, which is filtered on its own: WxH+X+Y. Repeat it for each")
            ->allow_extra_args(false)
            ->type_name("AREA")
            ->excludes(cube, array, volume, given);
    add_roughness_flags(sub)
        ->excludes(given, atlas, array, volume, cube)
        ->excludes("--normal-map", "--out-dir", "--premultiply");
    sub.footer(R"(Examples:
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit mip albedo.png albedo.ktx2 --format bc7 --effort best --zstd
  phaseblit mip brick.png brick.png --edge repeat        # brick_0.png, brick_1.png, ...
  phaseblit mip px.hdr nx.hdr py.hdr ny.hdr pz.hdr nz.hdr sky.dds --cube
  phaseblit mip masks/*.png --out-dir baked --type ktx2 --data)");
  }

  void add_normal() {
    CLI::App& sub = add_command(command::normal, "normal", "Make normal maps from height maps");
    add_filter_flags(sub, "composite(catmull_rom, tent)");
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

  void add_environment() {
    CLI::App& sub = add_command(command::environment, "environment",
                                "Prefilter an environment map for GGX, or change its layout");
    environment_settings& wanted = asked_.environment;
    add_choice(
        sub, "--from", layout_names, wanted.from,
        "The input's layout: " + list_of(layout_names) +
            ". A cube may be a strip or a cross. Default: the first, or cube for a cube's file");
    add_choice(sub, "--to", layout_names, wanted.to,
               "The output's layout. Only a cube, the default, is prefiltered");
    sub.add_option("--size", wanted.size,
                   "The output's height. Default: 256 for a cube, or else as fine as the input")
        ->check(between(1, 32768, "between 1 and 32768"));
    add_levels_flag(sub, "Level i of n has roughness i / (n - 1). Default: down to a side of 8");
    CLI::Option* irradiance =
        sub.add_option("--irradiance", wanted.irradiance,
                       "Also write the diffuse cube, in a file of the output's type")
            ->type_name("FILE")
            ->excludes("--out-dir");
    sub.add_option("--irradiance-size", wanted.irradiance_size, "Its side. Default: 32")
        ->check(between(1, 1024, "between 1 and 1024"))
        ->needs(irradiance);
    sub.add_option("--harmonics", wanted.harmonics,
                   "Also write the diffuse light as nine spherical harmonics, in JSON")
        ->type_name("FILE")
        ->excludes("--out-dir");
    add_curve_flag(sub);
    sub.footer(R"(Examples:
  phaseblit environment sky.exr sky.ktx2 --size 256 --levels 6 --format bc6h
  phaseblit environment sky.exr sky.dds --irradiance diffuse.dds --harmonics sky.json
  phaseblit environment cross.hdr sky.exr --from cube --to equirectangular)");
  }

  void add_pack() {
    CLI::App& sub = add_task(command::pack, "pack",
                             "Pack channels of several images into one, as data", "OUTPUT");
    for (std::size_t c = 0; c < 4; ++c) {
      sub.add_option_function<std::string>(
             std::string{"--"} + "rgba"[c],
             [this, c](const std::string& text) { asked_.packed[c] = channel_from(text); },
             c == 3 ? "Without it, the output is opaque"
                    : "A file's red; FILE:g, FILE:b or FILE:a; or a number. Default: 0")
          ->type_name("SOURCE");
    }
    add_filter_flags(
        sub,
        "catmull_rom to the largest input's size, and kaiser for the chain; smooth_area for HDR");
    add_output_flags(sub);
    add_levels_flag(sub, "The most levels, in KTX2 or DDS. Default: all");
    add_roughness_flags(sub);
    sub.footer(R"(Examples:
  phaseblit pack out.png --r ao.png --g rough.png:g --b 1 --a mask.png
  phaseblit pack orm.ktx2 --r ao.png --g rough.png --b metal.png --normals normal.png --roughness g)");
  }

  void add_pages() {
    CLI::App& sub = add_task(command::pages, "pages",
                             "Cut textures into the pages of a virtual texture, with their table",
                             "INPUT... OUTPUT. It also writes OUTPUT_table and OUTPUT_records.bin");
    sub.add_option("--page-size", asked_.pages.layout.size,
                   "The side of a page's content. Default: 128")
        ->check(between(2, 16384, "between 2 and 16384"));
    sub.add_option("--page-border", asked_.pages.layout.border,
                   "The texels on each side of it. Default: 4")
        ->check(between(1, 16384, "between 1 and 16384"));
    sub.add_option("--table", asked_.pages.table_side,
                   "The table's side, a power of two. Default: the least that fits")
        ->check(between(1, 4096, "between 1 and 4096"));
    add_input_flags(sub);
    add_filter_flags(sub, "defringed(kaiser), or smooth_area for HDR");
    add_output_flags(sub);
    add_colour_flags(sub);
    sub.footer(R"(Examples:
  phaseblit pages rock.png grass.png sand.png terrain.ktx2 --edge repeat --format bc7)");
  }

  void add_info() {
    CLI::App& sub = add_task(command::info, "info", "Describe image files", "Any number of inputs");
    add_pixel_limit(sub);
    sub.footer("");
  }

  /// Reads what depends on other flags.
  void finish() {
    asked_.paths.assign(paths_.begin(), paths_.end());
    asked_.is_data = asked_.is_data || asked_.task == command::normal ||
                     asked_.task == command::pack || asked_.normal_encoding || asked_.normals;
    if (asked_.environment.from == pb::environment_layout::cube) {
      asked_.slices = pb::slice_kind::cube;
    }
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

  CLI::App app_{"Resizes images, and bakes textures.", "phaseblit"};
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
