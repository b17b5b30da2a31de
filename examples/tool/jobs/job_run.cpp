#include "job_run.hpp"

#include "tool/flags/names.hpp"

#include <algorithm>

namespace fs = std::filesystem;

namespace {

/// name_LEVEL_SLICE.ext, with as many of the numbers as it needs.
fs::path numbered(const fs::path& output, std::optional<std::size_t> level,
                  std::optional<std::size_t> slice) {
  if (output == standard_stream && (level || slice)) {
    throw std::runtime_error{"it makes a file for each level or slice, and standard output takes "
                             "one: give --type ktx2 or dds"};
  }
  fs::path path = output.parent_path() / output.stem();
  for (const std::optional<std::size_t> number : {level, slice}) {
    path += number ? '_' + std::to_string(*number) : "";
  }
  return path += output.extension();
}

} // namespace

job_run::job_run(const job& planned, const common_settings& settings, const pb::executor& pool,
                 const hindsight& earlier, output_names& names,
                 std::function<void(const std::string&)> announce)
    : work(planned), asked(settings), workers(pool), known(earlier), names_(&names),
      announce_(std::move(announce)) {
  naming_file(work.output, [&] {
    work.type->check_available();
    check_encoder(
        asked.output.format.value_or(asked.output.target == gpu_target::mobile
                                         ? pb::formats::rgba8.with(pb::sample_type::astc4x4)
                                         : pb::format{}));
  });
  check_writable(work.is_numbered() ? numbered(work.output, 0, {}) : work.output);
  for (const fs::path& path : work.side_outputs) {
    check_writable(path);
  }
}

input job_run::open(const fs::path& path, const input_settings& how,
                    const std::function<void(pb::extent)>& check_job) {
  announce("reading", path);
  // A pipe could not be read again.
  std::error_code ignored;
  const bool may_wait =
      !known.reads_whole && path != standard_stream && fs::is_regular_file(path, ignored);
  picture image = read_picture(path, {asked.batch.max_pixels, check_job, may_wait, workers,
                                      keeps_stored_textures,
                                      path == work.inputs[0] ? work.contents.get() : nullptr});
  if (!image.unread.empty() && !work.is_numbered() && path != standard_stream &&
      identity_of(path) == identity_of(work.output)) {
    throw file_error{path, "it would be replaced, and its other " + image.unread +
                               " lost: give the output another name"};
  }
  return {path, naming_file(path, [&] { return taken_as_asked(std::move(image), how); })};
}

input job_run::read_whole(const fs::path& path, const input_settings& how,
                          const std::function<void(pb::extent)>& check_job) {
  input whole = open(path, how, check_job);
  load(whole.image);
  return whole;
}

input job_run::read(const fs::path& path, const input_settings& how,
                    const std::function<void(pb::extent)>& check_job) {
  input first = read_whole(path, how, check_job);
  first.image.levels.resize(1);
  return first;
}

void job_run::check_output(pb::extent size) const {
  check_pixel_limit(size, asked.batch.max_pixels, "the output");
  work.type->check_size(size);
}

std::function<void(pb::extent)>
job_run::checking(std::function<pb::extent(pb::extent)> output_for) const {
  return [this, output_for = std::move(output_for)](pb::extent size) {
    if (const std::optional<pb::rect>& crop = asked.input.crop) {
      check_output(output_for({crop->width, crop->height}));
      return;
    }
    try {
      check_output(output_for({size.height, size.width}));
    } catch (const std::runtime_error&) {
      check_output(output_for({size.width, size.height}));
    }
  };
}

void job_run::warn(const fs::path& about, const std::string& text) {
  std::string message = about.string() + ": warning: " + text;
  if (std::count(messages_.begin(), messages_.end(), message) == 0) {
    messages_.push_back(std::move(message));
  }
}

void job_run::announce(const std::string& stage, const fs::path& of) const {
  announce_(stage + ' ' + of.filename().string());
}

void job_run::write(const fs::path& path, const pb::texture_view& made, const recipe& plan) {
  const meaning& means = plan.stored.pixels.means;
  if (work.type->holds.is_texture()) {
    write_texture(path, {made, means, plan.notes}, plan);
    return;
  }
  const bool numbers_levels = plan.numbers_levels || made.size() > 1;
  for (std::size_t i = 0; i < made.size(); ++i) {
    for (std::size_t z = 0; z < made.level(i).depth(); ++z) {
      const pb::const_image_view slice = made.level(i).slice(z);
      const pb::image codes =
          plan.to_stored.steps.empty() ? pb::image{} : encoded(slice, plan, asked.output.dither);
      write(numbered(path, numbers_levels ? std::optional{i} : std::nullopt,
                     made.level(0).depth() > 1 ? std::optional{z} : std::nullopt),
            {pb::texture_view{plan.to_stored.steps.empty() ? slice : codes.view()}, means,
             plan.notes});
    }
  }
}

void job_run::write_texture(const fs::path& path, output_picture made, const recipe& plan) {
  made.texture.metadata() = {.is_1d = plan.is_1d};
  pb::owned_texture compressed;
  if (const std::optional<pb::format>& blocks = plan.stored.blocks) {
    const pb::extent size = made.view().size();
    if (!is_astc(blocks->sample) && (size.width % 4 != 0 || size.height % 4 != 0)) {
      warn(path, "it is " + size_in_words({size.width, size.height}) +
                     ", and Direct3D and WebGPU take compressed blocks only if each side is a "
                     "multiple of 4");
    }
    announce("compressing", work.inputs[0]);
    compressed = encode_blocks(
        made.texture, *blocks,
        {.effort = asked.output.effort, .alpha_coverage = plan.alpha_test, .executor = workers});
    made.texture = compressed.view();
  }
  write(path, made);
}

void job_run::add_file(const fs::path& path, const output_picture& made) {
  const write_options options{asked.output.quality, asked.output.tile, asked.output.zstd_level,
                              workers};
  files_.add(path, [&](std::ostream& out) { work.type->codec.write(out, made, options); });
  written_.push_back(
      {path, name_of_format(made.view().format()), made.view().size(), made.texture.size()});
}

void job_run::write(const fs::path& path, const output_picture& made) {
  announce("writing", path);
  names_->claim(work, path);
  add_file(path, made);
}

void job_run::write_as_made(const fs::path& path, const output_picture& made) {
  // The name is claimed last, since the job may yet start again.
  add_file(path, made);
  names_->claim(work, path);
}

void job_run::write(const fs::path& path, std::string_view bytes) {
  names_->claim(work, path);
  files_.add(path, bytes);
  written_.push_back({path});
}

warnings job_run::finish() {
  files_.commit();
  return messages_;
}
