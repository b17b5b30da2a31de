// The keys and values of a KTX2 file, which KTX 1 lays out alike.
#pragma once

#include "../../core/version.hpp"
#include "../../texture/texture_metadata.hpp"
#include "../base/arithmetic.hpp"
#include "../base/assertions.hpp"
#include "../formats/format_rules.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace phaseblit::detail {

inline constexpr std::string_view orientation_key = "KTXorientation";
inline constexpr std::string_view swizzle_key = "KTXswizzle";

inline status read_swizzle(std::string_view letters, swizzle& found) {
  constexpr std::string_view known = "rgba01";
  PHASEBLIT_TRY(damaged_unless(letters.size() == 4 &&
                                   letters.find_first_not_of(known) == std::string_view::npos,
                               "the file's KTXswizzle is not four of r, g, b, a, 0 and 1"));
  const auto at = [&](std::size_t i) { return static_cast<channel>(known.find(letters[i])); };
  found = {at(0), at(1), at(2), at(3)};
  return {};
}

/// Each entry is a length, a key, a zero and a value, padded to four bytes.
inline status read_keys(std::span<const std::byte> keys, texture_metadata& metadata,
                        bool is_big_endian = false) {
  for (std::size_t at = 0, length = 0;
       holds(keys, at + 4, length = word_at(keys, at, is_big_endian));
       at += 4 + round_up(length, 4)) {
    const std::string_view entry{reinterpret_cast<const char*>(keys.data()) + at + 4, length};
    const std::string_view key = entry.substr(0, entry.find('\0'));
    const std::string_view rest = entry.substr(key.size() + (key.size() < length ? 1 : 0));
    const std::string_view value = rest.substr(0, rest.find('\0'));
    if (key == swizzle_key) {
      PHASEBLIT_TRY(read_swizzle(value, metadata.swizzle));
    } else if (key == orientation_key) {
      // No two axes share a letter, so this also reads KTX 1's spelling, "S=r,T=u".
      metadata.runs_left = value.find('l') != std::string_view::npos;
      metadata.runs_up = value.find('u') != std::string_view::npos;
      metadata.runs_out = value.find('o') != std::string_view::npos;
    }
  }
  return {};
}

/// The entries to write, sorted by key as the specification asks.
class ktx2_keys {
public:
  /// The texture has from one to three `axes`.
  ktx2_keys(const texture_metadata& metadata, std::size_t axes) {
    const std::array directions{metadata.runs_left ? 'l' : 'r', metadata.runs_up ? 'u' : 'd',
                                metadata.runs_out ? 'o' : 'i'};
    if (const std::string_view orientation{directions.data(), axes};
        !std::string_view{"rdi"}.starts_with(orientation)) {
      add(orientation_key, orientation);
    }
    if (const swizzle& s = metadata.swizzle; s != swizzle{}) {
      const std::array letters{pick(s, 'r'), pick(s, 'g'), pick(s, 'b'), pick(s, 'a')};
      add(swizzle_key, {letters.data(), letters.size()});
    }
    add("KTXwriter", "phaseblit " PHASEBLIT_VERSION_STRING);
  }

  [[nodiscard]] std::span<const std::byte> bytes() const {
    return std::as_bytes(std::span{text_.data(), size_});
  }

private:
  void add(std::string_view key, std::string_view value) {
    const std::size_t length = key.size() + value.size() + 2;
    PHASEBLIT_ASSERT(size_ + 4 + length <= text_.size());
    text_[size_] = static_cast<char>(length);
    key.copy(&text_[size_ + 4], key.size());
    value.copy(&text_[size_ + 5 + key.size()], value.size());
    size_ += 4 + round_up(length, 4);
  }

  std::array<char, 80> text_{};
  std::size_t size_ = 0;
};

} // namespace phaseblit::detail
