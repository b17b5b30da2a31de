// The table that finds the pages of virtual textures. gpu/pages.glsl reads it in a shader.
#pragma once

#include "../detail/base/buffer.hpp"
#include "../detail/base/linkage.hpp"
#include "pages.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit {

/// A place in the pages, in texels from the corner of its page. A bilinear sample there is the
/// level's own.
struct page_address {
  /// `page_table::no_page` if there is no such texture.
  std::uint32_t page = 0;
  double x = 0;
  double y = 0;
};

class page_table;

/// An empty table of `side` by `side` virtual pages. The side is a power of two up to 4096, and the
/// layout has a border.
PHASEBLIT_API result<page_table> make_page_table(std::size_t side, const page_layout& layout = {},
                                                 const allocator& memory = {});

/// Each texture takes an aligned square of virtual pages, the first that is free in Morton order.
/// Its level m is in the same square of the table's level m, and its tail is in its record. Pages
/// are numbered in the order that they were added. It can be moved but not copied.
class page_table {
public:
  static constexpr std::uint32_t no_page = 0xffffffff;
  /// Four words for each texture, and four for each level that it may have.
  static constexpr std::size_t record_words = 4 * (1 + texture_view::max_levels);

  /// Returns the texture's number. Its pages are to follow the `pages()` that there were before. On
  /// failure the table is as it was.
  PHASEBLIT_API result<std::size_t> add(const page_set& texture);

  /// `u` and `v` are clamped to [0, 1], and `level` to the texture's last.
  [[nodiscard]] PHASEBLIT_API page_address locate(std::size_t texture, std::size_t level, double u,
                                                  double v) const;

  [[nodiscard]] std::size_t textures() const { return textures_; }
  /// Of all the textures together.
  [[nodiscard]] std::size_t pages() const { return pages_; }
  [[nodiscard]] std::size_t side() const { return side_; }
  /// Of the table itself, down to one entry.
  [[nodiscard]] std::size_t levels() const { return levels_; }

  /// The page of each virtual page of one level, row by row. A level that does not exist is empty.
  [[nodiscard]] std::span<const std::uint32_t> entries(std::size_t level) const {
    const std::size_t count = level < levels_ ? (side_ >> level) * (side_ >> level) : 0;
    return {entries_.data() + first_entry((std::min)(level, levels_)), count};
  }

  /// For each texture: its count of levels, the page size, the border, and 0. Then for each level:
  /// its width and height; x + 65536 y, of its first virtual page or of its corner in the tail; and
  /// its page in the tail, or `no_page`.
  [[nodiscard]] std::span<const std::uint32_t> records() const {
    return {records_.data(), textures_ * record_words};
  }

private:
  friend result<page_table> make_page_table(std::size_t, const page_layout&, const allocator&);

  /// Free squares of one size that follow each other in Morton order.
  struct free_squares {
    std::size_t first = 0;
    std::size_t count = 0;
  };

  [[nodiscard]] std::size_t first_entry(std::size_t level) const {
    return (side_ * side_ - (side_ >> level) * (side_ >> level)) * 4 / 3;
  }
  /// The Morton number of a free square of 2^`order` pages a side, which is then taken.
  PHASEBLIT_API std::size_t take_square(std::size_t order);

  page_layout layout_;
  allocator memory_;
  std::size_t side_ = 0;
  std::size_t levels_ = 0;
  std::size_t textures_ = 0;
  std::size_t pages_ = 0;
  /// By order.
  std::array<free_squares, 13> free_{};
  detail::buffer<std::uint32_t> entries_;
  detail::buffer<std::uint32_t> records_;
};

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/page_table_impl.hpp"
#endif
