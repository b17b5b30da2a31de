// phaseblit mip
#include "chains.hpp"
#include "subcommands.hpp"
#include "tool/flags/mip_settings.hpp"
#include "tool/jobs/folders.hpp"
#include "tool/scenes/project.hpp"

namespace {

/// A swizzle such as rrrg repeats or drops a vector's components, so it can only be meant for the
/// output. One that reads alpha as a component unpacks the input.
bool packs_vectors(const pb::swizzle& picks) {
  const std::array components{picks.r, picks.g, picks.b};
  return std::count(components.begin(), components.end(), pb::channel::a) == 0 &&
         !std::is_permutation(components.begin(), components.end(),
                              std::array{pb::channel::r, pb::channel::g, pb::channel::b}.begin());
}

void finish_mip(mip_settings& asked) {
  asked.input.is_data = asked.input.is_data || asked.roughness.normals;
  if (asked.input.is_normal_map && asked.input.swizzle && packs_vectors(*asked.input.swizzle) &&
      !asked.has_levels && !asked.output.swizzle) {
    std::swap(asked.output.swizzle, asked.input.swizzle);
  }
}

std::vector<input> read_mip_inputs(job_run& run, const mip_settings& asked) {
  std::vector<input> inputs;
  std::size_t depth = 0;
  for (const std::filesystem::path& path : run.work.inputs) {
    // The last of the levels that are given may be a texture that has several.
    const bool gives_all = asked.has_levels && &path == &run.work.inputs.back();
    picture& image = inputs
                         .emplace_back(gives_all ? run.read_whole(path, asked.input)
                                                 : run.read(path, asked.input))
                         .image;
    if (asked.grid) {
      image = naming_file(path, [&] { return cut_into_slices(std::move(image), *asked.grid); });
    }
    if (asked.slices == pb::slice_kind::cube) {
      image = as_cube(std::move(image));
    }
    const pb::extent size = image.upright().size();
    const pb::extent first = inputs[0].image.upright().size();
    if (!asked.has_levels && (size.width != first.width || size.height != first.height)) {
      throw file_error{path, "it is " + size_in_words({size.width, size.height}) + ", but " +
                                 inputs[0].path.string() + " is " +
                                 size_in_words({first.width, first.height})};
    }
    depth = (asked.has_levels ? 0 : depth) + size.depth;
    const pb::extent made = asked.sizing.of(sides_of(size), image.is_1d);
    run.check_output({made.width, made.height, depth});
  }
  return inputs;
}

pb::mip_options options_for(const job_run& run, const mip_settings& asked, const recipe& plan,
                            const pb::format& source, pb::slice_kind slices) {
  pb::mip_options options = chain_options(run, plan, source, asked.chain);
  options.slices = slices;

  return options;
}

pb::owned_texture chain_of_levels(const job_run& run, const mip_settings& asked, const recipe& plan,
                                  const std::vector<input>& inputs) {
  const pb::slice_kind slices = asked.slices.value_or(inputs[0].image.slices);
  const pb::mip_options options = options_for(run, asked, plan, plan.made, slices);
  const pb::extent first = inputs[0].image.upright().size();
  std::vector<pb::mip_chain> stored;
  std::vector<pb::const_image_view> levels;
  for (const auto& [path, image] : inputs) {
    for (std::size_t i = 0; i < image.levels.size(); ++i) {
      if (i > 0 && levels.size() >= pb::mip_count(first, options)) {
        break;
      }
      const pb::const_image_view given = image.upright(i);
      if (const pb::extent wanted = pb::mip_extent(first, levels.size(), options);
          given.size() != wanted) {
        throw file_error{path, "it is " + size_in_words(given.size()) + ", but level " +
                                   std::to_string(levels.size()) + " must be " +
                                   size_in_words(wanted)};
      }
      pb::mip_options alone = options_for(run, asked, plan, given.format(), slices);
      alone.max_levels = 1;
      levels.emplace_back(stored.emplace_back(expect(pb::make_mipmaps(given, alone))).level(0));
    }
  }
  return expect(pb::assemble_mipmaps(levels, filter_for(run, plan, pb::kaiser{}), options));
}

pb::mip_chain chain_of_picture(const job_run& run, const mip_settings& asked, const recipe& plan,
                               const picture& source) {
  const pb::filter with = filter_for(run, plan, pb::kaiser{});
  const pb::mip_options options = options_for(run, asked, plan, source.format(), source.slices);
  return expect(asked.atlas.empty()
                    ? pb::make_mipmaps(source.upright(), with, options)
                    : pb::make_atlas_mipmaps(source.upright(), asked.atlas, with, options));
}

void mip(job_run& run, const mip_settings& asked) {
  std::vector<input> inputs = read_mip_inputs(run, asked);
  const bool lacks_asked_alpha = asked.is_from_scene && !inputs[0].image.format().has_alpha();
  recipe plan =
      prepare(run, inputs,
              {.keeps_non_finite = asked.keeps_non_finite,
               .alpha_test = lacks_asked_alpha ? std::nullopt : asked.output.alpha_coverage});
  plan.numbers_levels = true;
  const auto write = [&](auto& chain) {
    inputs.clear(); // The writers can use their memory.
    if (asked.bleeds && !lacks_asked_alpha) {
      bleed(run, levels_of(chain), asked.atlas);
    }
    run.write(run.work.output, chain, plan);
  };
  if (asked.has_levels) {
    pb::owned_texture chain = chain_of_levels(run, asked, plan, inputs);
    write(chain);
  } else {
    picture whole = stacked(inputs, asked.slices.value_or(inputs[0].image.slices));
    inputs.clear();
    if (asked.atlas.empty()) {
      whole = at_asked_size(run, plan, std::move(whole));
    }
    pb::mip_chain chain = chain_of_picture(run, asked, plan, whole);
    whole = {};
    widen_by_normals(run, chain, asked.roughness);
    write(chain);
  }
}

bool run_mip(const mip_settings& asked) {
  const bool halves_as_files_do = asked.chain.rounding == pb::mip_rounding::floor;
  const std::string extension = halves_as_files_do ? "ktx2" : "png";
  project batch;
  std::vector<job>& jobs = batch.jobs;
  if (asked.batch.out_dir) {
    batch.plan(asked, extension);
  } else if (is_named_as_scene(asked.batch.paths[0])) {
    throw usage_error{"a scene makes several textures, so it needs --out-dir"};
  } else {
    jobs = asked.slices || asked.has_levels ? std::vector{joint_job(asked)}
                                            : job_for_each_input(asked, extension);
  }
  for (job& each : jobs) {
    each.makes_several = true;
    if (asked.roughness.normals) {
      each.side_inputs.push_back(*asked.roughness.normals);
    }
    if (each.type->holds.is_texture() && !halves_as_files_do) {
      throw usage_error{
          "--rounding must be floor for " + each.type->name +
          ", which does not store the sizes of its levels: every reader halves and rounds down. "
          "Write a PNG for each level instead"};
    }
  }
  // A scene gives each job settings of its own.
  return batch.finish(
      run_batch(jobs, asked,
                [](job_run& run) { mip(run, static_cast<const mip_settings&>(run.asked)); }),
      asked);
}

/// The flags that say how several inputs, or the parts of one, make a texture.
void add_layout_flags(CLI::App& sub, mip_settings& asked) {
  start_group(sub, "Layout");
  const auto add_slices = [&](const std::string& flag, pb::slice_kind kind,
                              const std::string& help) {
    return sub
        .add_flag_callback(
            flag, [&asked, kind] { asked.slices = kind; }, help)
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
  CLI::Option* given =
      sub.add_flag("--from-levels", asked.has_levels,
                   "The inputs are the first levels. The rest are made from the last of them")
          ->excludes("--out-dir");
  const auto add_areas = [&asked](const std::vector<std::string>& areas) {
    for (const std::string& area : areas) {
      asked.atlas.push_back(area_from("--rect", area));
    }
  };
  CLI::Option* atlas =
      sub.add_option_function<std::vector<std::string>>(
             "--rect", add_areas,
             "A part of an atlas, which is filtered on its own: WxH+X+Y. Repeat it for each")
          ->allow_extra_args(false)
          ->type_name("AREA")
          ->excludes(cube, array, volume, given);
  sub.add_option_function<std::string>(
         "--grid", [&asked](const std::string& text) { asked.grid = grid_from(text); },
         "Cut each input into layers, or with --volume slices: COLUMNSxROWS")
      ->type_name("GRID")
      ->excludes(given, atlas);
  for (const char* resizes : {"--size", "--max-size", "--multiple-of", "--power-of-two"}) {
    sub.get_option(resizes)->excludes(given, atlas);
  }
  start_group(sub, "Texture");
  add_roughness_flags(sub, asked.roughness)
      ->excludes(given, atlas, array, volume, cube)
      ->excludes("--normal-map", "--out-dir", "--premultiply");
}

} // namespace

void add_mip(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand(
      "mip", "Make a mip chain: one KTX2 or DDS file, or an image for each level");
  auto& asked = settings_for(sub, chosen, run_mip, finish_mip);
  add_batch_flags(sub, asked);
  add_filter_flags(sub, asked.filtering, "defringed(kaiser), or ringless(lanczos) for HDR");
  add_colour_flags(sub, asked);
  add_size_flags(sub, asked);
  add_texture_flags(sub, asked);
  add_choice(sub, "--rounding", rounding_names, asked.chain.rounding,
             "Of odd sizes: " + list_of(rounding_names) + ". KTX2 and DDS need floor, the default");
  add_levels_flag(sub, asked.chain.max_levels, "The most levels. Default: all");
  sub.add_flag("--from-base", asked.chain.from_base, "Filter each level from level 0");
  sub.add_flag("--skip-non-finite", asked.keeps_non_finite,
               "Keep NaN and infinity in level 0. The other levels are filtered round them");
  add_bleed_flag(sub, asked.bleeds);
  add_layout_flags(sub, asked);
  sub.footer(R"(Examples:
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit mip albedo.png albedo.ktx2 --format bc7 --effort best --zstd
  phaseblit mip brick.png brick.png --edge repeat        # brick_0.png, brick_1.png, ...
  phaseblit mip px.hdr nx.hdr py.hdr ny.hdr pz.hdr nz.hdr sky.dds --cube
  phaseblit mip masks --out-dir baked --data --update
  phaseblit mip level.gltf --out-dir baked --target desktop --max-size 2048)");
}
