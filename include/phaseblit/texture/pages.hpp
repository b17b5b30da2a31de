// Pages for virtual texturing.
#pragma once

#include "../detail/base/buffer.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/pipeline/default_filters.hpp"
#include "../image/image.hpp"
#include "texture_view.hpp"

#include <cstddef>

namespace phaseblit {

/// The size is from 2 to 16384, and the border is no larger.
struct page_layout {
  /// The side of a page's content.
  std::size_t size = 128;
  /// Texels on each side of the content, for the sampler's filter.
  std::size_t border = 4;
};

/// Where a level is. Its texel (x, y) is in page `first_page + y / size * columns + x / size`, at
/// (`left + x % size`, `top + y % size`).
struct page_placement {
  extent size;
  std::size_t first_page = 0;
  std::size_t columns = 1;
  std::size_t rows = 1;
  std::size_t left = 0;
  std::size_t top = 0;
  /// It is no more than half a page each way, and shares a page with the other such levels.
  bool in_tail = false;
};

class page_set;

/// Cuts the levels of a 2D chain into pages. Borders hold the neighbouring texels, or beyond the
/// level what `options.edge` and `options.border` say. Of the other options only `memory` applies.
/// Compressed levels are decoded.
PHASEBLIT_API result<page_set> cut_into_pages(const texture_view& chain,
                                              const page_layout& layout = {},
                                              const mip_options& options = {});

/// Makes the chain and cuts it. A texture smaller than half a page both ways is first enlarged
/// until its longer side is half a page, so that its first level fills the tail's first place.
PHASEBLIT_API result<page_set> make_pages(const const_image_view& source, const filter& with,
                                          const page_layout& layout = {},
                                          const mip_options& options = {});

/// Pages that it owns, and where each level lies in them. It can be moved but not copied.
class page_set {
public:
  /// Every page with its borders, one to a slice. Unused texels are zero.
  [[nodiscard]] const_image_view pages() const { return pages_.view(); }
  [[nodiscard]] const page_layout& layout() const { return layout_; }
  [[nodiscard]] std::size_t levels() const { return placements_.size(); }
  /// `level` must be below `levels()`.
  [[nodiscard]] const page_placement& placement(std::size_t level) const {
    return placements_[level];
  }

private:
  friend result<page_set> cut_into_pages(const texture_view&, const page_layout&,
                                         const mip_options&);

  page_layout layout_;
  image pages_;
  detail::buffer<page_placement> placements_;
};

/// With the filter that `make_mip_plan` chooses.
inline result<page_set> make_pages(const const_image_view& source, const page_layout& layout = {},
                                   const mip_options& options = {}) {
  return make_pages(source,
                    detail::default_chain_filter(source.format(), options.normal_map.has_value()),
                    layout, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/pages_impl.hpp"
#endif
