#include "disk.hpp"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>
#include <utility>

#include <sys/stat.h>
#include <unistd.h>

namespace fs = std::filesystem;

namespace {

struct temporary_files {
  std::mutex mutex;
  std::set<std::string> names;
};

/// It is never destroyed, since a signal may come while the program exits.
temporary_files& temporaries() {
  static auto* const all = new temporary_files;
  return *all;
}

/// The mask can be read only by setting it, so that is done before there are threads.
const fs::perms new_file_permissions = [] {
  const mode_t mask = umask(0);
  umask(mask);
  return static_cast<fs::perms>(0666 & ~mask);
}();

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_to_write(const fs::path& path, const std::string& cause) {
  throw std::runtime_error{path.string() + ": cannot be written: " + cause};
}

} // namespace

fs::path identity_of(const fs::path& path) {
  constexpr int most_links = 40;
  std::error_code error;
  fs::path real = fs::absolute(path, error);
  for (int links = 0; links < most_links && fs::is_symlink(real, error); ++links) {
    real = real.parent_path() / fs::read_symlink(real, error);
  }
  const fs::path plain = fs::weakly_canonical(real, error);
  return error ? real : plain;
}

void check_writable(const fs::path& path) {
  if (path == standard_stream) {
    return;
  }
  const fs::path final = identity_of(path);
  std::error_code error;
  fs::path folder = final.parent_path();
  while (folder.has_relative_path() && !fs::exists(folder, error) && !error) {
    folder = folder.parent_path();
  }
  // The dot makes a file that stands where the folder should be fail too.
  if (access((folder / ".").c_str(), W_OK | X_OK) != 0) {
    fail_to_write(path, last_error());
  }
  const fs::file_status old = fs::status(final, error);
  if (old.type() == fs::file_type::not_found) {
    return;
  }
  if (!fs::is_regular_file(old)) {
    fail_to_write(path, error ? error.message() : "it is not an ordinary file");
  }
  // Renaming would replace it anyway, and the superuser may write to anything.
  constexpr fs::perms writing =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if ((old.permissions() & writing) == fs::perms::none || access(final.c_str(), W_OK) != 0) {
    fail_to_write(path, "it is read-only");
  }
}

void remove_temporaries_on_signals() {
  sigset_t endings;
  sigemptyset(&endings);
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU}) {
    struct sigaction inherited {};
    if (sigaction(number, nullptr, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
      sigaddset(&endings, number);
    }
  }
  // Later threads inherit the mask. One waits for the signals, and unlike a handler it may lock.
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  const auto wait = [endings] {
    int number = 0;
    sigwait(&endings, &number);
    const std::scoped_lock lock{temporaries().mutex};
    for (const std::string& name : temporaries().names) {
      unlink(name.c_str());
    }
    pthread_sigmask(SIG_UNBLOCK, &endings, nullptr);
    std::raise(number);
  };
  try {
    std::thread{wait}.detach();
  } catch (const std::system_error&) {
    pthread_sigmask(SIG_UNBLOCK, &endings, nullptr); // The program must still be able to end.
  }
}

file_batch::~file_batch() {
  const std::scoped_lock lock{temporaries().mutex};
  for (const staged& file : files_) {
    if (file.descriptor >= 0) {
      close(file.descriptor);
    }
    unlink(file.temporary.c_str());
    temporaries().names.erase(file.temporary);
  }
}

void file_batch::add(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  check_writable(path);
  const bool is_piped = path == standard_stream;
  const fs::path final = is_piped ? path : identity_of(path);
  const fs::path folder = is_piped ? fs::temp_directory_path() : final.parent_path();
  if (std::error_code error; !fs::create_directories(folder, error) && error) {
    fail_to_write(path, error.message());
  }
  std::string name = (folder / ".phaseblit-XXXXXX").string();
  std::ofstream out;
  {
    const std::scoped_lock lock{temporaries().mutex};
    const int descriptor = mkstemp(name.data());
    if (descriptor < 0) {
      fail_to_write(path, last_error());
    }
    files_.push_back({name, final, descriptor});
    temporaries().names.insert(name);
    out.open(name, std::ios::binary);
  }
  try {
    write(out);
    out.close();
  } catch (const std::exception&) {
    if (out) { // Otherwise the stream's own failure is the cause.
      throw;
    }
  }
  // Some file systems report a full disk only now.
  int& descriptor = files_.back().descriptor;
  if (!out || (fsync(descriptor) != 0 && errno != EINVAL) ||
      close(std::exchange(descriptor, -1)) != 0) {
    fail_to_write(path, last_error());
  }
  if (std::error_code ignored; !is_piped) {
    const fs::file_status old = fs::status(final, ignored);
    fs::permissions(name, fs::exists(old) ? old.permissions() : new_file_permissions, ignored);
  }
}

void file_batch::commit() {
  // A pipe may block, and a signal must still be able to take the lock.
  for (const staged& file : files_) {
    if (file.final == standard_stream) {
      std::cout << std::ifstream{file.temporary, std::ios::binary}.rdbuf() << std::flush;
    }
  }
  const std::scoped_lock lock{temporaries().mutex};
  for (; !files_.empty(); files_.pop_back()) {
    std::error_code error;
    if (files_.back().final == standard_stream) {
      fs::remove(files_.back().temporary, error);
    } else {
      fs::rename(files_.back().temporary, files_.back().final, error);
    }
    if (error) {
      fail_to_write(files_.back().final, error.message());
    }
    temporaries().names.erase(files_.back().temporary);
  }
}
