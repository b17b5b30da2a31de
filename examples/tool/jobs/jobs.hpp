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
  /// Unless it is null, this is the first input, which then is no file of its own.
  std::shared_ptr<const byte_string> contents = {};
  /// Unless it is null, it stands for the command's settings.
  std::shared_ptr<const common_settings> own_settings = {};
  /// It was found in a folder or a scene, so it leaves a record for a later --update.
  bool is_recorded = false;

  [[nodiscard]] bool is_numbered() const { return makes_several && !type->holds.is_texture(); }
};

/// Throws unless the type of `output` can hold what the flags ask for.
job job_for(std::vector<std::filesystem::path> inputs, const std::filesystem::path& output,
            const common_settings& asked);

/// One job that takes every path but the last as an input.
job joint_job(const common_settings& asked);

/// A file that was named, or was found in a folder.
struct found_file {
  std::filesystem::path path;
  /// From that folder. For a file that was named, it is only its name.
  std::filesystem::path relative;
  bool is_in_folder = false;
};

/// The inputs of a batch. A folder gives its pictures, and its scenes if `takes_scenes`.
std::vector<found_file> files_of_batch(const batch_settings& asked, bool takes_scenes = false);
job job_in_batch(const found_file& input, const common_settings& asked,
                 const std::string& usual_extension);

/// A job for each input. Outputs in a folder get the `usual_extension`, or if that is empty the
/// input's own.
std::vector<job> job_for_each_input(const common_settings& asked,
                                    const std::string& usual_extension, bool makes_several = false);

class job_run;

struct written_file {
  std::filesystem::path path;
  /// As --format names it. It is empty unless the file holds pixels.
  std::string format = {};
  pb::extent size = {};
  std::size_t levels = 0;
};

struct job_outcome {
  /// Now, or when the job was last run.
  std::vector<written_file> written;
  /// Empty unless it failed.
  std::string error;
};

/// Runs them side by side. It reports each failure and goes on. It throws before any work if their
/// outputs would clash with each other or with the inputs.
std::vector<job_outcome> run_batch(const std::vector<job>& jobs, const common_settings& asked,
                                   const std::function<void(job_run&)>& work);

/// Returns whether no job failed, and then writes the depfile, if one was asked for.
bool finish_batch(const std::vector<job>& jobs, const std::vector<job_outcome>& outcomes,
                  const common_settings& asked,
                  std::vector<std::filesystem::path> other_files = {});

/// Both of those.
bool run_jobs(const std::vector<job>& jobs, const common_settings& asked,
              const std::function<void(job_run&)>& work);
