#include "settings.hpp"

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>

namespace {

/// 0 for no text, and -1 unless it is a positive number. It reads through a stream, because libc++
/// before version 20 has no from_chars for double.
template <class Number>
requires std::is_arithmetic_v<Number>
double read_positive(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  std::istringstream stream{std::string{text}};
  stream.imbue(std::locale::classic());
  Number value = 0;
  // A stream would also take spaces, a plus sign and hexadecimal.
  const bool is_decimal =
      text[0] != '+' && text.find_first_not_of("0123456789.eE+-") == std::string_view::npos;
  const bool is_whole = is_decimal && stream >> value && stream.eof();
  return is_whole && value > 0 && value <= Number{pb::max_extent} ? static_cast<double>(value) : -1;
}

} // namespace

size_spec::size_spec(const std::string& text, bool fit) : fit_(fit) {
  const std::size_t cross = text.find_first_of("xX");
  const std::string_view all = text;
  if (text.ends_with('%')) {
    share_ = read_positive<double>(all.substr(0, all.size() - 1)) / 100;
  } else if (cross != std::string::npos) {
    width_ = read_positive<long long>(all.substr(0, cross));
    height_ = read_positive<long long>(all.substr(cross + 1));
  }
  if (text.ends_with('%') ? share_ <= 0 : width_ < 0 || height_ < 0 || width_ + height_ <= 0) {
    throw usage_error{"--size " + text + ": give a size such as 800x600, 800x, x600 or 50%"};
  }
  if (fit && (width_ <= 0 || height_ <= 0)) {
    throw usage_error{"--fit needs a --size with both sides, such as 800x600"};
  }
}

pb::extent size_spec::of(double width, double height) const {
  double across = width_ > 0 ? width_ / width : (height_ > 0 ? height_ / height : share_);
  double down = height_ > 0 ? height_ / height : across;
  if (fit_) {
    across = down = std::min(across, down);
  }
  const auto pixels = [](double length) { return std::max(1LL, std::llround(length)); };
  return {pixels(width * across), pixels(height * down)};
}
