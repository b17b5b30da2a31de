// Whole files, read at once and replaced at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

using byte_string = std::vector<unsigned char>;

/// Opens `path`, and reads at most `most` bytes. Its failures do not name it.
byte_string read_file(const std::filesystem::path& path, std::size_t most = SIZE_MAX);

/// Files are written under temporary names, and take their own only when all are whole. Whatever
/// has not been committed is removed on destruction.
class file_batch {
public:
  file_batch() = default;
  file_batch(const file_batch&) = delete;
  file_batch& operator=(const file_batch&) = delete;
  ~file_batch();

  void add(const std::filesystem::path& path, std::span<const unsigned char> contents);
  void add(const std::filesystem::path& path, std::string_view text) {
    add(path, {reinterpret_cast<const unsigned char*>(text.data()), text.size()});
  }
  void commit();

private:
  struct staged {
    std::filesystem::path temporary;
    std::filesystem::path final;
  };
  std::vector<staged> files_;
};
