#include "text.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <map>

namespace {

/// Of the character that `text` starts with, or 0 if that is not printable UTF-8.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length =
      lead < 0x80 ? 1 : (lead < 0xc0 ? 0 : (lead < 0xe0 ? 2 : (lead < 0xf0 ? 3 : 4)));
  unsigned code = length <= 1 ? lead : lead & (0xffU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (i >= text.size() || (text[i] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | (static_cast<unsigned char>(text[i]) & 0x3fU);
  }
  constexpr std::array least{0U, 0x20U, 0xa0U, 0x800U, 0x10000U};
  return code >= least[length] && code != 0x7f && code <= 0x10ffff &&
                 (code < 0xd800 || code > 0xdfff)
             ? length
             : 0;
}

std::string replaced(std::string_view text, const std::map<char, const char*>& spellings) {
  std::string made;
  for (const char c : printable(text)) {
    made += spellings.contains(c) ? spellings.at(c) : std::string(1, c);
  }
  return made;
}

} // namespace

std::string fixed(double value, int decimals) {
  std::array<char, 400> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", decimals, value + 0.0);
  return digits.data();
}

std::string printable(std::string_view text) {
  std::string made;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    made += length != 0 ? text.substr(0, length) : "\xef\xbf\xbd";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return made;
}

std::string html_text(std::string_view text) {
  return replaced(text,
                  {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string json_string(std::string_view text) {
  return '"' + replaced(text, {{'"', "\\\""}, {'\\', "\\\\"}}) + '"';
}

std::string csv_cell(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool is_formula = first != std::string_view::npos && first == text.find_first_of("=+-@");
  return (is_formula ? "\"'" : "\"") + replaced(text, {{'"', "\"\""}}) + '"';
}

std::string base64(std::span<const unsigned char> bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string made;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    unsigned group = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      group = group << 8 | (i < count ? bytes[at + i] : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      made += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
  }
  return made;
}
