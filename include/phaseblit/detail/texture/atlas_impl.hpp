// Mip chains of atlases.
#pragma once

#include "../../image/image.hpp"
#include "../../texture/materials.hpp"
#include "mipmaps_impl.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace phaseblit {
namespace detail {

inline status check_atlas(const const_image_view& source, std::span<const rect> parts) {
  PHASEBLIT_TRY(check_view(source, source_role));
  PHASEBLIT_REQUIRE(source.depth() == 1 && source.format().block_side() == 1,
                    status_code::invalid_format, "the atlas is not one slice, or is compressed");
  for (const rect& a : parts) {
    PHASEBLIT_REQUIRE(a.width != 0 && a.height != 0 && a.fits_in(source.size()),
                      "a rectangle of the atlas is empty, or reaches outside it");
    for (const rect* b = parts.data(); b != &a; ++b) {
      PHASEBLIT_REQUIRE(a.x >= b->x + b->width || b->x >= a.x + a.width ||
                            a.y >= b->y + b->height || b->y >= a.y + a.height,
                        status_code::overlap, "two rectangles of the atlas overlap");
    }
  }
  return {};
}

/// Writes the parts of an atlas over one level.
class atlas_level {
public:
  atlas_level(const const_image_view& source, const image_view& level)
      : source_(source), level_(level) {}

  /// As the next `share` of the call. The options are those that the team lends.
  status paint(team& crew, double share, std::span<const rect> parts, const filter& with,
               const mip_options& options) {
    PHASEBLIT_TRY(owners_.allocate(level_.width() * level_.height(), options.memory));
    std::fill(owners_.begin(), owners_.end(), std::uint8_t{0});
    for (const rect& part : parts) {
      for_each_texel(touched_by(part), [](std::size_t, std::size_t, std::uint8_t& count) {
        count = count == 0 ? 1 : 2;
      });
    }
    for (const rect& part : parts) {
      crew.next(share / to_double(parts.size()));
      PHASEBLIT_TRY(paint_part(part, with, options));
    }
    return {};
  }

private:
  [[nodiscard]] rect touched_by(const rect& part) const {
    const std::size_t left = part.x * level_.width() / source_.width();
    const std::size_t top = part.y * level_.height() / source_.height();
    return {left, top, divide_up((part.x + part.width) * level_.width(), source_.width()) - left,
            divide_up((part.y + part.height) * level_.height(), source_.height()) - top};
  }

  /// Calls `visit(x, y, count of owners)`, with x and y counted from the corner of `area`.
  template <std::invocable<std::size_t, std::size_t, std::uint8_t&> Visit>
  void for_each_texel(const rect& area, const Visit& visit) {
    for (std::size_t y = 0; y < area.height; ++y) {
      for (std::size_t x = 0; x < area.width; ++x) {
        visit(x, y, owners_[(area.y + y) * level_.width() + area.x + x]);
      }
    }
  }

  status paint_part(const rect& part, const filter& with, const mip_options& options) {
    const rect area = touched_by(part);
    bool owns_any = false;
    for_each_texel(area, [&](std::size_t, std::size_t, std::uint8_t count) {
      owns_any = owns_any || count == 1;
    });
    if (!owns_any) {
      return {};
    }
    const auto in_source = [&](std::size_t texels, std::size_t axis) {
      return to_double(texels * source_.size()[axis]) / to_double(level_.size()[axis]);
    };
    blit_options each = blit_options_of(options);
    each.source = {in_source(area.x, 0) - to_double(part.x),
                   in_source(area.y, 1) - to_double(part.y), in_source(area.width, 0),
                   in_source(area.height, 1)};
    // A texel that the part barely touches may have no weight inside it.
    for (edge_mode* edge : {&each.edge.x, &each.edge.y}) {
      *edge = *edge == edge_mode::renormalise ? edge_mode::clamp : *edge;
    }
    result<image> made =
        make_uninitialised_image({{area.width, area.height}, level_.format()}, options.memory);
    PHASEBLIT_TRY(made.status());
    PHASEBLIT_TRY(resample_once(source_.sub(part), made->view(), with, options, each));
    const image_view from = made->view();
    const image_view to = level_.sub(area);
    const std::size_t size = to.format().pixel_size();
    for_each_texel(area, [&](std::size_t x, std::size_t y, std::uint8_t count) {
      if (count == 1) {
        std::memcpy(to.at(x, y), from.at(x, y), size);
      }
    });
    return {};
  }

  const_image_view source_;
  image_view level_;
  /// For each texel, the parts that touch it: 0, 1, or 2 for more.
  buffer<std::uint8_t> owners_;
};

} // namespace detail

PHASEBLIT_API result<mip_chain> make_atlas_mipmaps(const const_image_view& source,
                                                   std::span<const rect> parts, const filter& with,
                                                   const mip_options& options) {
  PHASEBLIT_TRY(detail::check_atlas(source, parts));
  PHASEBLIT_TRY(detail::check_whole_filter(with));
  PHASEBLIT_TRY(detail::execution{options}.validate());
  detail::team crew{options};
  const mip_options lent = crew.next(0.3).lend().with(options);
  mip_options plain = lent;
  // Where a side is odd, a level that read the one above would take in more than lies under it.
  plain.from_base = true;
  plain.alpha_coverage.reset();
  result<mip_chain> chain = make_mipmaps(source, composite(box{}, box{}), plain);
  for (std::size_t i = 1; chain && i < chain->size(); ++i) {
    const double share = 0.7 / detail::to_double(chain->size() - 1);
    PHASEBLIT_TRY(
        detail::atlas_level{source, chain->level(i)}.paint(crew, share, parts, with, lent));
  }
  return chain;
}

} // namespace phaseblit
