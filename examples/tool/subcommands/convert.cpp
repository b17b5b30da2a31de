// phaseblit convert
#include "subcommands.hpp"
#include "tool/jobs/job_run.hpp"

namespace {

/// The levels as the input stores them, if the output can take those bytes with the same meaning.
std::optional<pb::texture_view> levels_to_copy(const picture& image, const job_run& run) {
  const capacity& holds = run.work.type->holds;
  if (!image.as_stored || !holds.is_texture()) {
    return std::nullopt;
  }
  const pb::texture_view& stored = image.as_stored->view;
  const pb::texture_metadata& says = stored.metadata();
  const pb::format format = stored.level(0).format().with(image.format().transfer);
  const pb::format asked = run.asked.output.format.value_or(format);
  const bool needs_notes = image.turn != orientation{} || says.swizzle != pb::swizzle{} ||
                           !image.means.space.gamut.is_srgb();
  // A file that does not state its curve is sRGB. Only a container that is silent too can keep
  // that.
  const bool can_hold =
      holds.can_store(format) ||
      (!holds.has_texture_notes && holds.can_store(format.with(pb::transfer_curve::linear)));
  if (asked.sample != format.sample || (format.block_side() == 1 && asked.order != format.order) ||
      !can_hold || says.holds_integers || (needs_notes && !holds.has_texture_notes)) {
    return std::nullopt;
  }
  pb::texture_view levels{stored.slices()};
  for (std::size_t i = 0; i < stored.size(); ++i) {
    levels.add(taken_as(stored.level(i), format));
  }
  levels.metadata() = says;
  return levels;
}

void convert_file(job_run& run) {
  run.keeps_stored_textures = true;
  input source = run.read_whole(run.work.inputs[0], run.asked.input);
  picture& image = source.image;
  run.check_output(image.upright().size());
  if (const std::optional<pb::texture_view> levels = levels_to_copy(image, run)) {
    for (const std::string& doubt : image.doubts) {
      run.warn(source.path, doubt);
    }
    run.write(run.work.output, {*levels, image.means, {}});
    return;
  }
  const capacity& holds = run.work.type->holds;
  if (image.as_stored && image.as_stored->view.level(0).format().block_side() != 1 &&
      holds.is_texture() && !run.asked.output.format) {
    run.warn(source.path, "its blocks were decoded, since the output cannot take them as they are: "
                          "--format encodes them again");
  }
  image.as_stored.reset();
  // A texture would otherwise hold colour in halves.
  const bool keeps_floats = image.format().sample == pb::sample_type::f32 && holds.is_texture() &&
                            image.means.is_colour();
  const recipe plan =
      prepare(run, {&source, 1},
              {.is_copy = true,
               .format = keeps_floats ? std::optional{pb::formats::rgba32f} : std::nullopt});
  std::vector<pb::image> made;
  pb::texture_view texture{image.slices};
  for (std::size_t i = 0; i < image.levels.size(); ++i) {
    const pb::const_image_view level = image.upright(i);
    const pb::image_view copy =
        made.emplace_back(expect(pb::make_image(level.size(), plan.made))).view();
    copy_pixels(level, copy,
                {.clamp = plan.clamp,
                 .swizzle = plan.swizzle_from(level.format()),
                 .dither = run.asked.output.dither,
                 .executor = run.workers});
    texture.add(copy);
  }
  run.write(run.work.output, texture, plan);
}

bool run_convert(const common_settings& asked) {
  return run_jobs(job_for_each_input(asked, ""), asked, convert_file);
}

} // namespace

void add_convert(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand(
      "convert", "Change the container, the format or the supercompression, with no filtering");
  auto& asked = settings_for(sub, chosen, run_convert);
  add_batch_paths(sub, asked.batch);
  add_output_flags(sub, asked);
  add_curve_flag(sub, asked.input);
  sub.add_flag("--data", asked.input.is_data, "It is not colour, whatever its file says");
  sub.footer(R"(Examples:
  phaseblit convert rock.dds rock.ktx2 --zstd        # the same blocks
  phaseblit convert sky.ktx2 sky.dds --format bc6h
  phaseblit convert sky.ktx2 sky.exr                 # sky_LEVEL_FACE.exr)");
}
