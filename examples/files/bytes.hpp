// Bytes that came from a file.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

using byte_string = std::vector<unsigned char>;

/// Throws unless `count` bytes from `at` lie within `size`.
inline void check_room(std::size_t size, std::size_t at, std::size_t count) {
  if (at > size || count > size - at) {
    throw std::runtime_error{"the file is truncated"};
  }
}

/// Reading past the end throws.
class byte_view {
public:
  explicit byte_view(std::span<const unsigned char> bytes) : bytes_(bytes) {}

  [[nodiscard]] std::span<const unsigned char> all() const { return bytes_; }
  [[nodiscard]] std::span<const unsigned char> part(std::size_t at, std::size_t size) const {
    check_room(bytes_.size(), at, size);
    return bytes_.subspan(at, size);
  }
  [[nodiscard]] std::string_view text() const {
    return {reinterpret_cast<const char*>(bytes_.data()), bytes_.size()};
  }
  [[nodiscard]] bool has(std::size_t at, std::string_view wanted) const {
    return at <= bytes_.size() && text().substr(at).starts_with(wanted);
  }
  std::size_t operator[](std::size_t at) const { return part(at, 1)[0]; }
  [[nodiscard]] std::size_t number(std::size_t at, std::size_t size,
                                   bool big_endian = false) const {
    std::size_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | (*this)[at + (big_endian ? i : size - 1 - i)];
    }
    return value;
  }

private:
  std::span<const unsigned char> bytes_;
};

/// Sample `index` of a row whose samples have `bits` each, and fill bytes from the highest bit.
inline std::size_t packed_sample(const unsigned char* row, std::size_t index, std::size_t bits) {
  const std::size_t end = (index + 1) * bits;
  unsigned long long window = 0;
  for (std::size_t at = index * bits / 8; at * 8 < end; ++at) {
    window = window << 8 | row[at];
  }
  return static_cast<std::size_t>(window >> (7 - (end - 1) % 8) & ((1ULL << bits) - 1));
}

/// Text from a file, without the control characters that a terminal would act on.
inline std::string printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  return text;
}

inline std::string lower_case(std::string text) {
  for (char& c : text) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return text;
}
