// How the names of kernels are compared.
#pragma once

#include <algorithm>
#include <string_view>

namespace phaseblit::detail {

/// In lower case, and with an underscore for a hyphen.
constexpr char plain_letter(char c) {
  return c == '-' ? '_' : (c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c);
}

constexpr bool is_same_name(std::string_view known, std::string_view given) {
  return std::equal(known.begin(), known.end(), given.begin(), given.end(),
                    [](char a, char b) { return a == plain_letter(b); });
}

/// Two kernels are better known by another name.
constexpr std::string_view own_name_for(std::string_view given) {
  return is_same_name("bilinear", given) ? "tent"
                                         : (is_same_name("bicubic", given) ? "catmull_rom" : given);
}

} // namespace phaseblit::detail
