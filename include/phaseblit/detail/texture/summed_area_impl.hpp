// The entry points of summed_area.hpp.
#pragma once

#include "../../texture/summed_area.hpp"
#include "../formats/validate.hpp"
#include "../pixels/view_source.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace phaseblit {
namespace detail {

/// A 128-bit integer in two's complement.
struct wide_sum {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  friend wide_sum operator+(wide_sum a, wide_sum b) {
    return {a.low + b.low, a.high + b.high + (a.low + b.low < a.low ? 1 : 0)};
  }
  friend wide_sum operator-(wide_sum a, wide_sum b) {
    return {a.low - b.low, a.high - b.high - (a.low < b.low ? 1 : 0)};
  }

  static wide_sum nearest_to(double value) {
    const double size = std::round(abs(value));
    const auto high = static_cast<std::uint64_t>(size * 0x1p-64);
    const wide_sum positive{static_cast<std::uint64_t>(size - to_double(high) * 0x1p64), high};
    return value < 0 ? wide_sum{} - positive : positive;
  }

  [[nodiscard]] double value() const {
    const bool negative = high >> 63 != 0;
    const wide_sum size = negative ? wide_sum{} - *this : *this;
    return (negative ? -1 : 1) * (to_double(size.high) * 0x1p64 + to_double(size.low));
  }
};

class summed_area_builder {
public:
  explicit summed_area_builder(const const_image_view& source)
      : source_(source), channels_(source.format().channels()), decoder_(source.format(), {}) {
    if (alpha_of(source.format()) == alpha_mode::straight) {
      decoder_.steps.add(decoder_.loops->codec.drop_trace);
    }
  }

  result<summed_area_table> build(const allocator& memory) {
    const format f = source_.format();
    const bool whole_codes = facts_of(f.sample).kind == storage::plain &&
                             !facts_of(f.sample).is_float && f.transfer == transfer_curve::linear &&
                             alpha_of(f) != alpha_mode::straight;
    const std::size_t entries =
        saturating_product((source_.width() + 1) * channels_, source_.height() + 1);
    PHASEBLIT_TRY(table_.low_.allocate(entries, memory));
    PHASEBLIT_TRY(table_.high_.allocate(whole_codes ? 0 : entries, memory));
    table_.size_ = source_.size();
    table_.format_ = f;
    const double units = whole_codes ? (1U << bits_of(f, 0)) - 1 : units_for_floats();
    PHASEBLIT_REQUIRE(units > 0, status_code::invalid_format,
                      "the source has a value that is not finite, which would spoil every sum");
    table_.step_ = 1 / units;
    accumulate(units);
    return std::move(table_);
  }

private:
  template <std::invocable<std::size_t, std::size_t, const float*> Visit>
  void for_each_pixel(const Visit& visit) {
    scan(source_, {0, 0, source_.width(), source_.height()}, decoder_,
         [&](const rect& part, const float* pixels) {
           for (std::size_t x = 0; x < part.width; ++x) {
             visit(part.x + x, part.y, pixels + x * channels_);
           }
         });
  }

  /// As fine as lets 2^52 pixels of the largest value fit. 0 if a value is not finite.
  double units_for_floats() {
    double largest = 0x1p-149;
    bool finite = true;
    for_each_pixel([&](std::size_t, std::size_t, const float* pixel) {
      for (std::size_t c = 0; c < channels_; ++c) {
        finite = finite && is_finite(static_cast<double>(pixel[c]));
        largest = (std::max)(largest, abs(static_cast<double>(pixel[c])));
      }
    });
    return finite ? std::ldexp(1.0, 73 - std::ilogb(largest)) : 0;
  }

  void accumulate(double units) {
    const bool wide = !table_.high_.empty();
    std::fill(table_.low_.begin(), table_.low_.end(), 0U);
    std::fill(table_.high_.begin(), table_.high_.end(), 0U);
    std::array<wide_sum, 4> along_row;
    for_each_pixel([&](std::size_t x, std::size_t y, const float* pixel) {
      for (std::size_t c = 0; c < channels_; ++c) {
        along_row[c] = (x == 0 ? wide_sum{} : along_row[c]) +
                       wide_sum::nearest_to(static_cast<double>(pixel[c]) * units);
        const std::size_t above = table_.index(x + 1, y) + c;
        const std::size_t here = table_.index(x + 1, y + 1) + c;
        const wide_sum total =
            along_row[c] + wide_sum{table_.low_[above], wide ? table_.high_[above] : 0};
        table_.low_[here] = total.low;
        if (wide) {
          table_.high_[here] = total.high;
        }
      }
    });
  }

  const_image_view source_;
  std::size_t channels_;
  pixel_decoder decoder_;

  summed_area_table table_;
};

/// An interval as its part of a first pixel, whole pixels, and its part of a last one.
struct covered_pixels {
  std::array<std::size_t, 4> cuts{};
  std::array<double, 3> weights{};
  double length = 0;

  covered_pixels(double start, double extent, std::size_t size) {
    if (!is_finite(start) || !is_finite(extent)) {
      return;
    }
    const double from = std::clamp(start, 0.0, to_double(size));
    const double to = std::clamp(start + extent, from, to_double(size));
    const double inner_from = std::floor(from) + 1;
    const double inner_to = (std::max)(std::floor(to), inner_from);
    cuts = {static_cast<std::size_t>(from), static_cast<std::size_t>(inner_from),
            static_cast<std::size_t>(inner_to), static_cast<std::size_t>(inner_to) + 1};
    weights = {(std::min)(to, inner_from) - from, 1, (std::max)(to - inner_to, 0.0)};
    length = to - from;
  }
};

} // namespace detail

PHASEBLIT_API summed_area_table::values summed_area_table::sum(const rect& area) const {
  const std::size_t left = (std::min)(area.x, size_.width);
  const std::size_t top = (std::min)(area.y, size_.height);
  const std::size_t right = left + (std::min)(area.width, size_.width - left);
  const std::size_t bottom = top + (std::min)(area.height, size_.height - top);
  values sums{};
  for (std::size_t c = 0; !low_.empty() && c < format_.channels(); ++c) {
    const auto at = [&](std::size_t x, std::size_t y) {
      return detail::wide_sum{low_[index(x, y) + c], high_.empty() ? 0 : high_[index(x, y) + c]};
    };
    const detail::wide_sum total =
        at(right, bottom) - at(left, bottom) - at(right, top) + at(left, top);
    const double units =
        high_.empty() ? static_cast<double>(static_cast<std::int64_t>(total.low)) : total.value();
    sums[std::string_view{"rgba"}.find(detail::letters_of(format_.order)[c])] = units * step_;
  }
  return sums;
}

PHASEBLIT_API summed_area_table::values summed_area_table::mean(const window& area) const {
  const detail::covered_pixels across{area.x, area.width, size_.width};
  const detail::covered_pixels down{area.y, area.height, size_.height};
  values means{};
  for (std::size_t part = 0; across.length * down.length > 0 && part < 9; ++part) {
    const std::size_t i = part % 3;
    const std::size_t j = part / 3;
    const values sums = sum({across.cuts[i], down.cuts[j], across.cuts[i + 1] - across.cuts[i],
                             down.cuts[j + 1] - down.cuts[j]});
    for (std::size_t c = 0; c < 4; ++c) {
      means[c] += sums[c] * (across.weights[i] / across.length) * (down.weights[j] / down.length);
    }
  }
  return means;
}

PHASEBLIT_API result<summed_area_table> make_summed_area_table(const const_image_view& source,
                                                               const allocator& memory) {
  PHASEBLIT_TRY(detail::check_view(source, detail::source_role));
  PHASEBLIT_REQUIRE(source.depth() == 1, status_code::invalid_extent,
                    "a summed-area table is of a 1D or 2D source, and this has depth");
  PHASEBLIT_REQUIRE(source.format().channels() <= 4, status_code::invalid_format,
                    "a summed-area table has at most four channels");
  return detail::summed_area_builder{source}.build(memory);
}

} // namespace phaseblit
