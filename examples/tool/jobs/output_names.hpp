// Keeps the jobs of a batch from writing over the inputs, or over each other.
#pragma once

#include "jobs.hpp"

#include <map>
#include <mutex>
#include <set>

class output_names {
public:
  /// Each job has its own output from the start. A clash among those is a usage_error. Only a job
  /// that `may_replace` its input can do so.
  output_names(const std::vector<job>& jobs, bool may_replace);

  /// Throws if `path` belongs to another job or has been claimed before, or if it is an input and
  /// not the job's own output.
  void claim(const job& work, const std::filesystem::path& path);

private:
  struct owner {
    const job* work;
    bool has_claimed;
  };

  std::set<std::filesystem::path> inputs_;
  /// By identity in lower case, since many file systems ignore case.
  std::map<std::string, owner> owners_;
  std::mutex mutex_;
};
