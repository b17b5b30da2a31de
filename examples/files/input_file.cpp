#include "input_file.hpp"

#include "support/disk.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iostream>
#include <sstream>
#include <system_error>

namespace fs = std::filesystem;

input_file::input_file(const fs::path& path) {
  if (path == standard_stream) {
    hold({std::istreambuf_iterator<char>{std::cin}, {}});
    return;
  }
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw std::runtime_error{"it is a folder, not a file"};
  }
  auto file = std::make_unique<std::filebuf>();
  if (file->open(path, std::ios::in | std::ios::binary) == nullptr) {
    throw std::runtime_error{std::generic_category().message(errno)};
  }
  if (fs::is_regular_file(path, ignored)) {
    size_ = static_cast<std::size_t>(fs::file_size(path));
    stream_ = std::move(file);
  } else {
    hold({std::istreambuf_iterator<char>{file.get()}, {}});
  }
}

input_file::input_file(std::span<const unsigned char> contents) {
  hold({contents.begin(), contents.end()});
}

void input_file::hold(const std::string& contents) {
  stream_ = std::make_unique<std::stringbuf>(contents, std::ios::in);
  size_ = contents.size();
}

void input_file::seek(std::size_t to) {
  need(to, 0);
  if (to != position_ && stream_->pubseekpos(static_cast<std::streamoff>(to), std::ios::in) < 0) {
    throw std::runtime_error{std::generic_category().message(errno)};
  }
  position_ = to;
}

std::size_t input_file::read_some(void* out, std::size_t most) {
  const auto wanted = static_cast<std::streamsize>(std::min(most, size_ - position_));
  const auto count = static_cast<std::size_t>(stream_->sgetn(static_cast<char*>(out), wanted));
  position_ += count;
  return count;
}

void input_file::read(void* out, std::size_t count) { check_room(read_some(out, count), 0, count); }

unsigned char input_file::next_byte() {
  const int byte = is_at_end() ? -1 : stream_->sbumpc();
  check_room(byte < 0 ? 0 : 1, 0, 1);
  ++position_;
  return static_cast<unsigned char>(byte);
}

byte_string input_file::bytes_at(std::size_t at, std::size_t count) {
  need(at, count);
  seek(at);
  byte_string bytes(count);
  read(bytes.data(), count);
  return bytes;
}

byte_string input_file::padded_start(std::size_t count) {
  byte_string bytes = bytes_at(0, std::min(count, size_));
  bytes.resize(count);
  return bytes;
}
