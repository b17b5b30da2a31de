// What a job was made from, so that --update can tell whether it must be made again.
//
// It is a file in a hidden folder, with the version, the flags, and the size and time of each input
// and output. Each job has its own, so that several commands can share a folder.
#pragma once

#include "jobs.hpp"

class job_record {
public:
  /// It looks at the inputs now, so a change while the job runs is seen next time.
  job_record(const job& work, const common_settings& asked);

  /// The outputs, if they are up to date.
  [[nodiscard]] std::optional<std::vector<written_file>> current_outputs() const;
  void save(const std::vector<written_file>& written) const;

private:
  std::filesystem::path path_;
  std::filesystem::path folder_;
  /// JSON.
  std::string causes_;
};

/// Every file that it reads.
std::vector<std::filesystem::path> files_read_by(const job& work, const common_settings& asked);
