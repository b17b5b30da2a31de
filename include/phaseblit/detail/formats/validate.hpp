// Checks on shapes and views, with messages that say which one is at fault.
#pragma once

#include "../../core/status.hpp"
#include "../../image/view.hpp"
#include "../base/arithmetic.hpp"
#include "../base/failures.hpp"
#include "format_rules.hpp"
#include "view_bytes.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Messages are literals, so that failing needs no memory. Each role has its own set.
struct view_role {
  const char* bad_format;
  const char* empty;
  const char* too_large;
  const char* null_data;
  std::array<const char*, 4> short_stride;
  const char* unwanted_planes;
  const char* overflowing_stride;
  const char* mismatch;
  const char* overlap;
};

#define PHASEBLIT_VIEW_ROLE(name)                                                                  \
  {                                                                                                \
    name " format is not valid: its fields are out of range or do not go together",                \
        name " extent is empty, or is a sub-view that did not fit",                                \
        name " extent is negative, above max_extent, or too large to address",                     \
        name " data is null",                                                                      \
        {name " pixel stride is too short: pixels would overlap",                                  \
         name " row stride is shorter than a row (strides are in bytes)",                          \
         name " slice stride is shorter than a slice (strides are in bytes)",                      \
         name " channel stride is too short: channels would overlap"},                             \
        name " has a channel stride, but its format is packed or compressed",                      \
        name " stride is so large that addresses overflow",                                        \
        name " view's size or format does not match the plan", name " and the destination overlap" \
  }
inline constexpr view_role source_role PHASEBLIT_VIEW_ROLE("the source");
inline constexpr view_role destination_role PHASEBLIT_VIEW_ROLE("the destination");
inline constexpr view_role image_role PHASEBLIT_VIEW_ROLE("the image");
inline constexpr view_role history_role PHASEBLIT_VIEW_ROLE("the history");
inline constexpr view_role motion_role PHASEBLIT_VIEW_ROLE("the motion");
#undef PHASEBLIT_VIEW_ROLE

/// The bytes of packed pixels, or SIZE_MAX.
constexpr std::size_t packed_size(const image_shape& shape) {
  const extent size = shape.stored_size();
  return saturating_product(saturating_product(size.width, size.height),
                            saturating_product(size.depth, shape.format.pixel_size()));
}

constexpr status check_decodable(const format& f) {
  return fail_unless(
      !is_astc(f.sample), status_code::invalid_format,
      "the format is ASTC, which can be stored and written to files, but not decoded");
}

PHASEBLIT_COLD inline status check_shape(const image_shape& shape, const view_role& role) {
  const extent& size = shape.size;
  PHASEBLIT_REQUIRE(is_valid(shape.format), status_code::invalid_format, role.bad_format);
  PHASEBLIT_TRY(&role == &image_role ? status{} : check_decodable(shape.format));
  PHASEBLIT_REQUIRE(size.width != 0 && size.height != 0 && size.depth != 0,
                    status_code::invalid_extent, role.empty);
  return fail_unless(size.width <= max_extent && size.height <= max_extent &&
                         size.depth <= max_extent && packed_size(shape) <= PTRDIFF_MAX,
                     status_code::invalid_extent, role.too_large);
}

PHASEBLIT_COLD inline status check_view(const const_image_view& view, const view_role& role) {
  PHASEBLIT_REQUIRE(view.data() != nullptr, status_code::null_data, role.null_data);
  PHASEBLIT_TRY(check_shape(view.shape(), role));
  PHASEBLIT_REQUIRE(view.channel_stride() == 0 ||
                        facts_of(view.format().sample).kind == storage::plain,
                    status_code::invalid_stride, role.unwanted_planes);
  const view_bytes bytes{view};
  if (const auto axis = bytes.crowded_axis()) {
    return {status_code::invalid_stride, role.short_stride[*axis]};
  }
  return fail_unless(bytes.is_addressable(), status_code::invalid_stride, role.overflowing_stride);
}

/// Both views, and that they share no byte.
inline status check_input(const const_image_view& input, const view_role& role,
                          const const_image_view& destination) {
  PHASEBLIT_TRY(check_view(input, role));
  PHASEBLIT_TRY(check_view(destination, destination_role));
  return fail_unless(!view_bytes{destination}.overlaps(view_bytes{input}), status_code::overlap,
                     role.overlap);
}

inline status check_source_and_destination(const const_image_view& source,
                                           const const_image_view& destination) {
  return check_input(source, source_role, destination);
}

inline status check_match(const const_image_view& view, const image_shape& planned,
                          const view_role& role) {
  return fail_unless(view.shape() == planned, status_code::shape_mismatch, role.mismatch);
}

} // namespace phaseblit::detail
