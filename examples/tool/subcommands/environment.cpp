// phaseblit environment
#include "subcommands.hpp"
#include "tool/jobs/job_run.hpp"

#include <nlohmann/json.hpp>

#include <cmath>

namespace {

using sky_layout = pb::environment_layout;

struct environment_settings : common_settings {
  std::optional<sky_layout> from;
  sky_layout to = sky_layout::cube;
  std::optional<std::size_t> size;
  std::size_t levels = 0;
  std::optional<std::filesystem::path> irradiance;
  std::size_t irradiance_size = 32;
  std::optional<std::filesystem::path> harmonics;
};

/// By default a cube has a side of 256, and the others about as many texels as the source.
pb::extent size_of_map(const pb::extent& source, const environment_settings& asked) {
  const auto side_for = [&](double squares) {
    const auto texels = static_cast<double>(source.width * source.height * source.depth);
    return asked.size.value_or(static_cast<std::size_t>(std::ceil(std::sqrt(texels / squares))));
  };
  if (asked.to == sky_layout::cube) {
    return {asked.size.value_or(256), asked.size.value_or(256), 6};
  }
  return asked.to == sky_layout::octahedral ? pb::extent{side_for(1), side_for(1)}
                                            : pb::extent{2 * side_for(2), side_for(2)};
}

std::string harmonics_as_json(const pb::environment_view& source) {
  const pb::swizzle picks = swizzle_between(source.pixels.format(), pb::formats::rgb32f);
  const pb::spherical_harmonics made = expect(pb::make_harmonics(source, {.swizzle = picks}));
  for (const auto& colour : made.coefficients) {
    if (!std::all_of(colour.begin(), colour.end(),
                     [](float each) { return std::isfinite(each); })) {
      throw std::runtime_error{"it is too bright for its harmonics to fit in floats"};
    }
  }
  return nlohmann::json(made.coefficients).dump(2) + '\n';
}

void bake_environment(job_run& run, const environment_settings& asked) {
  run.check_output(size_of_map({1, 1}, asked));
  if (asked.irradiance) {
    run.check_output({asked.irradiance_size, asked.irradiance_size, 6});
  }
  input sky = run.read(run.work.inputs[0], asked.input);
  const bool holds_cube = sky.image.slices == pb::slice_kind::cube ||
                          sky.image.notes.environment == metadata::exr_layout::cube;
  const sky_layout from =
      asked.from.value_or(holds_cube ? sky_layout::cube : sky_layout::equirectangular);
  if (from == sky_layout::cube) {
    sky.image = as_cube(std::move(sky.image));
  }
  const pb::extent size = size_of_map(sky.image.upright().size(), asked);
  run.check_output(size);
  recipe plan = prepare(run, {&sky, 1});
  plan.notes.density.reset();

  const pb::environment_view source{sky.image.upright(), from};
  const pb::environment_options options{.swizzle = swizzle_between(sky.image.format(), plan.made),
                                        .dither = asked.output.dither,
                                        .executor = run.workers};
  if (asked.harmonics) {
    run.write(*asked.harmonics, harmonics_as_json(source));
  }
  if (asked.irradiance) {
    pb::image cube =
        expect(pb::make_image({asked.irradiance_size, asked.irradiance_size, 6}, plan.made));
    expect(pb::make_irradiance(source, cube.view(), options));
    run.write(*asked.irradiance, pb::texture_view{cube.view(), pb::slice_kind::cube}, plan);
  }
  if (asked.to == sky_layout::cube) {
    run.write(
        run.work.output,
        expect(pb::prefilter_environment(source, {size.width, asked.levels, plan.made}, options)),
        plan);
  } else {
    pb::image map = expect(pb::make_image(size, plan.made));
    expect(pb::resample_environment(source, map.view(), asked.to, options));
    run.write(run.work.output, pb::texture_view{map.view()}, plan);
  }
}

bool run_environment(const environment_settings& asked) {
  if (asked.to != sky_layout::cube && asked.levels != 0) {
    throw usage_error{"--levels needs --to cube: only a cube is prefiltered"};
  }
  std::vector<job> jobs = job_for_each_input(asked, "ktx2", asked.to == sky_layout::cube);
  if (asked.irradiance && type_named(asked.irradiance->extension().string()) != jobs[0].type) {
    throw usage_error{"--irradiance needs a file of the same type as the output"};
  }
  for (const std::optional<std::filesystem::path>& path : {asked.irradiance, asked.harmonics}) {
    if (path) {
      jobs[0].side_outputs.push_back(*path);
    }
  }
  return run_jobs(jobs, asked, [&](job_run& run) { bake_environment(run, asked); });
}

} // namespace

void add_environment(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("environment",
                                      "Prefilter an environment map for GGX, or change its layout");
  auto& asked = settings_for(sub, chosen, run_environment);
  add_batch_flags(sub, asked);
  start_group(sub, "Environment");
  add_choice(sub, "--from", layout_names, asked.from,
             "The input's layout: " + list_of(layout_names) +
                 ". A cube may be a strip or a cross. Default: equirectangular, or cube for a "
                 "cube's file");
  add_choice(sub, "--to", layout_names, asked.to,
             "The output's layout. Only a cube, the default, is prefiltered");
  sub.add_option("--size", asked.size,
                 "The output's height. Default: 256 for a cube, or else as fine as the input")
      ->check(between(1, 32768, "between 1 and 32768"));
  add_levels_flag(sub, asked.levels,
                  "Level i of n has roughness i / (n - 1). Default: down to a side of 8");
  CLI::Option* irradiance =
      sub.add_option("--irradiance", asked.irradiance,
                     "Also write the diffuse cube, in a file of the output's type")
          ->type_name("FILE")
          ->excludes("--out-dir");
  sub.add_option("--irradiance-size", asked.irradiance_size, "Its side. Default: 32")
      ->check(between(1, 1024, "between 1 and 1024"))
      ->needs(irradiance);
  sub.add_option("--harmonics", asked.harmonics,
                 "Also write the diffuse light as nine spherical harmonics, in JSON")
      ->type_name("FILE")
      ->excludes("--out-dir");
  add_curve_flag(sub, asked.input);
  sub.footer(R"(Examples:
  phaseblit environment sky.exr sky.ktx2 --size 256 --levels 6 --format bc6h
  phaseblit environment sky.exr sky.dds --irradiance diffuse.dds --harmonics sky.json
  phaseblit environment cross.hdr sky.exr --from cube --to equirectangular)");
}
