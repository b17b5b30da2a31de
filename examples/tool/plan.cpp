// From the paths on the command line to jobs.
#include "codecs/codecs.hpp"
#include "jobs.hpp"

#include <map>

namespace fs = std::filesystem;

namespace {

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
  return {std::move(inputs), output, *type};
}

fs::path output_for(const fs::path& input, const settings& asked) {
  fs::path output = *asked.out_dir / input.filename();
  if (!asked.type.empty()) {
    return output.replace_extension(asked.type);
  }
  if (asked.task == command::mip) {
    return output.replace_extension(asked.mip.rounding == pb::mip_rounding::floor ? "ktx2" : "png");
  }
  return asked.task == command::resize && type_named(output.extension().string())
             ? output
             : output.replace_extension("png");
}

/// Many file systems ignore case.
std::string folded(const fs::path& path) {
  std::string name = path.string();
  for (char& c : name) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return name;
}

} // namespace

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : real;
}

std::vector<job> plan_jobs(const settings& asked) {
  const std::vector<fs::path>& paths = asked.paths;
  if (!asked.out_dir) {
    if (paths.size() < 2 || (paths.size() > 2 && !asked.slices)) {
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
    if (const auto [other, is_new] = writers.emplace(folded(output), input); !is_new) {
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
