// Files that are replaced only when they are whole.
#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// As a path, it stands for standard input or standard output.
inline constexpr const char* standard_stream = "-";

/// Follows links, even to a file that is not there yet. It is the same for every way to name one
/// file.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// Throws unless a file could be made at `path`, with any folders that it lacks, or one that is
/// there may be replaced.
void check_writable(const std::filesystem::path& path);

/// From now on, a signal that ends the program first removes every batch's temporary files. Call it
/// before any thread starts.
void remove_temporaries_on_signals();

/// Files are written under temporary names, and take their own only when all are whole. Whatever
/// has not been committed is removed on destruction.
class file_batch {
public:
  file_batch() = default;
  file_batch(const file_batch&) = delete;
  file_batch& operator=(const file_batch&) = delete;
  ~file_batch();

  /// It makes the folders that `path` lacks. `write` may seek, and need not check the stream.
  void add(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
  void add(const std::filesystem::path& path, std::string_view text) {
    add(path, [&](std::ostream& out) { out << text; });
  }
  void add(const std::filesystem::path& path, std::span<const unsigned char> contents) {
    add(path, std::string_view{reinterpret_cast<const char*>(contents.data()), contents.size()});
  }
  void commit();

private:
  struct staged {
    std::string temporary;
    std::filesystem::path final;
    int descriptor;
  };
  std::vector<staged> files_;
};
