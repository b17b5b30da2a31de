// One output and what it is made from, and batches of those.
#pragma once

#include "files/file_types.hpp"
#include "tool/flags/settings.hpp"

#include <functional>

struct job {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  const file_type* type;
  /// It makes several levels or slices. A type that holds no texture then gets a numbered file for
  /// each, and none has the output's own name.
  bool makes_several = false;
  /// The files that it is sure to write besides.
  std::vector<std::filesystem::path> side_outputs = {};
  /// It reads these too.
  std::vector<std::filesystem::path> side_inputs = {};

  [[nodiscard]] bool is_numbered() const { return makes_several && !type->holds.is_texture(); }
};

/// Throws unless the type of `output` can hold what the flags ask for.
job job_for(std::vector<std::filesystem::path> inputs, const std::filesystem::path& output,
            const common_settings& asked);

/// One job that takes every path but the last as an input.
job joint_job(const common_settings& asked);

/// A job for each input. Outputs in a folder get the `usual_extension`, or if that is empty the
/// input's own.
std::vector<job> job_for_each_input(const common_settings& asked,
                                    const std::string& usual_extension, bool makes_several = false);

class job_run;

/// Runs them side by side. It reports each failure and goes on, and returns whether there was none.
/// It throws before any work if their outputs would clash with each other or with the inputs.
bool run_jobs(const std::vector<job>& jobs, const common_settings& asked,
              const std::function<void(job_run&)>& work);
