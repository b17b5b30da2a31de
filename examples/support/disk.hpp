// Files that are replaced only when they are whole.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Files are written under temporary names, and take their own only when all are whole. Whatever
/// has not been committed is removed on destruction.
class file_batch {
public:
  file_batch() = default;
  file_batch(const file_batch&) = delete;
  file_batch& operator=(const file_batch&) = delete;
  ~file_batch();

  /// `write` may seek, and need not check the stream.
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
    std::filesystem::path temporary;
    std::filesystem::path final;
  };
  std::vector<staged> files_;
};
