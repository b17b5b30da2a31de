// Checks on frames, with messages that say which one is at fault.
#pragma once

#include "../formats/validate.hpp"
#include "frame_sides.hpp"

namespace phaseblit::detail {

constexpr bool is_valid(const frame_format& f) {
  const auto is_up_to = [](auto value, auto last) {
    return value >= decltype(value){} && value <= last;
  };
  return is_up_to(f.layout, frame_layout::planar444) && f.bits >= 8 && f.bits <= 16 &&
         is_up_to(f.matrix, ycbcr_matrix::bt2020) && is_up_to(f.range, ycbcr_range::full) &&
         is_up_to(f.siting, chroma_siting::top_left) &&
         is_up_to(f.transfer.value_or(transfer_curve::linear), transfer_curve::hlg);
}

inline status check_side(const side_shape& shape, const view_role& role) {
  PHASEBLIT_REQUIRE(!shape.frame || is_valid(*shape.frame), status_code::invalid_format,
                    role.bad_format);
  PHASEBLIT_TRY(check_shape(shape.image, role));
  PHASEBLIT_REQUIRE(shape.image.format.order != channel_order::many, status_code::invalid_format,
                    "an image of more than four channels cannot go to or from a frame");
  return fail_unless(shape.image.size.depth == 1, status_code::invalid_extent,
                     "a blit that has a frame takes no depth");
}

template <any_void Void>
status check_side(const frame_side<Void>& side, const side_shape& planned, const view_role& role) {
  PHASEBLIT_REQUIRE(side.shape == planned, status_code::shape_mismatch, role.mismatch);
  PHASEBLIT_TRY(check_view(side.image, role));
  PHASEBLIT_REQUIRE(side.has_like_chroma_planes || side.chroma.data() == nullptr,
                    status_code::invalid_stride,
                    "a frame's planes of Cb and Cr must lie apart, and have the same row stride");
  return side.shape.frame ? check_view(side.chroma, role) : status{};
}

/// The sides have been checked.
inline status check_apart(const source_side& source, const destination_side& destination) {
  const auto overlap = [](const const_image_view& a, const const_image_view& b) {
    return a.data() != nullptr && b.data() != nullptr && view_bytes{a}.overlaps(view_bytes{b});
  };
  for (const image_view& written : {destination.image, destination.chroma}) {
    PHASEBLIT_REQUIRE(!overlap(written, source.image) && !overlap(written, source.chroma),
                      status_code::overlap, source_role.overlap);
  }
  // In pairs they take turns, and the test would look at every pixel.
  const bool may_meet = destination.shape.frame && !has_pairs(*destination.shape.frame);
  return fail_unless(!may_meet || !overlap(destination.image, destination.chroma),
                     status_code::overlap, "the destination's luma and chroma overlap");
}

} // namespace phaseblit::detail
