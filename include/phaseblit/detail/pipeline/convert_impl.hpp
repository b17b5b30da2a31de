// The entry points of convert.hpp.
#pragma once

#include "../../blit/blit.hpp"
#include "../../blit/convert.hpp"
#include "../../kernel/nearest.hpp"
#include "../pixels/byte_copy.hpp"
#include "pipeline.hpp"
#include "shifted_copy.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit {
namespace detail {

/// `placed` has been checked, and its window is the destination's size.
inline status convert_placed(const const_image_view& source, const image_view& destination,
                             position left, position top, const blit_options& placed) {
  // A blit is quicker for bytes, but its tables would dwarf a long, thin image.
  constexpr std::size_t longest_table = 1 << 16;
  if ((std::max)({destination.width(), destination.height(), destination.depth()}) <=
      longest_table) {
    return blit(source, destination, nearest{}, placed);
  }
  const pixel_route route = route_between(source.format(), destination.format(), placed.border);
  const shifted_copy shift{left, top, route.source.channels()};
  return pipeline{route, placed, engine::borrowing<shifted_copy_worker>(shift)}.run(source,
                                                                                    destination);
}

} // namespace detail

PHASEBLIT_API status copy_padded(const const_image_view& source, const image_view& destination,
                                 std::ptrdiff_t left, std::ptrdiff_t top,
                                 const blit_options& options) {
  const auto as_clamp = [](edge_mode mode) {
    return mode == edge_mode::renormalise ? edge_mode::clamp : mode;
  };
  blit_options placed = options;
  placed.edge = {as_clamp(options.edge.x), as_clamp(options.edge.y)};
  placed.source = {-static_cast<double>(left), -static_cast<double>(top),
                   static_cast<double>(destination.width()),
                   static_cast<double>(destination.height())};
  placed.anti_ringing = false;
  PHASEBLIT_TRY(detail::check_source_and_destination(source, destination));
  PHASEBLIT_REQUIRE(!options.source, "a copy takes no source window");
  PHASEBLIT_REQUIRE(source.depth() == destination.depth(), status_code::shape_mismatch,
                    "the source and the destination differ in depth");
  PHASEBLIT_TRY(detail::check_request(source.shape(), destination.shape(), placed));
  const format from = source.format();
  const bool keeps_bytes = detail::keeps_bytes(from, destination.format(), options);
  detail::team crew{placed};
  if (!keeps_bytes || placed.edge.x == edge_mode::border || placed.edge.y == edge_mode::border) {
    // Nothing is mixed, so straight alpha need weigh colour only to premultiply it.
    const bool plain = from.alpha == alpha_mode::straight &&
                       detail::alpha_of(destination.format()) != alpha_mode::premultiplied;
    const const_image_view read{source.data(), source.size(),
                                plain ? from.with(alpha_mode::independent) : from, source.steps()};
    PHASEBLIT_TRY(detail::convert_placed(read, destination, left, top,
                                         crew.next(keeps_bytes ? 0.9 : 1).lend().with(placed)));
  }
  return keeps_bytes ? detail::share_copy(crew.rest(), source, destination, left, top, placed.edge)
                     : status{};
}

PHASEBLIT_API status convert(const const_image_view& source, const image_view& destination,
                             const blit_options& options) {
  PHASEBLIT_REQUIRE(source.size() == destination.size(), status_code::shape_mismatch,
                    "the source and the destination differ in size: use blit");
  blit_options unpadded = options;
  unpadded.edge = edge_mode::clamp;
  return copy_padded(source, destination, 0, 0, unpadded);
}

} // namespace phaseblit
