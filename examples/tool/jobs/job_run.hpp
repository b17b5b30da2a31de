// One job as it runs: it reads the inputs, collects the warnings, and writes all the outputs or
// none.
#pragma once

#include "output_names.hpp"
#include "recipe.hpp"
#include "support/disk.hpp"

/// What an earlier try at a job found out about its input.
struct hindsight {
  bool reads_whole = false;
  std::optional<value_survey> values = {};
};

/// The job must start again, since these are not the values that it expected.
struct wrong_guess {
  value_survey values;
};

class job_run {
public:
  /// It throws at once if the output could not be written. `announce` is told of each stage.
  job_run(const job& planned, const common_settings& settings, const pb::executor& pool,
          const hindsight& earlier, output_names& names,
          std::function<void(const std::string&)> announce);

  const job& work;
  const common_settings& asked;
  const pb::executor workers;
  const hindsight known;
  /// As in `read_options`.
  bool keeps_stored_textures = false;

  /// As `read_whole`, but it leaves the pixels unread if it can.
  input open(const std::filesystem::path& path, const input_settings& how,
             const std::function<void(pb::extent)>& check_job = {});
  /// With all its levels. `check_job` is as in `read_options`.
  input read_whole(const std::filesystem::path& path, const input_settings& how,
                   const std::function<void(pb::extent)>& check_job = {});
  /// Only its first level.
  input read(const std::filesystem::path& path, const input_settings& how,
             const std::function<void(pb::extent)>& check_job = {});

  /// Throws if an output of `size` is past --max-pixels, or too large for its type.
  void check_output(pb::extent size) const;
  /// For `read`. It throws if the output would be too large whichever way up the input is, given
  /// the `output_for` an input's size.
  [[nodiscard]] std::function<void(pb::extent)>
  checking(std::function<pb::extent(pb::extent)> output_for) const;

  /// Each is reported once.
  void warn(const std::filesystem::path& about, const std::string& text);
  void announce(const std::string& stage, const std::filesystem::path& of) const;

  /// `made` has the format that `plan` gives. A type that holds no texture gets a file for each
  /// level and slice.
  void write(const std::filesystem::path& path, const pb::texture_view& made, const recipe& plan);
  /// For one picture whose rows are made as they are written.
  void write_as_made(const std::filesystem::path& path, const output_picture& made);
  /// As it is, in the job's type of file.
  void write(const std::filesystem::path& path, const output_picture& made);
  void write(const std::filesystem::path& path, std::string_view bytes);

  /// Gives the files their names, and returns the warnings.
  warnings finish();
  [[nodiscard]] const std::vector<written_file>& written() const { return written_; }

private:
  void add_file(const std::filesystem::path& path, const output_picture& made);
  void write_texture(const std::filesystem::path& path, output_picture made, const recipe& plan);

  output_names* names_;
  std::function<void(const std::string&)> announce_;
  file_batch files_;
  warnings messages_;
  std::vector<written_file> written_;
};
