#include "disk.hpp"

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <fcntl.h>
#include <unistd.h>
#define HAS_FSYNC
#endif

namespace fs = std::filesystem;

namespace {

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_to_write(const fs::path& path, const std::string& cause) {
  throw std::runtime_error{path.string() + ": cannot be written: " + cause};
}

/// Some file systems report a full disk only now.
bool reaches_disk([[maybe_unused]] const fs::path& path) {
#ifdef HAS_FSYNC
  const int file = open(path.c_str(), O_WRONLY);
  const bool synced = file >= 0 && (fsync(file) == 0 || errno == EINVAL);
  return (file < 0 || close(file) == 0) && synced;
#else
  return true;
#endif
}

} // namespace

file_batch::~file_batch() {
  for (const staged& file : files_) {
    std::error_code ignored;
    fs::remove(file.temporary, ignored);
  }
}

void file_batch::add(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  // A link is followed, and a file keeps its permissions.
  std::error_code error;
  const fs::path final = fs::weakly_canonical(path, error);
  if (error) {
    fail_to_write(path, error.message());
  }
  const fs::file_status old = fs::status(final, error);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    fail_to_write(path, "it is not an ordinary file");
  }
  std::random_device random;
  const fs::path temporary = final.parent_path() / (".phaseblit-" + std::to_string(random()) +
                                                    std::to_string(random()) + ".tmp");
  files_.push_back({temporary, final});
  std::ofstream out{temporary, std::ios::binary};
  try {
    if (out) {
      write(out);
      out.close();
    }
  } catch (const std::exception&) {
    if (out) { // Otherwise the stream's own failure is the cause.
      throw;
    }
  }
  if (!out || !reaches_disk(temporary)) {
    fail_to_write(path, last_error());
  }
  if (fs::exists(old)) {
    fs::permissions(temporary, old.permissions(), error);
  }
}

void file_batch::commit() {
  for (; !files_.empty(); files_.pop_back()) {
    std::error_code error;
    fs::rename(files_.back().temporary, files_.back().final, error);
    if (error) {
      fail_to_write(files_.back().final, error.message());
    }
  }
}
