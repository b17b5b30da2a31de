#include "shared_flags.hpp"

#include "files/file_types.hpp"
#include "support/specs.hpp"

namespace {

pb::edge_modes edges_from(const std::string& text) {
  const std::size_t comma = text.find(',');
  const pb::edge_mode first = look_up(edge_names, "--edge", text.substr(0, comma));
  return comma == std::string::npos
             ? pb::edge_modes{first}
             : pb::edge_modes{first, look_up(edge_names, "--edge", text.substr(comma + 1))};
}

pb::swizzle swizzle_from(const std::string& text) {
  const std::string known = "rgba01";
  const std::string letters = lower_case(text) + (text.size() == 3 ? "a" : "");
  if (letters.size() != 4 || letters.find_first_not_of(known) != std::string::npos) {
    throw usage_error{"--swizzle " + text +
                      ": give three or four of r, g, b, a, 0 and 1, such as bgra"};
  }
  const auto at = [&](std::size_t i) { return static_cast<pb::channel>(known.find(letters[i])); };
  return {at(0), at(1), at(2), at(3)};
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

} // namespace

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

void add_batch_flags(CLI::App& sub, common_settings& asked) {
  add_paths(sub, asked.batch, "INPUT OUTPUT; or, with --out-dir, any number of inputs");
  CLI::Option* folder = sub.add_option("--out-dir", asked.batch.out_dir,
                                       "Write each output here, under its input's name")
                            ->type_name("DIR");
  sub.add_option("--type", asked.batch.type,
                 "The outputs' extension there: " + extensions_of_types())
      ->type_name("EXT")
      ->needs(folder);
  add_input_flags(sub, asked.input);
  add_output_flags(sub, asked);
}

void add_input_flags(CLI::App& sub, input_settings& asked) {
  add_parsed(
      sub, "--crop", "AREA", asked.crop,
      [](const std::string& text) { return area_from("--crop", text); },
      "Take only this part of the input: WxH+X+Y, or X,Y,W,H");
  add_choice(sub, "--flip", flip_names, asked.flip,
             "Mirror the input, after --crop: x or horizontal, y or vertical, xy or both");
  add_parsed(sub, "--swizzle", "RGBA", asked.swizzle, swizzle_from,
             "The input's channels to take as red, green, blue and alpha, such as bgra or aaa1");
  add_choice(sub, "--normal-encoding", encoding_names, asked.encoding,
             "How floats hold vectors: plain, or biased as x/2 + 1/2. It implies --data");
}

void add_output_flags(CLI::App& sub, common_settings& asked) {
  output_settings& output = asked.output;
  add_choice(sub, "--format", format_names, output.format,
             "The output's pixels, such as rgba8, r16, rgba16f, rg8-snorm or rgb565; "
             "or its blocks: bc1, bc3, bc4, bc5, bc6h, bc7, astc4x4, astc6x6 or astc8x8");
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
  sub.add_option("--threads", asked.batch.threads,
                 "Default: one for each processor that it may use")
      ->check(between(0, pb::max_threads, "between 0 and 256"));
  add_pixel_limit(sub, asked.batch);
}

void add_filter_flags(CLI::App& sub, filter_settings& asked, const std::string& default_filter) {
  add_parsed(sub, "--filter", "SPEC", asked.filter, filter_of_flag,
             "See `phaseblit kernels`. Default: " + default_filter);
  add_parsed(sub, "--edge", "MODE", asked.edge, edges_from,
             "One mode, or X,Y: " + list_of(edge_names));
  add_parsed(
      sub, "--border", "RRGGBBAA", asked.border,
      [](const std::string& text) { return codes_from("--border", text, true); },
      "What lies beyond a border edge. Default: 00000000");
}

void add_curve_flag(CLI::App& sub, input_settings& asked) {
  add_choice(sub, "--input-curve", curve_names, asked.curve,
             "The input's curve, whatever its file says: srgb, linear, gamma22, bt709, pq or hlg");
}

void add_colour_flags(CLI::App& sub, common_settings& asked) {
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
  sub.add_flag("--anti-ringing", asked.filtering.anti_ringing, "Leave no halo round edges");
}

void add_size_flags(CLI::App& sub, size_spec& asked) {
  const auto parse = [&sub](const std::string& text) {
    const size_rule unless_fit = sub.count("--cover") != 0 ? size_rule::cover : size_rule::stretch;
    return size_spec{text, sub.count("--fit") != 0 ? size_rule::fit : unless_fit};
  };
  CLI::Option* size = add_parsed(sub, "--size", "SIZE", asked, parse,
                                 "800x600; 800x or x600, which keep the shape; or 50%");
  CLI::Option* fit =
      sub.add_flag("--fit")->description("Keep the shape, as large as fits in --size")->needs(size);
  sub.add_flag("--cover")
      ->description("Keep the shape, fill --size, and crop the rest")
      ->needs(size)
      ->excludes(fit);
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

void settle(common_settings& asked) {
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
    input.is_data = input.is_data ||
                    (is_for_data && !input.curve && !output.background && !output.premultiplies);
    input.is_for_signed_format = is_signed;
  }
  if (asked.filtering.border && !asked.filtering.edge) {
    asked.filtering.edge = pb::edge_mode::border;
  }
}
