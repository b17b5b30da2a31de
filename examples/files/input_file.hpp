// A file that is read in pieces, so that it need not lie in memory beside its pixels.
#pragma once

#include "bytes.hpp"

#include <concepts>
#include <filesystem>
#include <memory>
#include <streambuf>
#include <string>

/// Its failures give the cause, and do not name the file. Reading past the end throws.
class input_file {
public:
  /// A pipe is read whole, since it cannot seek.
  explicit input_file(const std::filesystem::path& path);
  explicit input_file(std::span<const unsigned char> contents);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] bool is_at_end() const { return position_ == size_; }
  void need(std::size_t at, std::size_t count) const { check_room(size_, at, count); }

  void seek(std::size_t to);
  /// Gives fewer than `most` only at the end of the file.
  std::size_t read_some(void* out, std::size_t most);
  void read(void* out, std::size_t count);
  unsigned char next_byte();
  byte_string bytes_at(std::size_t at, std::size_t count);
  /// The first `count` bytes, with zeros for any that the file lacks.
  byte_string padded_start(std::size_t count);

private:
  void hold(const std::string& contents);

  std::unique_ptr<std::streambuf> stream_;
  std::size_t size_ = 0;
  std::size_t position_ = 0;
};

/// A failure whose message starts with the file that it is about.
struct file_error : std::runtime_error {
  file_error(const std::filesystem::path& path, const std::string& cause)
      : std::runtime_error{path.string() + ": " + cause} {}
};

/// Puts the name of a file before the cause of any failure in `work` that names none.
template <std::invocable Work>
auto naming_file(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const file_error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw file_error{path, "there is not enough memory"};
  } catch (const std::exception& error) {
    throw file_error{path, error.what()};
  }
}
