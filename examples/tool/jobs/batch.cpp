// Runs jobs side by side, and reports on them.
#include "job_run.hpp"
#include "progress.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <future>
#include <thread>

namespace {

/// Returns how many failed.
std::size_t run_all(const std::vector<job>& jobs, const common_settings& asked, output_names& names,
                    const std::function<void(job_run&)>& work) {
  const std::size_t threads = asked.batch.threads != 0
                                  ? static_cast<std::size_t>(asked.batch.threads)
                                  : std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t workers = std::min(threads, jobs.size());
  exr_threads = static_cast<int>(threads);
  progress_line report{jobs.size()};
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failures = 0;
  const auto drain = [&] {
    for (std::size_t i = 0; (i = next++) < jobs.size();) {
      warnings messages;
      try {
        messages = naming_file(jobs[i].inputs[0], [&] {
          job_run run{jobs[i], asked, static_cast<int>(threads / workers), names,
                      [&](const std::string& stage) { report.set_stage(i, stage); }};
          work(run);
          return run.finish();
        });
      } catch (const std::exception& error) {
        messages = {error.what()};
        ++failures;
      }
      report.finish_job(i, messages);
    }
  };
  std::vector<std::future<void>> helpers;
  for (std::size_t i = 1; i < workers; ++i) {
    // Deferred if no thread can be had, and then the others do its share.
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, drain));
  }
  drain();
  helpers.clear();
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
