// From the paths on the command line to jobs.
#include "folders.hpp"
#include "jobs.hpp"
#include "support/disk.hpp"

#include <unistd.h>

namespace fs = std::filesystem;

namespace {

fs::path output_for(const fs::path& relative, const batch_settings& asked,
                    const std::string& usual_extension) {
  fs::path output = asked.out_dir.value_or("") / relative;
  if (!asked.type.empty() || !usual_extension.empty()) {
    return output.replace_extension(asked.type.empty() ? usual_extension : asked.type);
  }
  return type_named(output.extension().string()) != nullptr ? output
                                                            : output.replace_extension("png");
}

[[noreturn]] void refuse_paths() {
  throw usage_error{"give one input and one output, or any number of inputs and --out-dir"};
}

} // namespace

job job_for(std::vector<fs::path> inputs, const fs::path& output, const common_settings& asked) {
  const std::string& named = asked.batch.type;
  if (output == standard_stream && (named.empty() || isatty(STDOUT_FILENO) != 0)) {
    throw usage_error{"standard output needs a --type, and must not be a terminal"};
  }
  const file_type* type = type_named(named.empty() ? output.extension().string() : named);
  if (type == nullptr) {
    throw usage_error{output.string() + ": the output's extension must be " +
                      extensions_of_types()};
  }
  const auto need = [&](bool is_asked, const char* what, const capacity_test& passes) {
    if (is_asked && !passes(type->holds)) {
      throw usage_error{output.string() + ": " + type->name + " cannot hold " + what + ". Write " +
                        names_of_types(passes)};
    }
  };
  const output_settings& wanted = asked.output;
  need(wanted.premultiplies, "what --premultiply makes", [](const capacity& holds) {
    return holds.alpha == stored_alpha::either || holds.alpha == stored_alpha::premultiplied;
  });
  need(wanted.target != gpu_target::none && !wanted.format, "what --target makes",
       [&](const capacity& holds) {
         return holds.can_store(wanted.target == gpu_target::mobile
                                    ? pb::formats::rgba8.with(pb::sample_type::astc4x4)
                                    : pb::formats::bc7);
       });
  need(wanted.zstd_level != 0, "what --zstd makes", &capacity::has_zstd);
  need(wanted.tile != 0, "what --tile makes", &capacity::has_tiles);
  need(wanted.format.has_value(), "that --format", [&](const capacity& holds) {
    return holds.can_store(wanted.format.value_or(pb::format{}));
  });
  return {std::move(inputs), output, type};
}

job joint_job(const common_settings& asked) {
  const std::vector<std::string>& paths = asked.batch.paths;
  if (paths.size() < 2) {
    refuse_paths();
  }
  return job_for({paths.begin(), paths.end() - 1}, paths.back(), asked);
}

std::vector<found_file> files_of_batch(const batch_settings& asked, bool takes_scenes) {
  std::vector<found_file> found;
  for (const fs::path path : asked.paths) {
    if (path == standard_stream) {
      throw usage_error{"standard input has no name to give an output in --out-dir"};
    }
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      found.push_back({path, (path.has_filename() ? path : path.parent_path()).filename()});
      continue;
    }
    const std::size_t before = found.size();
    for (const fs::path& each : entries_under(path, asked.out_dir.value_or(""))) {
      if ((is_named_as_picture(each) || (takes_scenes && is_named_as_scene(each))) &&
          !fs::is_directory(each)) {
        found.push_back({each, each.lexically_relative(path), true});
      }
    }
    if (found.size() == before) {
      throw file_error{path, "the folder has no pictures"};
    }
  }
  return found;
}

job job_in_batch(const found_file& input, const common_settings& asked,
                 const std::string& usual_extension) {
  job made = job_for({input.path}, output_for(input.relative, asked.batch, usual_extension), asked);
  made.is_recorded = input.is_in_folder;
  return made;
}

std::vector<job> job_for_each_input(const common_settings& asked,
                                    const std::string& usual_extension, bool makes_several) {
  std::vector<job> jobs;
  if (asked.batch.out_dir) {
    for (const found_file& input : files_of_batch(asked.batch)) {
      jobs.push_back(job_in_batch(input, asked, usual_extension));
    }
  } else if (asked.batch.paths.size() == 2) {
    jobs.push_back(joint_job(asked));
  } else {
    refuse_paths();
  }
  for (job& each : jobs) {
    each.makes_several = makes_several;
  }
  return jobs;
}
