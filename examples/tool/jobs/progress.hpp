// Messages, and below them on a terminal a line that shows how the work is going.
#pragma once

#include <chrono>
#include <condition_variable>
#include <future>
#include <map>
#include <mutex>
#include <string>
#include <vector>

class progress_line {
public:
  /// If it `is_quiet`, it shows only the messages.
  progress_line(std::size_t total_jobs, bool is_quiet);
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;
  ~progress_line();

  /// Such as "reading in.png". The line shows the stage of the oldest job that is running.
  void set_stage(std::size_t job, const std::string& stage);
  void finish_job(std::size_t job, const std::vector<std::string>& messages);

private:
  void tick();
  void show();
  void erase();

  std::size_t total_;
  bool is_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t done_ = 0;
  std::map<std::size_t, std::string> stages_;
  bool is_shown_ = false;
  bool is_over_ = false;
  std::mutex mutex_;
  std::condition_variable ended_;
  /// Last, so that its thread ends before the rest is destroyed.
  std::future<void> ticker_;
};
