// Runs jobs side by side, and reports on them.
#include "files/codecs/codecs.hpp"
#include "progress.hpp"
#include "tool/jobs.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

std::size_t run_jobs(const std::vector<job>& jobs, settings asked) {
  const std::size_t threads = asked.threads != 0
                                  ? static_cast<std::size_t>(asked.threads)
                                  : std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t workers = std::min(threads, jobs.size());
  exr_threads = static_cast<int>(threads);
  asked.threads = static_cast<int>(threads / workers);
  std::set<std::filesystem::path> inputs;
  for (const job& work : jobs) {
    std::transform(work.inputs.begin(), work.inputs.end(), std::inserter(inputs, inputs.end()),
                   identity_of);
  }

  if (asked.normals) {
    inputs.insert(identity_of(*asked.normals));
  }

  progress_line report{jobs.size()};
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failures = 0;
  const auto drain = [&] {
    for (std::size_t i = 0; (i = next++) < jobs.size();) {
      std::vector<std::string> messages;
      try {
        messages = run_job(jobs[i], asked, inputs,
                           [&](const std::string& stage) { report.set_stage(i, stage); });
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
