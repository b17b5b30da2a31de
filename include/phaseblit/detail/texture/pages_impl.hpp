// The entry points of pages.hpp.
#pragma once

#include "../../blit/convert.hpp"
#include "../../texture/pages.hpp"
#include "mipmaps_impl.hpp"
#include "texture_checks.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phaseblit {
namespace detail {

inline status check_pages(const page_layout& layout, const texture_view& texture) {
  PHASEBLIT_REQUIRE(layout.size >= 2 && layout.size <= 16384 && layout.border <= layout.size,
                    "the page size is not between 2 and 16384, or its border is larger than it");
  return check_flat_levels(texture);
}

/// Gives large levels a grid of pages, and sets the tail out on shelves.
class page_allocator {
public:
  explicit page_allocator(const page_layout& layout)
      : layout_(layout), side_(layout.size + 2 * layout.border) {}

  page_placement place(extent size) {
    if (2 * size.width > layout_.size || 2 * size.height > layout_.size) {
      const page_placement grid{size,
                                pages_,
                                divide_up(size.width, layout_.size),
                                divide_up(size.height, layout_.size),
                                layout_.border,
                                layout_.border};
      pages_ += grid.columns * grid.rows;
      return grid;
    }
    const std::size_t width = size.width + 2 * layout_.border;
    const std::size_t height = size.height + 2 * layout_.border;
    if (x_ + width > side_) {
      x_ = 0;
      y_ += std::exchange(shelf_, 0);
    }
    if (!has_tail_ || y_ + height > side_) {
      has_tail_ = true;
      ++pages_;
      x_ = y_ = shelf_ = 0;
    }
    shelf_ = (std::max)(shelf_, height);
    x_ += width;
    return {size, pages_ - 1, 1, 1, x_ - width + layout_.border, y_ + layout_.border, true};
  }

  [[nodiscard]] extent size() const { return {side_, side_, pages_}; }

private:
  page_layout layout_;
  std::size_t side_;
  std::size_t pages_ = 0;
  bool has_tail_ = false;
  std::size_t x_ = 0;
  std::size_t y_ = 0;
  std::size_t shelf_ = 0;
};

/// The options are those that the team lends.
inline status fill_pages(team& crew, const const_image_view& level, const page_placement& place,
                         const page_layout& layout, const image_view& pages,
                         const blit_options& options) {
  const std::size_t border = layout.border;
  const rect area = place.in_tail ? rect{place.left - border, place.top - border,
                                         level.width() + 2 * border, level.height() + 2 * border}
                                  : rect{0, 0, pages.width(), pages.height()};

  for (std::size_t i = 0; i < place.columns * place.rows; ++i) {
    crew.next(1 / to_double(pages.depth()));
    PHASEBLIT_TRY(copy_padded(level, pages.slice(place.first_page + i).sub(area),
                              to_position(border) - to_position(i % place.columns * layout.size),
                              to_position(border) - to_position(i / place.columns * layout.size),
                              options));
  }
  return {};
}

/// The source with its longer side at `side`, filtered as its levels will be.
inline result<image> enlarge(const const_image_view& source, std::size_t side, const filter& with,
                             const mip_options& options) {
  const std::size_t longer = (std::max)(source.width(), source.height());
  const auto scale = [&](std::size_t n) { return (n * side + longer / 2) / longer; };
  const format f = options.normal_map ? uncompressed(source.format()).with(alpha_mode::independent)
                                      : uncompressed(source.format());
  result<image> large = make_uninitialised_image(
      {{scale(source.width()), scale(source.height())}, f}, options.memory);
  const blit_options each = execution{options}.with(
      {.edge = options.edge, .border = options.border, .anti_ringing = options.anti_ringing});
  PHASEBLIT_TRY(large.status());
  PHASEBLIT_TRY(resample_once(source, large->view(), with, options, each));
  return large;
}

} // namespace detail

PHASEBLIT_API result<page_set> cut_into_pages(const texture_view& chain, const page_layout& layout,
                                              const mip_options& options) {
  page_set made;
  PHASEBLIT_TRY(detail::check_pages(layout, chain));
  PHASEBLIT_TRY(made.placements_.allocate(chain.size(), options.memory));
  detail::page_allocator places{layout};
  for (std::size_t i = 0; i < chain.size(); ++i) {
    made.placements_[i] = places.place(chain.level(i).size());
  }
  result<image> pages =
      make_image(places.size(), detail::uncompressed(chain.level(0).format()), options.memory);
  PHASEBLIT_TRY(pages.status());
  PHASEBLIT_TRY(detail::execution{options}.validate());
  detail::team crew{options};
  for (std::size_t i = 0; i < chain.size(); ++i) {
    PHASEBLIT_TRY(
        detail::fill_pages(crew, chain.level(i), made.placements_[i], layout, pages->view(),
                           crew.lend().with({.edge = options.edge, .border = options.border})));
  }
  made.layout_ = layout;
  made.pages_ = *std::move(pages);
  return made;
}

PHASEBLIT_API result<page_set> make_pages(const const_image_view& source, const filter& with,
                                          const page_layout& layout, const mip_options& options) {
  PHASEBLIT_TRY(detail::check_view(source, detail::source_role));
  PHASEBLIT_TRY(detail::check_pages(layout, texture_view{source}));
  const bool is_small = (std::max)(source.width(), source.height()) < layout.size / 2;
  PHASEBLIT_TRY(detail::execution{options}.validate());
  detail::team crew{options};
  const mip_options lent = crew.next(0).lend().with(options);
  const result<image> large =
      is_small ? detail::enlarge(source, layout.size / 2, with, lent) : image{};
  crew.next(0.8);
  const result<mip_chain> chain =
      large ? make_mipmaps(is_small ? large->view() : source, with, lent) : large.status();
  crew.rest();
  return chain ? cut_into_pages(*chain, layout, lent) : chain.status();
}

} // namespace phaseblit
