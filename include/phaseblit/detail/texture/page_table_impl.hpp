// The entry points of page_table.hpp.
#pragma once

#include "../../texture/page_table.hpp"
#include "../base/arithmetic.hpp"
#include "../base/assertions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit {
namespace detail {

/// The x of a Morton number, which is its even bits.
constexpr std::size_t even_bits_of(std::size_t number) {
  std::size_t bits = 0;
  for (int i = 0; i < 16; ++i) {
    bits |= (number >> (2 * i) & 1) << i;
  }
  return bits;
}

/// The side of the square that a texture needs is 2 to this power. Each level that is not in the
/// tail must fit the same level of the table.
inline std::size_t order_of_square(const page_set& texture) {
  std::size_t side = 1;
  for (std::size_t level = 0; level < texture.levels(); ++level) {
    const page_placement& place = texture.placement(level);
    side = place.in_tail ? side : (std::max)(side, (std::max)(place.columns, place.rows) << level);
  }
  return static_cast<std::size_t>(std::countr_zero(std::bit_ceil(side)));
}

} // namespace detail

PHASEBLIT_API result<page_table> make_page_table(std::size_t side, const page_layout& layout,
                                                 const allocator& memory) {
  PHASEBLIT_REQUIRE(std::has_single_bit(side) && side <= 4096,
                    "the page table's side is not a power of two up to 4096");
  PHASEBLIT_REQUIRE(layout.border != 0, "the pages have no border, which bilinear sampling needs");
  page_table made;
  made.layout_ = layout;
  made.memory_ = memory;
  made.side_ = side;
  made.levels_ = static_cast<std::size_t>(std::countr_zero(side)) + 1;
  made.free_[made.levels_ - 1].count = 1;
  PHASEBLIT_TRY(made.entries_.allocate(made.first_entry(made.levels_), memory));
  std::fill(made.entries_.begin(), made.entries_.end(), page_table::no_page);
  return made;
}

// A square is split only when none of the next size is free. So smaller free squares always come
// first in Morton order, and the smallest that is large enough is also the first.
PHASEBLIT_API std::size_t page_table::take_square(std::size_t order) {
  PHASEBLIT_ASSERT(order < levels_);
  free_squares& squares = free_[order];
  if (squares.count == 0) {
    squares = {take_square(order + 1), 4};
  }
  --squares.count;
  return std::exchange(squares.first, squares.first + (std::size_t{1} << 2 * order));
}

PHASEBLIT_API result<std::size_t> page_table::add(const page_set& texture) {
  PHASEBLIT_REQUIRE(texture.levels() != 0 && !entries_.empty(),
                    "the page table or the texture has been moved from");
  PHASEBLIT_REQUIRE(texture.layout().size == layout_.size &&
                        texture.layout().border == layout_.border,
                    status_code::shape_mismatch,
                    "the texture's pages have another size or border than the table's");
  const std::size_t order = detail::order_of_square(texture);
  const auto is_free = [](const free_squares& squares) { return squares.count != 0; };
  PHASEBLIT_REQUIRE(
      order < levels_ && std::any_of(&free_[order], free_.data() + levels_, is_free),
      status_code::limit_exceeded,
      "the page table is full: no square of virtual pages that is large enough is free");
  if ((textures_ + 1) * record_words > records_.size()) {
    PHASEBLIT_TRY(records_.grow(2 * (textures_ + 1) * record_words, memory_));
  }
  const std::size_t square = take_square(order);
  std::uint32_t* record = &records_[textures_ * record_words];
  std::fill_n(record, record_words, 0);
  const auto append = [&](const std::array<std::size_t, 4>& words) {
    record = std::transform(words.begin(), words.end(), record,
                            [](std::size_t word) { return static_cast<std::uint32_t>(word); });
  };
  append({texture.levels(), layout_.size, layout_.border, 0});
  for (std::size_t level = 0; level < texture.levels(); ++level) {
    const page_placement& place = texture.placement(level);
    const std::size_t first = pages_ + place.first_page;
    if (place.in_tail) {
      append({place.size.width, place.size.height, place.left | place.top << 16, first});
      continue;
    }
    const std::size_t x = detail::even_bits_of(square) >> level;
    const std::size_t y = detail::even_bits_of(square >> 1) >> level;
    append({place.size.width, place.size.height, x | y << 16, no_page});
    for (std::size_t i = 0; i < place.columns * place.rows; ++i) {
      entries_[first_entry(level) + (y + i / place.columns) * (side_ >> level) + x +
               i % place.columns] = static_cast<std::uint32_t>(first + i);
    }
  }
  pages_ += texture.pages().depth();
  return textures_++;
}

PHASEBLIT_API page_address page_table::locate(std::size_t texture, std::size_t level, double u,
                                              double v) const {
  if (texture >= textures_ || records_.empty()) {
    return {no_page};
  }
  level = (std::min<std::size_t>)(level, records_[texture * record_words] - 1);
  const std::uint32_t* record = &records_[texture * record_words + 4 * (level + 1)];
  const double x = std::fmin(std::fmax(u, 0), 1) * record[0];
  const double y = std::fmin(std::fmax(v, 0), 1) * record[1];
  const std::size_t left = record[2] & 0xffff;
  const std::size_t top = record[2] >> 16;
  if (record[3] != no_page) {
    return {record[3], x + static_cast<double>(left), y + static_cast<double>(top)};
  }
  const auto page_of = [&](double at, std::size_t size) {
    return (std::min)(static_cast<std::size_t>(at), size - 1) / layout_.size;
  };
  const auto within = [&](double at, std::size_t page) {
    return at - static_cast<double>(page * layout_.size) + static_cast<double>(layout_.border);
  };
  const std::size_t column = page_of(x, record[0]);
  const std::size_t row = page_of(y, record[1]);
  return {entries(level)[(top + row) * (side_ >> level) + left + column], within(x, column),
          within(y, row)};
}

} // namespace phaseblit
