#include "progress.hpp"

#include "files/bytes.hpp"

#include <cstdio>

#include <unistd.h>

progress_line::progress_line(std::size_t total_jobs, bool is_quiet)
    : total_(total_jobs), is_terminal_(!is_quiet && isatty(2) != 0) {
  if (is_terminal_) {
    // Deferred, and so never run, if no thread can be had.
    ticker_ = std::async(std::launch::async | std::launch::deferred, [this] { tick(); });
  }
}

progress_line::~progress_line() {
  const std::scoped_lock lock{mutex_};
  is_over_ = true;
  ended_.notify_all();
  if (is_shown_ && total_ > 1) {
    std::fputs("\n", stderr);
  } else {
    erase();
  }
}

void progress_line::set_stage(std::size_t job, const std::string& stage) {
  const std::scoped_lock lock{mutex_};
  stages_[job] = stage;
}

void progress_line::finish_job(std::size_t job, const std::vector<std::string>& messages) {
  const std::scoped_lock lock{mutex_};
  erase();
  for (const std::string& message : messages) {
    std::fprintf(stderr, "phaseblit: %s\n", printable(message).c_str());
  }
  stages_.erase(job);
  ++done_;
  if (is_terminal_ && total_ > 1) {
    show();
  }
}

/// A job that ends before the first tick shows nothing.
void progress_line::tick() {
  std::unique_lock lock{mutex_};
  while (!ended_.wait_for(lock, std::chrono::milliseconds{200}, [&] { return is_over_; })) {
    show();
  }
}

void progress_line::show() {
  std::string line =
      total_ > 1 ? std::to_string(done_) + " of " + std::to_string(total_) + " files done" : "";
  if (!stages_.empty()) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    const auto tenths = static_cast<long>(spent.count() * 10);
    // A line that wraps cannot be erased.
    line += (line.empty() ? "" : "; ") + printable(stages_.begin()->second).substr(0, 40) + ", " +
            std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " s";
  }
  erase();
  std::fputs(line.c_str(), stderr);
  is_shown_ = true;
}

void progress_line::erase() {
  std::fputs(is_shown_ ? "\r\033[K" : "", stderr);
  is_shown_ = false;
}
