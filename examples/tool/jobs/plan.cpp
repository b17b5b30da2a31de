// From the paths on the command line to jobs.
#include "jobs.hpp"

namespace fs = std::filesystem;

namespace {

fs::path output_for(const fs::path& input, const batch_settings& asked,
                    const std::string& usual_extension) {
  // A path that ends in a slash is a folder, and fails when it is read.
  fs::path output =
      asked.out_dir.value_or("") / (input.has_filename() ? input : input.parent_path()).filename();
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
  const file_type* type = type_named(output.extension().string());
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

std::vector<job> job_for_each_input(const common_settings& asked,
                                    const std::string& usual_extension, bool makes_several) {
  std::vector<job> jobs;
  if (asked.batch.out_dir) {
    for (const std::string& input : asked.batch.paths) {
      jobs.push_back(job_for({input}, output_for(input, asked.batch, usual_extension), asked));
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
