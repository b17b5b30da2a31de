#include "sizes.hpp"

#include "settings.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <locale>
#include <numeric>
#include <sstream>
#include <vector>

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

std::size_t rounded_side(double length, const size_limits& limits, std::size_t block) {
  auto side = static_cast<std::size_t>(std::max(1LL, std::llround(length)));
  if (const std::optional<rounding_way> way = limits.power_of_two) {
    const std::size_t below = std::bit_floor(side);
    const bool goes_up =
        way == rounding_way::up || (way == rounding_way::nearest && 2 * side >= 3 * below);
    side = std::min(goes_up ? std::bit_ceil(side) : below, std::bit_floor(limits.most));
  }
  const std::size_t step = std::lcm(limits.multiple, block);
  return step * std::max<std::size_t>(std::min((side + step / 2) / step, limits.most / step), 1);
}

} // namespace

size_spec::size_spec(const std::string& text, size_rule rule) : rule_(rule) {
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
  if (rule != size_rule::stretch && (width_ <= 0 || height_ <= 0)) {
    throw usage_error{std::string{rule == size_rule::fit ? "--fit" : "--cover"} +
                      " needs a --size with both sides, such as 800x600"};
  }
}

pb::extent size_spec::of(pb::point sides, bool is_1d) const {
  const double width = sides.x;
  const double height = sides.y;
  double across = width_ > 0 ? width_ / width : (height_ > 0 ? height_ / height : share_);
  double down = height_ > 0 ? height_ / height : across;
  if (rule_ == size_rule::fit) {
    across = down = std::min(across, down);
  }
  const bool stays_1d = is_1d && height == 1 && (height_ == 0 || rule_ == size_rule::fit);
  const double longer = std::max(width * across, stays_1d ? 1 : height * down);
  const double fit = std::min(1.0, static_cast<double>(limits.most) / longer);
  return {rounded_side(width * across * fit, limits, limits.block.width),
          stays_1d ? 1 : rounded_side(height * down * fit, limits, limits.block.height)};
}

std::optional<pb::window> size_spec::shown_part(pb::point sides) const {
  const double width = sides.x;
  const double height = sides.y;
  if (rule_ != size_rule::cover || width_ * height == height_ * width) {
    return std::nullopt;
  }
  const double scale = std::max(width_ / width, height_ / height);
  // It cuts whole pixels of the output, so that an image that keeps its scale is not blurred.
  const auto start = [&](double source, double output) {
    return std::floor((source * scale - output) / 2 + 1e-6) / scale;
  };
  return pb::window{start(width, width_), start(height, height_), width_ / scale, height_ / scale};
}

pb::rect area_from(const std::string& flag, const std::string& text) {
  std::string separators;
  std::vector<double> numbers;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", at), text.size());
    const std::string_view digits = std::string_view{text}.substr(at, end - at);
    const bool is_zero = digits.find_first_not_of('0') == std::string_view::npos;
    numbers.push_back(digits.empty() ? -1 : (is_zero ? 0 : read_positive<long long>(digits)));
    separators += text[end] == 'X' ? "x" : text.substr(end, 1);
    at = end + 1;
  }
  const bool is_list = separators == ",,,";
  numbers.resize(4);
  if (!is_list) {
    std::rotate(numbers.begin(), numbers.begin() + 2, numbers.end());
  }
  if ((!is_list && separators != "x++" && separators != "x") || numbers[0] < 0 || numbers[1] < 0 ||
      numbers[2] < 1 || numbers[3] < 1) {
    throw usage_error{flag + " " + text +
                      ": give WIDTHxHEIGHT+X+Y, such as 800x600+10+20, or X,Y,WIDTH,HEIGHT"};
  }
  return {std::lround(numbers[0]), std::lround(numbers[1]), std::lround(numbers[2]),
          std::lround(numbers[3])};
}

pb::extent grid_from(const std::string& text) {
  const std::size_t cross = std::min(text.find_first_of("xX"), text.size());
  const double columns = read_positive<long long>(text.substr(0, cross));
  const double rows = cross < text.size() ? read_positive<long long>(text.substr(cross + 1)) : 0;
  if (columns < 1 || rows < 1) {
    throw usage_error{"--grid " + text + ": give COLUMNSxROWS, such as 4x4, or 8x1 for a strip"};
  }
  return {std::lround(columns), std::lround(rows)};
}
