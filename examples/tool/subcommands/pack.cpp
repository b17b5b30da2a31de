// phaseblit pack
#include "chains.hpp"
#include "files/colour/working.hpp"
#include "files/rewrite.hpp"
#include "subcommands.hpp"

#include <locale>
#include <sstream>

namespace {

/// A channel of a file, or else a constant.
struct channel_spec {
  std::filesystem::path path = {};
  pb::channel which = pb::channel::r;
  float constant = 0;
};

struct pack_settings : common_settings {
  /// Red, green, blue and alpha.
  std::array<std::optional<channel_spec>, 4> channels;
  std::size_t levels = 0;
  /// Of the output's channels.
  std::array<bool, 4> inverts = {};
  roughness_settings roughness;
};

/// A number, FILE, or FILE:CHANNEL.
channel_spec channel_from(const std::string& text) {
  std::istringstream stream{text};
  stream.imbue(std::locale::classic());
  if (float constant = 0; stream >> constant && stream.eof()) {
    return {.constant = constant};
  }
  if (text.size() > 2 && text[text.size() - 2] == ':') {
    return {text.substr(0, text.size() - 2),
            look_up(channel_names, "the channel", text.substr(text.size() - 1))};
  }
  return !text.empty() ? channel_spec{text}
                       : throw usage_error{"a channel needs a file or a number"};
}

/// Gray counts as red, green and blue.
pb::channel channel_in(const input& source, pb::channel named) {
  const pb::format format = source.image.format();
  if (named == pb::channel::a && !format.has_alpha()) {
    throw file_error{source.path, "it has no alpha to pack"};
  }
  if (named == pb::channel::b && format.order == pb::channel_order::rg) {
    throw file_error{source.path, "it has no blue to pack"};
  }
  return is_gray(format) && named != pb::channel::a ? pb::channel::r : named;
}

/// As deep as the deepest input, or as the format that is asked for.
description packed_from(std::span<const input> inputs, const pack_settings& asked) {
  std::vector<description> sources;
  for (const input& each : inputs) {
    sources.push_back(each.image.described());
  }
  const description whole = joined(sources);
  pb::sample_type sample = pb::sample_type::u8;
  for (const pb::sample_type each :
       {whole.layout.sample, decompressed(asked.output.format.value_or(pb::format{}).sample)}) {
    if (is_float(each) || is_snorm(each)) {
      sample = pb::sample_type::f32;
    } else if (is_deep(each) && sample == pb::sample_type::u8) {
      sample = pb::sample_type::u16;
    }
  }
  return {{sample, asked.channels[3] ? pb::channel_order::rgba : pb::channel_order::rgb},
          {.kind = content::data,
           .signs = whole.means.signs,
           .is_bounded = !whole.has_high_range() && !whole.means.signs}};
}

void pack(job_run& run, const pack_settings& asked) {
  std::vector<input> inputs;
  pb::extent size{0, 0};
  for (const std::filesystem::path& path : run.work.inputs) {
    const pb::extent own = inputs.emplace_back(run.read(path, asked.input)).image.upright().size();
    if (own.depth != 1) {
      throw file_error{path, "it has several slices, and only 2D images can be packed"};
    }
    size = {std::max(size.width, own.width), std::max(size.height, own.height)};
  }
  const std::optional<pb::window> shown = asked.sizing.shown_part(sides_of(size));
  const pb::extent largest = std::exchange(size, asked.sizing.of(sides_of(size)));
  run.check_output(size);
  const recipe plan = prepare(run, inputs, {.makes = packed_from(inputs, asked)});

  std::array<pb::packed_channel, 4> channels;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const channel_spec spec = asked.channels[c].value_or(channel_spec{});
    const auto source = std::find_if(inputs.begin(), inputs.end(),
                                     [&](const input& each) { return each.path == spec.path; });
    channels[c] = source != inputs.end()
                      ? pb::packed_channel{source->image.upright(), channel_in(*source, spec.which)}
                      : pb::packed_channel{.constant = spec.constant};
  }
  // What is resized, and then filtered again, is not rounded between.
  picture packed{shown ? largest : size, size != largest
                                             ? plan.working.format().with(pb::sample_type::f32)
                                             : plan.working.format()};
  packed.means = plan.working.means;
  const filter_settings& filtering = asked.filtering;
  const pb::blit_options options{.edge = filtering.edge.value_or(pb::edge_mode::clamp),
                                 .border = plan.border,
                                 .executor = run.workers};
  expect(filtering.filter ? pb::pack_channels(channels, packed.pixels(), *filtering.filter, options)
                          : pb::pack_channels(channels, packed.pixels(), options));
  inputs.clear(); // The rest can use their memory.
  if (asked.inverts != std::array<bool, 4>{}) {
    invert_channels(packed, asked.inverts);
  }
  if (shown) {
    packed = at_asked_size(run, plan, std::move(packed));
  }

  const pb::mip_options chain_asked{.max_levels =
                                        run.work.type->holds.is_texture() ? asked.levels : 1};
  pb::mip_chain chain =
      expect(pb::make_mipmaps(packed.pixels(), filter_for(run, plan, pb::kaiser{}),
                              chain_options(run, plan, plan.working.format(), chain_asked)));
  widen_by_normals(run, chain, asked.roughness);
  run.write(run.work.output, chain, plan);
}

bool run_pack(const pack_settings& asked) {
  const pb::sample_type sample = decompressed(asked.output.format.value_or(pb::format{}).sample);
  std::vector<std::filesystem::path> inputs;
  for (const std::optional<channel_spec>& each : asked.channels) {
    if (each && each->path.empty() && !is_float(sample) &&
        (each->constant < (is_snorm(sample) ? -1.0F : 0.0F) || each->constant > 1)) {
      throw usage_error{
          "a constant must be between 0 and 1, unless --format holds signs or floats"};
    }
    if (each && !each->path.empty() && std::count(inputs.begin(), inputs.end(), each->path) == 0) {
      inputs.push_back(each->path);
    }
  }
  if (asked.batch.paths.size() != 1 || inputs.empty()) {
    throw usage_error{"give one output, and a file to at least one of --r, --g, --b and --a"};
  }
  job packing = job_for(inputs, asked.batch.paths[0], asked);
  if (asked.roughness.normals) {
    packing.side_inputs = {*asked.roughness.normals};
  }
  if (!packing.type->holds.is_texture() && (asked.roughness.normals || asked.levels != 0)) {
    throw usage_error{"--normals and --levels need " + names_of_types(&capacity::is_texture) +
                      " output, which holds the chain"};
  }
  return run_jobs({packing}, asked, [&](job_run& run) { pack(run, asked); });
}

} // namespace

void add_pack(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("pack", "Pack channels of several images into one, as data");
  auto& asked = settings_for(sub, chosen, run_pack);
  asked.input.is_only_numbers = true;
  add_paths(sub, asked.batch, "OUTPUT");
  start_group(sub, "Channels");
  for (std::size_t c = 0; c < 4; ++c) {
    sub.add_option_function<std::string>(
           std::string{"--"} + "rgba"[c],
           [&asked, c](const std::string& text) { asked.channels[c] = channel_from(text); },
           c == 3 ? "Without it, the output is opaque"
                  : "A file's red; FILE:g, FILE:b or FILE:a; or a number. Default: 0")
        ->type_name("SOURCE");
  }
  add_invert_flag(sub, asked.inverts,
                  "The output's channels to invert, as from gloss to roughness");
  add_filter_flags(sub, asked.filtering,
                   "catmull_rom to the largest input's size, and kaiser for the chain; "
                   "ringless(lanczos) for HDR");
  add_output_flags(sub, asked);
  add_size_flags(sub, asked);
  start_group(sub, "Texture");
  add_levels_flag(sub, asked.levels, "The most levels, in KTX2 or DDS. Default: all");
  add_roughness_flags(sub, asked.roughness);
  sub.footer(R"(Examples:
  phaseblit pack out.png --r ao.png --g rough.png:g --b 1 --a mask.png
  phaseblit pack orm.ktx2 --r ao.png --g rough.png --b metal.png --normals normal.png --roughness g)");
}
