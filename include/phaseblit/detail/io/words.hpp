// The 32-bit words of a file's header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

namespace phaseblit::detail {

/// Whether [offset, offset + size) lies in `file`.
constexpr bool holds(std::span<const std::byte> file, std::uint64_t offset, std::uint64_t size) {
  return offset <= file.size() && size <= file.size() - offset;
}

/// Headers are structs without padding, and the library runs only on little-endian processors.
template <class Record>
concept file_record = std::has_unique_object_representations_v<Record>;

/// False, and `record` is left alone, if the file is too short.
template <file_record Record>
bool read_record(std::span<const std::byte> file, std::uint64_t offset, Record& record) {
  const bool fits = holds(file, offset, sizeof record);
  if (fits) {
    std::memcpy(&record, file.data() + offset, sizeof record);
  }
  return fits;
}

/// 0 if the file is too short.
inline std::uint32_t word_at(std::span<const std::byte> file, std::size_t offset,
                             bool is_big_endian) {
  std::uint32_t word = 0;
  read_record(file, offset, word);
  return is_big_endian ? word << 24 | (word & 0xff00) << 8 | (word >> 8 & 0xff00) | word >> 24
                       : word;
}

constexpr std::uint32_t to_word(std::size_t value) { return static_cast<std::uint32_t>(value); }

} // namespace phaseblit::detail
