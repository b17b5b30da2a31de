// Runs jobs side by side, and reports on them.
#include "job_run.hpp"
#include "progress.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>

namespace {

/// A picture that is read in bands may show too late that it had to be taken in another way.
warnings run_job(const job& planned, const common_settings& asked, const pb::executor& workers,
                 output_names& names, const std::function<void(const std::string&)>& announce,
                 const std::function<void(job_run&)>& work) {
  for (hindsight known;;) {
    try {
      job_run run{planned, asked, workers, known, names, announce};
      work(run);
      return run.finish();
    } catch (const needs_whole_picture&) {
      known.reads_whole = true;
    } catch (const wrong_guess& found) {
      known.values = found.values;
    }
  }
}

/// Returns how many failed.
std::size_t run_all(const std::vector<job>& jobs, const common_settings& asked, output_names& names,
                    const std::function<void(job_run&)>& work) {
  pb::thread_pool pool{static_cast<std::size_t>(asked.batch.threads)};
  progress_line report{jobs.size()};
  std::atomic<std::size_t> failures = 0;
  pool.run(jobs.size(), [&](std::size_t i) {
    warnings messages;
    try {
      messages = naming_file(jobs[i].inputs[0], [&] {
        return run_job(
            jobs[i], asked, pool, names,
            [&](const std::string& stage) { report.set_stage(i, stage); }, work);
      });
    } catch (const std::exception& error) {
      messages = {error.what()};
      ++failures;
    }
    report.finish_job(i, messages);
  });
  return failures;
}

} // namespace

bool run_jobs(const std::vector<job>& jobs, const common_settings& asked,
              const std::function<void(job_run&)>& work) {
  const std::optional<std::filesystem::path>& folder = asked.batch.out_dir;
  output_names names{jobs, !folder};
  if (std::error_code error;
      folder && !std::filesystem::create_directories(*folder, error) && error) {
    throw file_error{*folder, "cannot be made a folder: " + error.message()};
  }
  const std::size_t failures = run_all(jobs, asked, names, work);
  if (failures != 0 && jobs.size() > 1) {
    std::fprintf(stderr, "phaseblit: %zu of %zu files failed\n", failures, jobs.size());
  }
  return failures == 0;
}
