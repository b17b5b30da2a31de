// Runs jobs side by side, and reports on them.
#include "folders.hpp"
#include "job_record.hpp"
#include "job_run.hpp"
#include "progress.hpp"

#include <algorithm>

#include <cstdio>

namespace {

/// A picture that is read in bands may show too late that it had to be taken in another way.
std::vector<written_file> run_job(const job& planned, const common_settings& asked,
                                  const pb::executor& workers, output_names& names,
                                  const std::function<void(const std::string&)>& announce,
                                  const std::function<void(job_run&)>& work, warnings& messages) {
  for (hindsight known;;) {
    try {
      job_run run{planned, asked, workers, known, names, announce};
      work(run);
      messages = run.finish();
      return run.written();
    } catch (const needs_whole_picture&) {
      known.reads_whole = true;
    } catch (const wrong_guess& found) {
      known.values = found.values;
    }
  }
}

bool has_no_name(const job& work) {
  return work.output == standard_stream ||
         std::count(work.inputs.begin(), work.inputs.end(), standard_stream) != 0;
}

/// As Make and Ninja read a path.
std::string in_a_rule(const std::filesystem::path& path) {
  std::string text;
  for (const char c : std::filesystem::absolute(path).lexically_normal().string()) {
    text += c == ' ' || c == '#' ? "\\" : (c == '$' ? "$" : "");
    text += c == '\n' ? '?' : c;
  }
  return text;
}

/// A folder changes when a file is added to it. An output is listed so that it is made again if it
/// is deleted.
void write_depfile(const std::filesystem::path& path, std::vector<std::filesystem::path> files,
                   const batch_settings& asked) {
  for (const std::filesystem::path input : asked.paths) {
    if (asked.out_dir && is_directory(input)) {
      files.push_back(input);
      for (const std::filesystem::path& each : entries_under(input, *asked.out_dir)) {
        if (is_directory(each)) {
          files.push_back(each);
        }
      }
    }
  }
  std::string rule = in_a_rule(path) + ':';
  for (const std::filesystem::path& each : files) {
    rule += each != standard_stream ? " \\\n  " + in_a_rule(each) : "";
  }
  file_batch batch;
  batch.add(path, rule + '\n');
  batch.commit();
}

} // namespace

std::vector<job_outcome> run_batch(const std::vector<job>& jobs, const common_settings& asked,
                                   const std::function<void(job_run&)>& work) {
  const std::optional<std::filesystem::path>& folder = asked.batch.out_dir;
  output_names names{jobs, !folder};
  if (std::error_code error;
      folder && !std::filesystem::create_directories(*folder, error) && error) {
    throw file_error{*folder, "cannot be made a folder: " + error.message()};
  }
  pb::thread_pool pool{static_cast<std::size_t>(asked.batch.threads)};
  progress_line report{jobs.size(), asked.batch.is_quiet};
  std::vector<job_outcome> outcomes(jobs.size());
  pool.run(jobs.size(), [&](std::size_t i) {
    const job& planned = jobs[i];
    const common_settings& own = planned.own_settings ? *planned.own_settings : asked;
    warnings messages;
    try {
      outcomes[i].written = naming_file(planned.inputs[0], [&] {
        const bool is_recorded =
            (planned.is_recorded || own.batch.updates) && !has_no_name(planned);
        const std::optional record =
            is_recorded ? std::optional{job_record{planned, own}} : std::nullopt;
        if (const auto current =
                record && own.batch.updates ? record->current_outputs() : std::nullopt) {
          return *current;
        }
        std::vector<written_file> written = run_job(
            planned, own, pool, names,
            [&](const std::string& stage) { report.set_stage(i, stage); }, work, messages);
        if (record) {
          record->save(written);
        }
        return written;
      });
      messages.resize(own.batch.is_quiet ? 0 : messages.size());
    } catch (const std::exception& error) {
      messages = {outcomes[i].error = error.what()};
    }
    report.finish_job(i, messages);
  });
  return outcomes;
}

bool finish_batch(const std::vector<job>& jobs, const std::vector<job_outcome>& outcomes,
                  const common_settings& asked, std::vector<std::filesystem::path> other_files) {
  std::size_t failures = 0;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    failures += outcomes[i].error.empty() ? 0U : 1U;
    const std::vector<std::filesystem::path> read = files_read_by(jobs[i], asked);
    other_files.insert(other_files.end(), read.begin(), read.end());
    for (const written_file& each : outcomes[i].written) {
      other_files.push_back(each.path);
    }
  }
  if (failures != 0 && jobs.size() > 1) {
    std::fprintf(stderr, "phaseblit: %zu of %zu files failed\n", failures, jobs.size());
  }
  if (failures == 0 && asked.batch.depfile) {
    write_depfile(*asked.batch.depfile, std::move(other_files), asked.batch);
  }
  return failures == 0;
}

bool run_jobs(const std::vector<job>& jobs, const common_settings& asked,
              const std::function<void(job_run&)>& work) {
  return finish_batch(jobs, run_batch(jobs, asked, work), asked);
}
