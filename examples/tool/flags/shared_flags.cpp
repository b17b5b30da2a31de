#include "shared_flags.hpp"

#include "files/file_types.hpp"
#include "support/specs.hpp"

#include <set>

namespace {

pb::edge_modes edges_from(const std::string& text) {
  const std::size_t comma = text.find(',');
  const pb::edge_mode first = look_up(edge_names, "--edge", text.substr(0, comma));
  return comma == std::string::npos
             ? pb::edge_modes{first}
             : pb::edge_modes{first, look_up(edge_names, "--edge", text.substr(comma + 1))};
}

pb::swizzle swizzle_from(const std::string& flag, const std::string& text) {
  const std::string known = "rgba01";
  const std::string letters = lower_case(text) + (text.size() == 3 ? "a" : "");
  if (letters.size() != 4 || letters.find_first_not_of(known) != std::string::npos) {
    throw usage_error{flag + " " + text +
                      ": give three or four of r, g, b, a, 0 and 1, such as bgra"};
  }
  const auto at = [&](std::size_t i) { return static_cast<pb::channel>(known.find(letters[i])); };
  return {at(0), at(1), at(2), at(3)};
}

std::array<bool, 4> channels_from(const std::string& text) {
  const std::string letters = lower_case(text);
  if (letters.empty() || letters.find_first_not_of("rgba") != std::string::npos) {
    throw usage_error{"--invert " + text + ": give some of r, g, b and a, such as g"};
  }
  const auto has = [&](char letter) { return letters.find(letter) != std::string::npos; };
  return {has('r'), has('g'), has('b'), has('a')};
}

pb::colour codes_from(const std::string& flag, const std::string& text, bool takes_alpha) {
  std::string digits = text.substr(text.starts_with('#') ? 1 : 0);
  digits += digits.size() == 6 || !takes_alpha ? "ff" : "";
  if (digits.size() != 8 ||
      digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
    throw usage_error{flag + " " + text + ": give a colour as RRGGBB" +
                      (takes_alpha ? " or RRGGBBAA" : "") + ", in hexadecimal"};
  }
  const auto code = [&](std::size_t at) {
    return static_cast<float>(std::stoi(digits.substr(at, 2), nullptr, 16)) / 255;
  };
  return {code(0), code(2), code(4), code(6)};
}

pb::filter filter_of_flag(const std::string& spec) {
  try {
    return filter_from(spec);
  } catch (const std::runtime_error& error) {
    throw usage_error{error.what()};
  }
}

template <class Target, std::invocable<std::string> Parse>
CLI::Option* add_parsed(CLI::App& to, const std::string& flag, const std::string& kind,
                        Target& target, Parse parse, const std::string& help) {
  return to
      .add_option_function<std::string>(
          flag, [&target, parse](const std::string& text) { target = parse(text); }, help)
      ->type_name(kind);
}

std::vector<std::string> flags_that_count(const CLI::App& sub) {
  const std::set<std::string> idle{"files",   "--out-dir", "--update",    "--depfile",
                                   "--quiet", "--threads", "--max-pixels"};
  std::vector<std::string> words{sub.get_name()};
  for (const CLI::Option* option : sub.get_options()) {
    if (option->count() != 0 && !idle.contains(option->get_name())) {
      words.push_back(option->get_name());
      words.insert(words.end(), option->results().begin(), option->results().end());
    }
  }
  return words;
}

} // namespace

void start_group(CLI::App& sub, const std::string& title) { sub.option_defaults()->group(title); }

CLI::Validator between(double low, double high, const std::string& words) {
  return {[range = CLI::Validator{CLI::Range(low, high)}, words](std::string& text) mutable {
            const bool is_valid =
                range(text).empty() && lower_case(text).find("nan") == std::string::npos;
            return is_valid ? "" : text + " is not " + words;
          },
          ""};
}

void add_paths(CLI::App& sub, batch_settings& asked, const std::string& help) {
  sub.add_option("files", asked.paths, help)->required()->type_name("");
}

void add_pixel_limit(CLI::App& sub, batch_settings& asked) {
  sub.add_option("--max-pixels", asked.max_pixels,
                 "Refuse a larger image. Default: " + std::to_string(default_max_pixels))
      ->check(between(1, 1e18, "a positive number"));
}

void add_batch_paths(CLI::App& sub, batch_settings& asked) {
  add_paths(sub, asked,
            "INPUT OUTPUT, where - is standard input or output. Or, with --out-dir, any number of "
            "files and folders");
  start_group(sub, "Running");
  sub.add_option("--out-dir", asked.out_dir,
                 "Write each output here, under its input's name. A folder keeps its tree")
      ->type_name("DIR");
}

void add_batch_flags(CLI::App& sub, common_settings& asked) {
  add_batch_paths(sub, asked.batch);
  add_input_flags(sub, asked.input);
  add_output_flags(sub, asked);
}

void add_invert_flag(CLI::App& sub, std::array<bool, 4>& inverts, const std::string& help) {
  add_parsed(sub, "--invert", "CHANNELS", inverts, channels_from, help);
}

void add_input_flags(CLI::App& sub, input_settings& asked) {
  start_group(sub, "Input");
  add_parsed(
      sub, "--crop", "AREA", asked.crop,
      [](const std::string& text) { return area_from("--crop", text); },
      "Take only this part of the input: WxH+X+Y, or X,Y,W,H");
  add_choice(sub, "--flip", flip_names, asked.flip,
             "Mirror the input, after --crop: x or horizontal, y or vertical, xy or both");
  add_parsed(
      sub, "--swizzle", "RGBA", asked.swizzle,
      [](const std::string& text) { return swizzle_from("--swizzle", text); },
      "The input's channels to take as red, green, blue and alpha, such as bgra or aaa1");
  add_invert_flag(sub, asked.inverts,
                  "Invert these, after --swizzle: g for a normal map, or rgb for gloss");
  add_choice(sub, "--normal-encoding", encoding_names, asked.encoding,
             "How floats hold vectors: plain, or biased as x/2 + 1/2. It implies --data");
}

void add_output_flags(CLI::App& sub, common_settings& asked) {
  output_settings& output = asked.output;
  start_group(sub, "Output");
  sub.add_option("--type", asked.batch.type,
                 "The output's type, in place of its extension: " + extensions_of_types())
      ->type_name("EXT");
  add_choice(
      sub, "--format", format_names, output.format,
      "The output's pixels, such as rgba8, r16, rgba16f, rg8-snorm or rgb565; "
      "or its blocks: bc1, bc3, bc4, bc5, bc6h, bc7, or astc4x4 to astc12x12, and those with -hdr");
  add_choice(sub, "--effort", effort_names, output.effort,
             "Of block compression: fast, normal or best. Default: normal");
  // If a flag is bound to a number and is absent, CLI11 2.2 and later check it as a 0.
  sub.add_flag_function(
         "--zstd{12}",
         [&output](std::int64_t level) { output.zstd_level = static_cast<int>(level); },
         "Supercompress KTX2 with Zstandard. --zstd=LEVEL takes 1 to 22")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
      ->check(between(1, 22, "between 1 and 22"));
  add_choice(sub, "--dither", dither_names, output.dither, list_of(dither_names));
  sub.add_option("--quality", output.quality,
                 "Of JPEG and WebP output. 100 makes WebP lossless. Default: 92, or 100 from a "
                 "lossless WebP to WebP")
      ->check(between(1, 100, "between 1 and 100"));
  sub.add_option("--tile", output.tile, "Write OpenEXR in tiles of this side, and not in rows")
      ->check(between(1, 4096, "between 1 and 4096"));
  add_choice(sub, "--metadata", metadata_names, output.metadata,
             "none; basic, the default: author, copyright, description, date and resolution; or "
             "all, the position too");
  start_group(sub, "Running");
  sub.add_flag("--update", asked.batch.updates,
               "Skip an output if its inputs and its flags have not changed");
  sub.add_option("--depfile", asked.batch.depfile,
                 "On success, write a rule for Make or Ninja that lists what was read and written")
      ->type_name("FILE");
  sub.add_flag("--quiet,-q", asked.batch.is_quiet, "Print errors, but no warnings and no progress");
  sub.add_option("--threads", asked.batch.threads,
                 "Default: one for each processor that it may use")
      ->check(between(0, pb::max_threads, "between 0 and 256"));
  add_pixel_limit(sub, asked.batch);
}

void add_filter_flags(CLI::App& sub, filter_settings& asked, const std::string& default_filter) {
  start_group(sub, "Filtering");
  const auto parse = [&asked](const std::string& spec) {
    const pb::filter with = filter_of_flag(spec);
    asked.files = files_in_spec(spec);
    return with;
  };
  add_parsed(sub, "--filter", "SPEC", asked.filter, parse,
             "See `phaseblit kernels`. Default: " + default_filter);
  add_parsed(sub, "--edge", "MODE", asked.edge, edges_from,
             "One mode, or X,Y: " + list_of(edge_names));
  add_parsed(
      sub, "--border", "RRGGBBAA", asked.border,
      [](const std::string& text) { return codes_from("--border", text, true); },
      "What lies beyond a border edge. Default: 00000000");
}

void add_curve_flag(CLI::App& sub, input_settings& asked) {
  start_group(sub, "Colour");
  add_choice(sub, "--input-curve", curve_names, asked.curve,
             "The input's curve, whatever its file says: srgb, linear, gamma22, bt709, pq or hlg");
}

void add_colour_flags(CLI::App& sub, common_settings& asked) {
  start_group(sub, "Colour");
  sub.add_flag("--data", asked.input.is_data,
               "It is not colour: no sRGB curve, and alpha is a channel like any other");
  sub.add_flag("--premultiply", asked.output.premultiplies,
               "Store colour times alpha, in KTX2 or DDS")
      ->excludes("--data");
  add_curve_flag(sub, asked.input);
  add_parsed(
      sub, "--background", "RRGGBB", asked.output.background,
      [](const std::string& text) { return codes_from("--background", text, false); },
      "What shows through, if the output has no alpha. Default: ffffff")
      ->excludes("--data");
  add_choice(sub, "--alpha", alpha_names, asked.input.alpha,
             "What the input's alpha is, whatever its file says: straight, premultiplied, or "
             "independent if it is another map")
      ->excludes("--data");
  sub.add_option("--exposure", asked.input.exposure, "Multiply the light by 2 to this power")
      ->type_name("STOPS")
      ->check(between(-30, 30, "between -30 and 30"))
      ->excludes("--data");
  start_group(sub, "Filtering");
  sub.add_flag("--anti-ringing", asked.filtering.anti_ringing, "Leave no halo round edges");
}

void add_size_flags(CLI::App& sub, common_settings& asked) {
  start_group(sub, "Size");
  size_limits& limits = asked.sizing.limits;
  const auto parse = [&sub, &limits](const std::string& text) {
    const size_rule unless_fit = sub.count("--cover") != 0 ? size_rule::cover : size_rule::stretch;
    size_spec size{text, sub.count("--fit") != 0 ? size_rule::fit : unless_fit};
    size.limits = limits;
    return size;
  };
  CLI::Option* size = add_parsed(sub, "--size", "SIZE", asked.sizing, parse,
                                 "800x600; 800x or x600, which keep the shape; or 50%");
  CLI::Option* fit =
      sub.add_flag("--fit")->description("Keep the shape, as large as fits in --size")->needs(size);
  sub.add_flag("--cover")
      ->description("Keep the shape, fill --size, and crop the rest")
      ->needs(size)
      ->excludes(fit);
  const CLI::Validator is_side = between(1, pb::max_extent, "a positive number of pixels");
  sub.add_option("--max-size", limits.most, "Shrink until the longer side is at most this")
      ->check(is_side);
  CLI::Option* multiple =
      sub.add_option("--multiple-of", limits.multiple, "Round each side to the nearest multiple")
          ->check(is_side);
  add_choice(sub, "--power-of-two", way_names, limits.power_of_two,
             "Round each side to one: nearest, up or down")
      ->excludes(multiple);
  start_group(sub, "Output");
  add_choice(sub, "--target", target_names, asked.output.target,
             "Pick the blocks that suit the pixels: BC for desktop, or ASTC for mobile. Level 0 is "
             "then whole blocks");
}

void add_texture_flags(CLI::App& sub, common_settings& asked) {
  start_group(sub, "Texture");
  sub.add_option("--alpha-coverage", asked.output.alpha_coverage,
                 "Keep the share of texels whose alpha is above this")
      ->check(between(0, 0.99999, "at least 0 and below 1"));
  sub.add_flag("--normal-map", asked.input.is_normal_map, "Filter unit vectors. It implies --data")
      ->excludes("--alpha", "--exposure");
  add_parsed(
      sub, "--output-swizzle", "RGBA", asked.output.swizzle,
      [](const std::string& text) { return swizzle_from("--output-swizzle", text); },
      "The channels to store, after filtering, such as rrrg");
}

void add_bleed_flag(CLI::App& sub, bool& bleeds) {
  sub.add_flag("--bleed", bleeds,
               "Give wholly transparent texels the colour of the nearest visible ones")
      ->excludes("--premultiply");
}

void add_levels_flag(CLI::App& sub, std::size_t& most, const std::string& help) {
  sub.add_option("--levels", most, help)->check(between(1, 64, "between 1 and 64"));
}

CLI::Option* add_roughness_flags(CLI::App& sub, roughness_settings& asked) {
  CLI::Option* channel = add_choice(sub, "--roughness", channel_names, asked.channel,
                                    "The output's channel that --normals widens: r, g, b or a");
  CLI::Option* normals = sub.add_option("--normals", asked.normals,
                                        "A normal map, whose spread widens roughness at each level")
                             ->type_name("FILE")
                             ->needs(channel);
  channel->needs(normals);
  return normals;
}

void settle(const CLI::App& sub, common_settings& asked) {
  asked.batch.flags = flags_that_count(sub);
  input_settings& input = asked.input;
  const output_settings& output = asked.output;
  input.is_data = input.is_data || input.is_only_numbers || input.is_normal_map || input.encoding;
  if (input.is_data &&
      input.curve.value_or(pb::transfer_curve::linear) != pb::transfer_curve::linear) {
    throw usage_error{"--input-curve does not go with data, which has no curve"};
  }
  if (output.format) {
    // No GPU decodes a curve from these, so they are for data, unless a flag speaks of colour.
    const bool is_signed = is_snorm(decompressed(output.format->sample));
    const bool is_for_data =
        is_signed || (output.format->block_side() != 1 && output.format->channels() <= 2);
    input.is_data = input.is_data || (is_for_data && !input.curve && !output.background &&
                                      !output.premultiplies && !input.alpha && input.exposure == 0);
    input.is_for_signed_format = is_signed;
  }
  if (output.target != gpu_target::none) {
    const pb::format blocks = output.format.value_or(pb::formats::bc7);
    asked.sizing.limits.block = {blocks.block_side(), blocks.block_height()};
  }
  if (asked.filtering.border && !asked.filtering.edge) {
    asked.filtering.edge = pb::edge_mode::border;
  }
}
