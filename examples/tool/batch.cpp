// Runs jobs side by side, and reports on them.
#include "jobs.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <future>
#include <mutex>
#include <thread>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace {

/// Messages, and below them on a terminal a line that counts the jobs.
class reporter {
public:
  explicit reporter(std::size_t total) : total_(total), counts_(total > 1 && isatty(2) != 0) {
    show_count();
  }

  void finish_job(const std::vector<std::string>& messages) {
    const std::scoped_lock lock{mutex_};
    std::fputs(counts_ ? "\r\033[K" : "", stderr);
    for (const std::string& message : messages) {
      std::fprintf(stderr, "phaseblit: %s\n", message.c_str());
    }
    ++done_;
    show_count();
  }

private:
  void show_count() const {
    if (counts_) {
      std::fprintf(stderr, "%zu of %zu files done%s", done_, total_, done_ == total_ ? "\n" : "");
    }
  }

  std::size_t total_;
  bool counts_;
  std::size_t done_ = 0;
  std::mutex mutex_;
};

} // namespace

std::size_t run_jobs(const std::vector<job>& jobs, settings asked) {
  const std::size_t threads = asked.threads != 0
                                  ? static_cast<std::size_t>(asked.threads)
                                  : std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t workers = std::min(threads, jobs.size());
  asked.threads = static_cast<int>(threads / workers);
  std::set<std::filesystem::path> inputs;
  for (const job& work : jobs) {
    std::transform(work.inputs.begin(), work.inputs.end(), std::inserter(inputs, inputs.end()),
                   identity_of);
  }

  reporter report{jobs.size()};
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failures = 0;
  const auto drain = [&] {
    for (std::size_t i = 0; (i = next++) < jobs.size();) {
      std::vector<std::string> messages;
      try {
        messages = run_job(jobs[i], asked, inputs);
      } catch (const std::exception& error) {
        messages = {error.what()};
        ++failures;
      }
      report.finish_job(messages);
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
