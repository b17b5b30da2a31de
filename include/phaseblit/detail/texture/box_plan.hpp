// Finds how many levels of a chain box_stage.hpp can make.
#pragma once

#include "../pipeline/pipeline.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Whether halving takes the mean of each pair of pixels. That is found from the weights, so it
/// holds for the box, the area filter and any like them.
inline result<bool> averages_pairs(const axis_filter& along, const allocator& memory) {
  const result<polyphase_lut> lut = make_polyphase_lut(2, 1, along, {.memory = memory});
  PHASEBLIT_REQUIRE(lut.code() != status_code::out_of_memory, no_memory);
  return lut && lut->taps() == 2 && lut->first(0) == 0 && lut->weights()[0] == lut->weights()[1];
}

struct box_plan {
  /// Each takes two of the fraction bits.
  static constexpr std::size_t most_levels = kept_fraction_bits / 2;

  /// `size` is that of one texture, and `wanted` is how many levels halve it with nothing else
  /// done.
  status build(const pixel_route& route, const blit_options& blit, const filter& with, extent size,
               std::size_t wanted) {
    std::size_t halvings = 0;
    while (halvings < (std::min)(wanted, most_levels) &&
           ((size.width | size.height) >> halvings & 1) == 0) {
      ++halvings;
    }
    if (halvings < 2 || size.depth != 1 || route.source.channels() == 3 || !route.is_direct ||
        !stored_form_of(route.source).has(sample_form::u8) || route.destination != route.source ||
        !only_encodes(blit) || with.is_radial() || with.is_reduction()) {
      return {};
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const result<bool> is_box = averages_pairs(with.along(axis), blit.memory);
      if (!is_box || !*is_box) {
        return is_box.status();
      }
    }
    count = halvings;
    // No mean reads past an edge.
    decoder = {route.source, execution{blit}, edge_mode::clamp, route.border, sample_form::u8};
    encoder = {route.source, route.source, blit, sample_form::u8, *decoder.loops};
    loops = &box_loops_for(blit.simd);
    return {};
  }

  /// It is 0, or at least 2.
  std::size_t count = 0;
  pixel_decoder decoder;
  pixel_encoder encoder;
  const box_loops* loops = nullptr;
};

} // namespace phaseblit::detail
