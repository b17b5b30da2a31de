// From the paths on the command line to jobs.
#include "files/codecs/codecs.hpp"
#include "support/pixel_formats.hpp"
#include "tool/flags/values.hpp"
#include "tool/jobs.hpp"

#include <map>

namespace fs = std::filesystem;

namespace {

void check_baking(const settings& asked, file_type type) {
  const environment_settings& environment = asked.environment;
  if (asked.task == command::pages && !holds_textures(type)) {
    throw usage_error{"pages needs KTX2 or DDS output"};
  }
  if (asked.task == command::pack && !holds_textures(type) &&
      (asked.normals || asked.mip.max_levels != 0)) {
    throw usage_error{"--normals and --levels need KTX2 or DDS output, which holds the chain"};
  }
  if (environment.to != pb::environment_layout::cube && asked.mip.max_levels != 0) {
    throw usage_error{"--levels needs --to cube: only a cube is prefiltered"};
  }
  if (environment.irradiance && type_named(environment.irradiance->extension().string()) != type) {
    throw usage_error{"--irradiance needs a file of the same type as the output"};
  }
}

job job_for(std::vector<fs::path> inputs, const fs::path& output, const settings& asked) {
  const std::optional<file_type> type = type_named(output.extension().string());
  if (!type) {
    throw usage_error{output.string() + ": the output's extension must be " +
                      std::string{type_extensions}};
  }
  if (holds_textures(*type) && asked.mip.rounding != pb::mip_rounding::floor) {
    throw usage_error{
        "--rounding must be floor for KTX2 and DDS, which do not store the sizes of their levels: "
        "every reader halves and rounds down. Write a PNG for each level instead"};
  }
  if (!holds_textures(*type) && type != file_type::exr && asked.premultiply) {
    throw usage_error{
        "--premultiply needs KTX2, DDS or OpenEXR output: the other types hold straight alpha"};
  }
  if (type != file_type::ktx2 && asked.zstd_level != 0) {
    throw usage_error{"--zstd needs KTX2 output"};
  }
  if (type == file_type::dds && asked.format && pb::detail::is_astc(asked.format->sample)) {
    throw usage_error{output.string() + ": DDS cannot hold ASTC. Write KTX2 instead"};
  }
  if (type != file_type::exr && asked.tile != 0) {
    throw usage_error{"--tile needs OpenEXR output"};
  }
  if (!holds_textures(*type) && asked.format && !can_store(*type, *asked.format)) {
    throw usage_error{output.string() +
                      ": its type of file cannot hold that --format. KTX2 holds the most"};
  }
  check_baking(asked, *type);
  return {std::move(inputs), output, *type};
}

fs::path output_for(const fs::path& input, const settings& asked) {
  fs::path output = *asked.out_dir / input.filename();
  if (!asked.type.empty()) {
    return output.replace_extension(asked.type);
  }
  if (asked.task == command::mip || asked.task == command::environment) {
    return output.replace_extension(asked.mip.rounding == pb::mip_rounding::floor ? "ktx2" : "png");
  }
  return asked.task == command::resize && type_named(output.extension().string())
             ? output
             : output.replace_extension("png");
}

job packing_job(const settings& asked) {
  std::vector<fs::path> inputs;
  const bool holds_any_number = asked.format && (is_float(asked.format->sample) ||
                                                 asked.format->sample == pb::sample_type::bc6h);
  for (const std::optional<channel_spec>& each : asked.packed) {
    if (each && !each->path.empty()) {
      inputs.push_back(each->path);
    } else if (each && !holds_any_number && (each->constant < 0 || each->constant > 1)) {
      throw usage_error{"a constant must be between 0 and 1, unless --format holds floats"};
    }
  }
  if (asked.paths.size() != 1 || inputs.empty()) {
    throw usage_error{"give one output, and a file to at least one of --r, --g, --b and --a"};
  }
  return job_for(inputs, asked.paths[0], asked);
}

} // namespace

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : real;
}

std::vector<job> plan_jobs(const settings& asked) {
  const std::vector<fs::path>& paths = asked.paths;
  if (asked.task == command::pack) {
    return {packing_job(asked)};
  }
  if (!asked.out_dir) {
    const bool takes_several = asked.slices || asked.has_levels || asked.task == command::pages;
    if (paths.size() < 2 || (paths.size() > 2 && !takes_several)) {
      throw usage_error{"give one input and one output, or any number of inputs and --out-dir"};
    }
    return {job_for({paths.begin(), paths.end() - 1}, paths.back(), asked)};
  }
  std::set<fs::path> inputs;
  for (const fs::path& input : paths) {
    inputs.insert(identity_of(input));
  }
  std::vector<job> jobs;
  std::map<std::string, fs::path> writers;
  for (const fs::path& input : paths) {
    // A path that ends in a slash is a folder, and fails when it is read.
    const job& work = jobs.emplace_back(job_for(
        {input}, output_for(input.has_filename() ? input : input.parent_path(), asked), asked));
    const fs::path output = identity_of(work.output);
    // Many file systems ignore case.
    if (const auto [other, is_new] = writers.emplace(lower_case(output.string()), input); !is_new) {
      throw usage_error{other->second.string() + " and " + input.string() +
                        " would both be written to " + work.output.string()};
    }
    if (inputs.contains(output) && (asked.task != command::mip || holds_textures(work.type))) {
      throw usage_error{work.output.string() +
                        " is an input, and would be replaced: choose another --out-dir"};
    }
  }
  return jobs;
}
