// The words and numbers of a filter spec.
#pragma once

#include "../../kernel/names.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>

namespace phaseblit::detail {

/// Edits from one to the other, where swapping neighbours is one.
inline std::size_t edit_distance(std::string_view known, std::string_view given) {
  constexpr std::size_t longest = 32;
  given = given.substr(0, longest);
  std::array<std::array<std::size_t, longest + 1>, 3> rows{};
  for (std::size_t i = 0; i <= known.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    for (std::size_t j = 0; j <= given.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      const char letter = plain_letter(given[j - 1]);
      row[j] = (std::min)(
          {above[j] + 1, row[j - 1] + 1, above[j - 1] + (known[i - 1] == letter ? 0 : 1)});
      if (i > 1 && j > 1 && known[i - 2] == letter && known[i - 1] == plain_letter(given[j - 2])) {
        row[j] = (std::min)(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[known.size() % 3][given.size()];
}

/// What was probably meant by a name that is not known, or empty.
inline std::string_view suggest_name(std::string_view given) {
  struct spelling {
    std::string_view typed;
    std::string_view meant = typed;
  };
  // Other programs' names, and our own that are not kernels.
  constexpr auto others = std::to_array<spelling>({{"lanczos2", "lanczos(2)"},
                                                   {"lanczos4", "lanczos(4)"},

                                                   {"linear", "tent"},
                                                   {"triangle", "tent"},

                                                   {"cubic", "catmull_rom"},
                                                   {"catrom", "catmull_rom"},
                                                   {"point", "nearest"},
                                                   {"gauss", "gaussian"},
                                                   {"hanning", "hann"},
                                                   {"ewa", "radial(jinc_lanczos)"},
                                                   {"mks2021", "magic_kernel_sharp"},
                                                   {"mks2013", "magic_kernel_sharp_2013"},
                                                   {"spline", "cardinal(b_spline)"},
                                                   {"area"},
                                                   {"smooth_area"},
                                                   {"defringed"},
                                                   {"ringless"},
                                                   {"composite"},
                                                   {"radial"},
                                                   {"radial_allowing_sinc"},
                                                   {"per_axis"},
                                                   {"minimum"},
                                                   {"maximum"},
                                                   {"scaled"},
                                                   {"convolve"},
                                                   {"windowed"},
                                                   {"cardinal"},
                                                   {"least_squares"},
                                                   {"sharpened"}});
  std::string_view best;
  std::size_t least = given.size() / 3 + 2;
  const auto consider = [&](const spelling& word) {
    const std::size_t edits = edit_distance(word.typed, given);
    best = edits < least ? word.meant : best;
    least = (std::min)(least, edits);
  };
  for (const named_kernel& entry : named_kernels()) {
    consider({entry.name});
  }
  std::for_each(others.begin(), others.end(), consider);
  return best;
}

/// Takes words from the front of a spec.
class spec_words {
public:
  explicit spec_words(std::string_view spec) : rest_(spec) {}

  /// What is left, without leading spaces.
  std::string_view rest() {
    rest_.remove_prefix((std::min)(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    return rest_;
  }

  bool take(char sign) {
    const bool found = rest().starts_with(sign);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  /// Empty if no name comes next.
  std::string_view take_name() {
    std::size_t length = 0;
    for (const char c : rest()) {
      const char letter = plain_letter(c);
      if ((letter < 'a' || letter > 'z') && (length == 0 || (letter != '_' && !is_digit(c)))) {
        break;
      }
      ++length;
    }
    const std::string_view name = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return name;
  }

  /// A decimal or a fraction, whatever the locale.
  std::optional<double> take_number() {
    const std::optional<double> above = take_decimal();
    if (!above || !take('/')) {
      return above;
    }
    const std::optional<double> below = take_decimal();
    return below && abs(*below) > 0 ? std::optional{*above / *below} : std::nullopt;
  }

private:
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }

  /// Appends digits to `value`, and counts them.
  int take_digits(double& value) {
    int count = 0;
    for (; count < 100 && !rest_.empty() && is_digit(rest_[0]); ++count, rest_.remove_prefix(1)) {
      value = value * 10 + (rest_[0] - '0');
    }
    return count;
  }

  double take_sign() { return !take('+') && take('-') ? -1 : 1; }

  std::optional<double> take_decimal() {
    const double sign = take_sign();
    double digits = 0;
    double exponent = 0;
    const int whole = take_digits(digits);
    const int fraction = take('.') ? take_digits(digits) : 0;
    if (whole + fraction != 0 && (take('e') || take('E'))) {
      const double direction = take_sign();
      if (take_digits(exponent) == 0) {
        return std::nullopt;
      }
      exponent = direction * std::fmin(exponent, 99);
    }
    return whole + fraction != 0
               ? std::optional{sign * digits / std::pow(10.0, fraction - exponent)}
               : std::nullopt;
  }

  std::string_view rest_;
};

} // namespace phaseblit::detail
